import { MINUTE } from './calendar.js';

/** What the letters of a format have read. January is 1, and the offset is in milliseconds. */
export interface DateParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  /** From 1 to 12. */
  hourOfHalf: number;
  /** 0 before noon and 1 after it. */
  half: number;
  minute: number;
  second: number;
  millisecond: number;
  offset: number;
}

export interface Letter {
  pattern: string;
  /** A weekday has no part: it has to agree with the date. */
  part?: keyof DateParts;
  read(text: string): number;
  /** The UTC fields of `clock` are what the clocks show. */
  print(clock: Date): string;
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const shortened = (names: string[]): string[] => names.map((name) => name.slice(0, 3));
const padded = (number: number, width: number): string =>
  (number < 0 ? '-' : '') + String(Math.abs(number)).padStart(width, '0');

/** A width of 1 is a number with no leading zero. */
function digits(part: Letter['part'], width: number, of: (clock: Date) => number): Letter {
  const pattern = width === 1 ? '\\d\\d?' : `\\d{${width}}`;
  return { pattern, part, read: Number, print: (clock) => padded(of(clock), width) };
}

function named(part: Letter['part'], names: string[], of: (clock: Date) => number, first = 0): Letter {
  const read = (text: string): number => names.indexOf(text) + first;
  return { pattern: names.join('|'), part, read, print: (clock) => names[of(clock) - first] as string };
}

/** `Z`, or an offset such as `+02:00` or `-0500`, in milliseconds. */
export const readOffset = (text: string): number =>
  text.length === 1
    ? 0
    : (Number(text.slice(1, 3)) * 60 + Number(text.slice(-2))) * (text[0] === '-' ? -MINUTE : MINUTE);

/** Each takes every spelling of UTC. They differ in the one that they print. */
function offsetLetter(separator: string, zero?: string): Letter {
  return {
    pattern: `[+-](?:[01]\\d|2[0-3])${separator}[0-5]\\d|Z`,
    part: 'offset',
    read: readOffset,
    print: () => zero ?? `+00${separator}00`,
  };
}

const day = (clock: Date): number => clock.getUTCDate();
const weekday = (clock: Date): number => clock.getUTCDay();
const month = (clock: Date): number => clock.getUTCMonth() + 1;
const year = (clock: Date): number => clock.getUTCFullYear();
const hour = (clock: Date): number => clock.getUTCHours();
const hourOfHalf = (clock: Date): number => hour(clock) % 12 || 12;
const half = (clock: Date): number => Math.floor(hour(clock) / 12);
const millisecond = (clock: Date): number => clock.getUTCMilliseconds();

/** PHP's format letters, in English. */
export const LETTERS: Readonly<Record<string, Letter>> = {
  d: digits('day', 2, day),
  j: digits('day', 1, day),
  D: named(undefined, shortened(WEEKDAYS), weekday),
  l: named(undefined, WEEKDAYS, weekday),
  N: { ...digits(undefined, 1, (clock) => weekday(clock) || 7), pattern: '\\d' },
  m: digits('month', 2, month),
  n: digits('month', 1, month),
  M: named('month', shortened(MONTHS), month, 1),
  F: named('month', MONTHS, month, 1),
  Y: digits('year', 4, year),
  y: {
    ...digits('year', 2, (clock) => Math.abs(year(clock)) % 100),
    read: (text) => +text + (+text > 60 ? 1900 : 2000),
  },
  H: digits('hour', 2, hour),
  G: digits('hour', 1, hour),
  h: digits('hourOfHalf', 2, hourOfHalf),
  g: digits('hourOfHalf', 1, hourOfHalf),
  i: digits('minute', 2, (clock) => clock.getUTCMinutes()),
  s: digits('second', 2, (clock) => clock.getUTCSeconds()),
  v: digits('millisecond', 3, millisecond),
  u: { ...digits('millisecond', 6, (clock) => millisecond(clock) * 1000), read: (text) => Number(text.slice(0, 3)) },
  A: named('half', ['AM', 'PM'], half),
  a: named('half', ['am', 'pm'], half),
  P: offsetLetter(':'),
  p: offsetLetter(':', 'Z'),
  O: offsetLetter(''),
};
