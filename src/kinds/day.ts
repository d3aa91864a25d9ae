import { dateFormat, dateParser } from '../dates/date-format.js';
import { parseIsoDate } from '../dates/iso-date.js';
import { DefinitionError } from '../errors/definition-error.js';
import { wrongType } from '../wire/refusal.js';
import { type Converter, defineKind, type Reading } from './kind.js';

/** A day of the calendar, as `YYYY-MM-DD`. It is the same in every time zone. Plain strings are assignable to it. */
export type Day = string & { readonly __typedRequestsDay?: never };

const FORMAT = 'Y-m-d';

const isDay = (value: unknown): value is Day =>
  typeof value === 'string' && value.length === 10 && parseIsoDate(value) !== undefined;

const dayOrNothing = (value: unknown): Day | undefined => (isDay(value) ? value : undefined);

const ownFormats = (formats: readonly string[]): string[] => (formats.join() === FORMAT ? [] : [...formats]);

function reader({ form, trusted, trims, dateFormats }: Reading): Converter {
  const formats = ownFormats(dateFormats);
  const timed = formats.find((format) => dateFormat(format).hasTime);
  if (timed) throw new DefinitionError(`A Day has no time, so the format "${timed}" would lose one. Use a Date.`);
  const parse = dateParser(formats);
  // Output is ISO text, and the app may hand that back.
  const takesIso = formats.length === 0 || form === 'held' || trusted;
  return (value) => {
    if (typeof value !== 'string') return wrongType;
    const text = trims || form === 'text' ? value.trim() : value;
    if (takesIso && isDay(text)) return text;
    return dayOrNothing(parse(text)?.toISOString().slice(0, 10)) ?? wrongType;
  };
}

export const day = defineKind<Day>({
  sort: 'moment',
  has: isDay,
  reader,
  rule: () => ['date_format', FORMAT],
  expected: () => 'a day as YYYY-MM-DD',
  fromKey: dayOrNothing,
  inputSchema: (_type, { dateFormats }) => ({
    type: 'string',
    ...(ownFormats(dateFormats).length === 0 && { format: 'date' }),
  }),
  outputSchema: () => ({ type: 'string', format: 'date' }),
  cases: (_type, bind) => [[`${bind(isDay)}(v)`, 'v']],
});
