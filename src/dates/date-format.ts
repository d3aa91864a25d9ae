import { DefinitionError } from '../errors/definition-error.js';
import { MINUTE, midnightOf } from './calendar.js';
import { type DateParts, LETTERS, type Letter, readOffset } from './date-letters.js';
import { instantOf } from './time-zone.js';

export interface DateFormat {
  /** A time with no offset is read in `zone`, or else in UTC. A date alone is always its midnight in UTC. */
  parse(text: string, zone?: string): Date | undefined;
  print(date: Date): string;
  hasTime: boolean;
}

const TIME_PARTS: readonly Letter['part'][] = ['hour', 'hourOfHalf', 'half', 'minute', 'second', 'millisecond'];

const isOfTime = ({ part }: Letter): boolean => TIME_PARTS.includes(part);

// For a day with no year, which may be 29 February.
const LEAP_YEAR = 1972;

const unixSeconds: DateFormat = {
  parse: (text) => (/^-?\d{1,12}$/.test(text) ? new Date(Number(text) * 1000) : undefined),
  print: (date) => String(Math.floor(date.getTime() / 1000)),
  hasTime: true,
};

/** A format's letters, and the literal characters between them. */
function piecesOf(format: string): (Letter | string)[] {
  const spelledOut = format === 'c' ? 'Y-m-d\\TH:i:sP' : format;
  return (spelledOut.match(/\\?./gs) ?? []).map((piece) => {
    if (!/^[a-z]$/i.test(piece)) return piece.slice(-1);
    const letter = LETTERS[piece];
    if (letter !== undefined) return letter;
    throw new DefinitionError(
      `The date format "${format}" has the unknown letter "${piece}". Use ${Object.keys(LETTERS).join(' ')}, or put a backslash before a literal letter.`,
    );
  });
}

// In a format's outline, `\n` stands for a letter of the time. Digits may be literal, as in `H:i:s.000\Z`.
const ZONE_AFTER_TIME = /\n[\d:.,]* ?(?:GMT|UTC)?([+-]\d\d:?\d\d(?!\d)|Z(?![a-z]))/i;
const UTC_BY_NAME = /(?<![a-z])(?:UTC|GMT)(?![a-z])/i;

/** The offset that a format spells out, as `Y-m-d\TH:i:s\Z` does. */
function literalOffset(pieces: readonly (Letter | string)[]): number | undefined {
  const outline = pieces.map((piece) => (typeof piece === 'string' ? piece : isOfTime(piece) ? '\n' : '\t')).join('');
  const written = ZONE_AFTER_TIME.exec(outline)?.[1];
  if (written !== undefined) return readOffset(written);
  return UTC_BY_NAME.test(outline) ? 0 : undefined;
}

const countFrom = (first: number, length: number): number[] => Array.from({ length }, (_, index) => first + index);

/** A weekday decides a part that the format leaves open. In 28 years, each date falls on each weekday. */
function datesToTry(parts: Partial<DateParts>): Partial<DateParts>[] {
  if (parts.day === undefined) return countFrom(1, 7).map((day) => ({ ...parts, day, year: parts.year ?? 1970 }));
  if (parts.year === undefined) return countFrom(LEAP_YEAR, 28).map((year) => ({ ...parts, year }));
  return parts.month === undefined ? countFrom(1, 12).map((month) => ({ ...parts, month })) : [parts];
}

function clockTimeOf(parts: Partial<DateParts>): number {
  const { year = parts.day === undefined ? 1970 : LEAP_YEAR, month = 1, day = 1 } = parts;
  const { half, hourOfHalf = 0, minute = 0, second = 0, millisecond = 0 } = parts;
  const hour = parts.hour ?? (half === undefined ? hourOfHalf : (hourOfHalf % 12) + half * 12);
  return midnightOf(year, month, day) + (hour * 60 + minute) * MINUTE + second * 1000 + millisecond;
}

export function dateFormat(format: string): DateFormat {
  if (format === 'U') return unixSeconds;
  const pieces = piecesOf(format);
  const letters = pieces.filter((piece) => typeof piece !== 'string');
  const source = pieces.map((piece) =>
    typeof piece === 'string' ? piece.replace(/\W/, '\\$&') : `(${piece.pattern})`,
  );
  const pattern = new RegExp(`^${source.join('')}$`);
  const hasTime = letters.some(isOfTime);
  const hasWeekday = letters.some(({ part }) => part === undefined);
  const fixedOffset = hasTime && !letters.some(({ part }) => part === 'offset') ? literalOffset(pieces) : undefined;

  return {
    hasTime,
    print(date) {
      const clock = fixedOffset ? new Date(date.getTime() + fixedOffset) : date;
      return pieces.map((piece) => (typeof piece === 'string' ? piece : piece.print(clock))).join('');
    },
    parse(text, zone) {
      const written = pattern.exec(text)?.slice(1);
      if (written === undefined) return undefined;
      const parts: Partial<DateParts> = { offset: fixedOffset };
      letters.forEach(({ part, read }, index) => {
        if (part !== undefined) parts[part] = read(written[index] as string);
      });
      // Printing it again catches 30 February, 24:00, a wrong weekday and a needless zero. A Date has no microseconds.
      const isExact = (clock: Date): boolean =>
        letters.every(
          (letter, index) => letter === LETTERS.u || letter.part === 'offset' || letter.print(clock) === written[index],
        );
      const clock = (hasWeekday ? datesToTry(parts) : [parts]).map((each) => new Date(clockTimeOf(each))).find(isExact);
      if (clock === undefined) return undefined;
      if (parts.offset !== undefined) return new Date(clock.getTime() - parts.offset);
      const instant = instantOf(clock.getTime(), hasTime ? zone : undefined);
      return instant === undefined ? undefined : new Date(instant);
    },
  };
}

/** Reads text in the first of the formats that fits. */
export function dateParser(formats: readonly string[]): DateFormat['parse'] {
  const parsers = formats.map(dateFormat);
  return (text, zone) => {
    for (const { parse } of parsers) {
      const date = parse(text, zone);
      if (date !== undefined) return date;
    }
    return undefined;
  };
}
