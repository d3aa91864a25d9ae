import { daysInMonth, MAX_TIME, MINUTE, midnightOf } from './calendar.js';
import { instantOf } from './time-zone.js';

const ISO_DATE =
  /^(?:\d{4}|[+-]\d{6})-\d\d-\d\d(?:[Tt ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:[Zz]|[+-]\d\d(?::?\d\d)?)?)?$/;
const SPACE_BEFORE_OFFSET = /(?<=[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) (?=\d\d(?::?\d\d)?$)/i;
const ZERO = 48;

export function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime());
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
}

function isDigit(text: string, at: number): boolean {
  return at < text.length && text.charCodeAt(at) >= ZERO && text.charCodeAt(at) <= ZERO + 9;
}

/** The instant of the time that starts at `start` in well-formed text, on the day that begins at `midnight`. */
function readTime(text: string, start: number, midnight: number, zone: string | undefined): number | undefined {
  const hours = twoDigits(text, start);
  const minutes = twoDigits(text, start + 3);
  const hasSeconds = text.length > start + 5 && text[start + 5] === ':';
  const seconds = hasSeconds ? twoDigits(text, start + 6) : 0;
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;

  let at = start + (hasSeconds ? 8 : 5);
  let milliseconds = seconds * 1000;
  if (at < text.length && text[at] === '.') {
    for (let worth = 100; isDigit(text, ++at); worth = (worth / 10) | 0) {
      milliseconds += (text.charCodeAt(at) - ZERO) * worth;
    }
  }
  const clockTime = midnight + (hours * 60 + minutes) * MINUTE + milliseconds;
  if (at === text.length) return zone === undefined ? clockTime : instantOf(clockTime, zone);
  if (at === text.length - 1) return clockTime;

  const offsetHours = twoDigits(text, at + 1);
  const offsetMinutes = text.length > at + 3 ? twoDigits(text, text.length - 2) : 0;
  if (offsetHours > 23 || offsetMinutes > 59) return undefined;
  return clockTime + (offsetHours * 60 + offsetMinutes) * (text[at] === '-' ? MINUTE : -MINUTE);
}

/**
 * ISO 8601. A time with no offset is read in `zone`, or else in UTC; a date alone is always its midnight in UTC.
 * `new Date()` would roll 30 February over and accept "room 12".
 */
export function parseIsoDate(text: string, zone?: string): Date | undefined {
  // Reading digits by their place is several times as fast as capturing them.
  if (!ISO_DATE.test(text)) return undefined;
  const yearEnd = isDigit(text, 0) ? 4 : 7;
  const year = yearEnd === 4 ? twoDigits(text, 0) * 100 + twoDigits(text, 2) : Number(text.slice(0, yearEnd));
  const month = twoDigits(text, yearEnd + 1);
  const day = twoDigits(text, yearEnd + 4);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;

  const midnight = midnightOf(year, month, day);
  const time = text.length === yearEnd + 6 ? midnight : readTime(text, yearEnd + 7, midnight, zone);
  return time !== undefined && Math.abs(time) <= MAX_TIME ? new Date(time) : undefined;
}

/** URL decoding turns the `+` of an unescaped zone offset into a space. */
export function restoreOffsetSign(text: string): string {
  return text.replace(SPACE_BEFORE_OFFSET, '+');
}
