import { DefinitionError } from '../errors/definition-error.js';
import { MINUTE, midnightOf } from './calendar.js';
import { type DateParts, LETTERS, type Letter } from './date-letters.js';
import { instantOf } from './time-zone.js';

export interface DateFormat {
  /** A time with no offset is read in `zone`, or else in UTC. A date alone is always its midnight in UTC. */
  parse(text: string, zone?: string): Date | undefined;
  print(date: Date): string;
  hasTime: boolean;
}

const TIME_PARTS: readonly Letter['part'][] = ['hour', 'hourOfHalf', 'half', 'minute', 'second', 'millisecond'];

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

function clockTimeOf(parts: Partial<DateParts>): number {
  // A day with no year is put in 1972, which has a 29 February.
  const { year = parts.day === undefined ? 1970 : 1972, month = 1, day = 1 } = parts;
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
  const hasTime = letters.some(({ part }) => TIME_PARTS.includes(part));

  return {
    hasTime,
    print: (date) => pieces.map((piece) => (typeof piece === 'string' ? piece : piece.print(date, 0))).join(''),
    parse(text, zone) {
      const written = pattern.exec(text)?.slice(1);
      if (written === undefined) return undefined;
      const parts: Partial<DateParts> = {};
      letters.forEach(({ part, read }, index) => {
        if (part !== undefined) parts[part] = read(written[index] as string);
      });
      const clock = new Date(clockTimeOf(parts));
      // Printing it again catches 30 February, 24:00, a wrong weekday and a needless zero. A Date has no microseconds.
      const isExact = letters.every(
        (letter, index) => letter === LETTERS.u || letter.print(clock, parts.offset ?? 0) === written[index],
      );
      if (!isExact) return undefined;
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
