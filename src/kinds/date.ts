import { dateParser } from '../dates/date-format.js';
import { isValidDate, parseIsoDate, restoreOffsetSign } from '../dates/iso-date.js';
import { isoText } from '../dates/iso-text.js';
import { isNative } from '../guesses/is-native.js';
import { wrongType } from '../wire/refusal.js';
import type { Converter, Reading } from './kind.js';
import { defineKind } from './kind.js';

function reader({ form, trusted, isAskedFor, dateFormats }: Reading): Converter {
  const parseFormatted = dateParser(dateFormats);
  const parseEither = (text: string, zone?: string): Date | undefined =>
    parseFormatted(text, zone) ?? parseIsoDate(text, zone);
  // Output is ISO text, and the app may hand that back.
  const parse = dateFormats.length === 0 ? parseIsoDate : form === 'held' || trusted ? parseEither : parseFormatted;
  return (value, zone) => {
    if (typeof value !== 'string') {
      const copy = value instanceof Date || (isAskedFor && typeof value === 'number') ? new Date(value) : undefined;
      return isValidDate(copy) ? copy : wrongType;
    }
    if (form !== 'text') return parse(value, zone) ?? wrongType;
    return parse(value.trim(), zone) ?? parse(restoreOffsetSign(value.trim()), zone) ?? wrongType;
  };
}

export const date = defineKind<Date>({
  sort: 'moment',
  shorthand: () => Date,
  has: isValidDate,
  resembles: (value) => value instanceof Date,
  reader,
  rule: () => ['date'],
  write: (value) => value.toISOString(),
  expected: () => 'a valid Date',
  revive: (stored) => (typeof stored === 'string' ? parseIsoDate(stored) : undefined),
  inputSchema: (_type, { dateFormats }) => ({
    type: 'string',
    // Generators read a member without a type as any value.
    ...(dateFormats.length === 0 && { anyOf: ['date-time', 'date'].map((format) => ({ type: 'string', format })) }),
  }),
  outputSchema: () => ({ type: 'string', format: 'date-time' }),
  cases(_type, bind) {
    const { toJSON, toISOString } = Date.prototype;
    if (!isNative(toJSON) || !isNative(toISOString)) return [];
    const isUnchanged = `v.toJSON === ${bind(toJSON)} && v.toISOString === ${bind(toISOString)}`;
    return [[`v instanceof ${bind(Date)} && ${isUnchanged} && v.getTime() >= 0`, `${bind(isoText)}(v.getTime())`]];
  },
});
