import type * as Luxon from 'luxon';
import { DefinitionError } from '../errors/definition-error.js';

export interface DateFormat {
  parse(text: string): Date | undefined;
  print(date: Date): string;
}

/** PHP's format letters and their Luxon tokens. */
const TOKENS: Readonly<Record<string, string>> = {
  ...{ d: 'dd', j: 'd', D: 'EEE', l: 'EEEE', N: 'E', m: 'MM', n: 'M', M: 'MMM', F: 'MMMM', Y: 'yyyy', y: 'yy' },
  ...{ H: 'HH', G: 'H', h: 'hh', g: 'h', i: 'mm', s: 'ss', v: 'SSS', u: 'SSS', A: 'a', a: 'a' },
  ...{ P: 'ZZ', p: 'ZZ', O: 'ZZZ' },
};
const SETTINGS = { zone: 'utc', locale: 'en-US', setZone: true };
const MAX_LENGTH = 200;

/** Luxon is loaded by the first date format or relative date, so apps without one never pay for it. */
export function loadLuxon(): typeof Luxon {
  return require('luxon');
}

const unixSeconds: DateFormat = {
  parse: (text) => (/^-?\d{1,12}$/.test(text) ? new Date(Number(text) * 1000) : undefined),
  print: (date) => String(Math.floor(date.getTime() / 1000)),
};

type Part = { letter: string; token: string } | { letter?: undefined; text: string };

function partsOf(format: string): Part[] {
  const spelledOut = format === 'c' ? 'Y-m-d\\TH:i:sP' : format;
  return (spelledOut.match(/\\?./gs) ?? []).map((piece) => {
    if (!/^[a-z]$/i.test(piece)) return { text: piece.slice(-1) };
    const token = TOKENS[piece];
    if (token !== undefined) return { letter: piece, token };
    throw new DefinitionError(
      `The date format "${format}" has the unknown letter "${piece}". Use ${Object.keys(TOKENS).join(' ')}, or put a backslash before a literal letter.`,
    );
  });
}

function printPart(moment: Luxon.DateTime, part: Part): string {
  if (part.letter === undefined) return part.text;
  if (part.letter === 'p' && moment.offset === 0) return 'Z';
  const text = moment.toFormat(part.token);
  if (part.letter === 'u') return `${text}000`;
  return part.letter === 'a' ? text.toLowerCase() : text;
}

export function dateFormat(format: string): DateFormat {
  if (format === 'U') return unixSeconds;
  const { DateTime } = loadLuxon();
  const parts = partsOf(format);
  const has = (letters: string): boolean =>
    parts.some(({ letter }) => letter !== undefined && letters.includes(letter));
  const pattern = parts
    .map((part) => (part.letter === undefined ? part.text.replace(/[a-z]/i, "'$&'") : part.token))
    .join('');
  // Without a year Luxon would take today's. 1972 has a 29 February.
  const year = has('Yy') ? '' : `${has('dj') ? 1972 : 1970}|`;
  const parser = DateTime.buildFormatParser(year ? `yyyy|${pattern}` : pattern, SETTINGS);
  const print = (moment: Luxon.DateTime): string => parts.map((part) => printPart(moment, part)).join('');
  const microseconds = /([.,]\d{3})\d{3}/;

  return {
    print: (date) => print(DateTime.fromJSDate(date, SETTINGS)),
    parse(text) {
      if (text.length > MAX_LENGTH) return undefined;
      let readable = has('u') ? text.replace(microseconds, '$1') : text;
      if (has('p')) readable = readable.replace(/Z$/, '+00:00');
      const moment = DateTime.fromFormatParser(year + readable, parser, SETTINGS);
      // Printing it again catches what the parser forgives, such as 24:00 or a missing zero.
      const expected = has('u') ? text.replace(microseconds, '$1000') : text;
      return moment.isValid && print(moment) === expected ? moment.toJSDate() : undefined;
    },
  };
}

/** Reads text in the first of the formats that fits. */
export function dateParser(formats: readonly string[]): (text: string) => Date | undefined {
  const parsers = formats.map(dateFormat);
  return (text) => {
    for (const { parse } of parsers) {
      const date = parse(text);
      if (date !== undefined) return date;
    }
    return undefined;
  };
}
