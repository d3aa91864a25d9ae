import type { Request, Response } from 'express';
import type { Options } from '../../model/options.js';

const normalise = (tag: string): string => tag.trim().toLowerCase().replaceAll('_', '-');

/** Whether `tag` is `range`, or a narrower form of it. */
const isWithin = (tag: string, range: string): boolean => `${normalise(tag)}-`.startsWith(`${normalise(range)}-`);

/** RFC 4647's look-up: the longest key that is left when subtags are taken off the range's end. */
function lookUp(range: string, keys: readonly string[]): string | undefined {
  return keys.filter((key) => isWithin(range, key)).sort((a, b) => b.length - a.length)[0];
}

/** Where look-up finds nothing for `pt`, `pt-BR` still serves better than the next language. */
function choose(ranges: readonly string[], keys: readonly string[]): string | undefined {
  const found = ranges.map((range) => lookUp(range, keys));
  for (const [index, range] of ranges.entries()) {
    if (found[index] !== undefined) return found[index];
    const narrower = keys.filter((key) => isWithin(key, range));
    if (narrower.length > 0) return found.find((key) => key !== undefined && narrower.includes(key)) ?? narrower[0];
  }
  return undefined;
}

function negotiate(header: string, keys: readonly string[]): string | undefined {
  const entries = header.split(',').map((entry) => {
    const [range = '', weight = ''] = entry.split(/;\s*q=/i);
    return { range: normalise(range), weight: weight === '' ? 1 : Number(weight) };
  });
  const refused = new Set(entries.filter(({ weight }) => weight === 0).map(({ range }) => range));
  const wanted = entries.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  return choose(
    wanted.map(({ range }) => range),
    keys.filter((key) => !refused.has(normalise(key))),
  );
}

/** The key of `locales`, or one of `more`, to word messages in. Asked only when there are catalogues to choose from. */
export function languageOf(
  req: Request,
  res: Response,
  { locale, locales = {} }: Options,
  more: readonly string[],
): string | undefined {
  const keys = [...Object.keys(locales), ...more];
  const chosen = typeof locale === 'function' ? locale(req) : locale;
  if (chosen !== undefined) return chosen ? lookUp(chosen, keys) : undefined;
  res.vary('Accept-Language');
  return negotiate(req.headers['accept-language'] ?? '', [...keys, 'en']) ?? 'en';
}
