const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const SPACE_BEFORE_OFFSET = /(?<=[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) (?=\d\d(?::?\d\d)?$)/i;

export function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime());
}

/** ISO 8601, read as UTC where it has no zone. `new Date()` would roll 30 February over and accept "room 12". */
export function parseIsoDate(text: string): Date | undefined {
  const match = ISO_DATE.exec(text);
  if (match === null) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const month = part(2) - 1;
  if (part(4) > 23 || part(5) > 59 || part(6) > 59 || part(9) > 23 || part(10) > 59) return undefined;

  const date = new Date(0);
  date.setUTCFullYear(part(1), month, part(3));
  if (date.getUTCMonth() !== month) return undefined;

  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10));
  const milliseconds = match[7] === undefined ? 0 : Number(match[7].slice(0, 3).padEnd(3, '0'));
  date.setUTCHours(part(4), part(5) - offset, part(6), milliseconds);
  return isValidDate(date) ? date : undefined;
}

/** URL decoding turns the `+` of an unescaped zone offset into a space. */
export function restoreOffsetSign(text: string): string {
  return text.replace(SPACE_BEFORE_OFFSET, '+');
}
