import type { Request } from 'express';
import { definitionErrorAt } from '../../errors/definition-error.js';
import type { ShapeField } from '../../rule-set/rule-set.js';
import { getOwn } from '../../values/objects.js';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The first of its name, as a browser sends the most specific one first. */
function inHeader({ headers }: Request, name: string): string | undefined {
  for (const pair of headers.cookie?.split(';') ?? []) {
    const at = pair.indexOf('=');
    if (at >= 0 && pair.slice(0, at).trim() === name)
      return decoded(
        pair
          .slice(at + 1)
          .trim()
          .replace(/^"(.*)"$/, '$1'),
      );
  }
  return undefined;
}

/** cookie-parser has `false` for a cookie whose signature is wrong. */
export function readCookie(req: Request, { inputName, label, model: { source } }: ShapeField): unknown {
  const { cookies, signedCookies, secret } = req as Request & { secret?: unknown };
  const mustBeSigned = source?.from === 'cookies' && source.signed;
  if (mustBeSigned && !secret)
    throw definitionErrorAt(label, 'A signed cookie needs app.use(cookieParser(secret)) before the route.');
  const signed = getOwn(signedCookies, inputName);
  if (signed !== undefined || mustBeSigned) return signed === false ? undefined : signed;
  return cookies === undefined ? inHeader(req, inputName) : getOwn(cookies, inputName);
}
