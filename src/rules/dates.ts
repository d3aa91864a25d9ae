import { DAY } from '../dates/calendar.js';
import { dateFormat, dateParser } from '../dates/date-format.js';
import { isValidDate, parseIsoDate } from '../dates/iso-date.js';
import { instantNear } from '../dates/time-zone.js';
import { DefinitionError } from '../errors/definition-error.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isMoment } from '../model/field-type.js';
import { travelsAsMoment } from '../model/resolve-type.js';
import type { RuleDefinition, RuleTarget, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { Refusal } from '../wire/refusal.js';
import { listOf, type OneOrMany, textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';
import { relativeMoment } from './relative-moment.js';
import { asOnWire } from './values.js';

type DateReader = (value: unknown, zone?: string) => Date | undefined;

function readerFor({ kind, dateFormats }: RuleTarget): DateReader {
  const parseFormatted = dateParser(dateFormats);
  const ownKind = isMoment(kind) ? scalarKind(kind) : undefined;
  return (given, zone) => {
    const value = asOnWire(given);
    if (typeof value !== 'string') return isValidDate(value) ? value : undefined;
    // Text that the kind has made is ISO, whatever format was sent.
    return (ownKind?.has(value, {}) ? undefined : parseFormatted(value, zone)) ?? parseIsoDate(value, zone);
  };
}

export const DateType = defineRule('date', {
  implies: () => t.date,
  onType: ({ kind }) => (isMoment(kind) ? 'same' : undefined),
  checkFor(target) {
    const read = readerFor(target);
    return (value) => read(value) !== undefined;
  },
});

/** Checks the text against PHP-style formats, and on a `Date` or a `Day` also reads it. */
export const DateFormat = defineRule<OneOrMany<string>>('date_format', {
  implies: () => t.date,
  onType: ({ kind }) => (isMoment(kind) ? 'same' : undefined),
  params: (...formats) => ({ format: listOf(formats).join(', ') }),
  schema: ({ kind }, ...formats) =>
    (isMoment(kind) || kind === 'string') && listOf(formats).join() === 'Y-m-d' ? { format: 'date' } : undefined,
  check(...formats: OneOrMany<string>) {
    const parse = dateParser(listOf(formats));
    return (value) => (typeof value === 'string' ? parse(value) !== undefined : isValidDate(value));
  },
});

/** A date, a function that gives one, a date in text, a phrase such as `today` or `-18 years`, or another field. */
export type Moment = Date | string | (() => Date);

const namesField = (moment: Moment): moment is string =>
  typeof moment === 'string' && !/^[\d+-]|[\s/:]/.test(moment) && relativeMoment(moment) === undefined;

// For text in a format that only a cast knows. A date alone has no colon, no "pm", and at most eight digits.
const SHOWS_TIME = /:|\d ?[ap]m\b|^(?:\D*\d){9}/i;

/** A date alone and the time of midnight in UTC are the same `Date`, so only what was sent tells them apart. */
function dayTestFor({ dateFormats }: RuleTarget): (date: Date, sent: unknown) => boolean {
  const formats = dateFormats.map(dateFormat);
  return (date, sent) => {
    if (date.getTime() % DAY !== 0) return false;
    if (typeof sent !== 'string') return sent instanceof Date;
    return !(formats.find(({ parse }) => parse(sent.trim()))?.hasTime ?? SHOWS_TIME.test(sent));
  };
}

/** Null where the other field was not sent, so that there is nothing to compare with. */
type Bound = (context: WalkContext, date: Date | undefined, value: unknown) => Date | null | undefined;

function boundFor(moment: Moment, target: RuleTarget, read: DateReader): Bound {
  if (typeof moment === 'function') return () => moment();
  const fixed = read(moment);
  if (fixed !== undefined) {
    return ({ timeZone }) =>
      timeZone === undefined ? fixed : (read(moment, timeZone) ?? new Date(instantNear(fixed.getTime(), timeZone)));
  }
  const text = textArgument(moment, 'a valid date or the name of another field');
  const relative = relativeMoment(text);
  if (relative !== undefined) {
    const isDay = dayTestFor(target);
    return ({ timeZone, raw }, date, value) => {
      const { instant, clockTime } = relative(timeZone);
      // A date alone is a day of the zone's calendar, so it is compared with what the clocks there show.
      const byClock = clockTime !== instant && date && isDay(date, typeof value === 'string' ? value : raw);
      return new Date(byClock ? clockTime : instant);
    };
  }
  if (!namesField(text)) {
    throw new DefinitionError(
      `It cannot read "${text}". Use an ISO date, a phrase such as "today" or "-18 years", or a field's name.`,
    );
  }
  return (context) => {
    const other = context.other(text);
    return other === undefined || other === null ? null : read(other, context.timeZone);
  };
}

function comparing(holds: (time: number, bound: number) => boolean): RuleDefinition<[moment: Moment]> {
  return {
    stage: 'moment',
    implies: () => t.date,
    references: (moment) => (namesField(moment) ? [moment] : []),
    params: (moment) => (typeof moment === 'function' ? {} : { date: moment }),
    checkFor(target, moment) {
      if (!travelsAsMoment(target.type) && !['string', 'union', 'unknown'].includes(target.kind))
        throw new DefinitionError('It is for dates.');
      const read = readerFor(target);
      const boundIn = boundFor(moment, target, read);
      return (value, context) => {
        const date = read(value, context.timeZone);
        const bound = boundIn(context, date, value);
        if (date !== undefined && (bound === null || (bound !== undefined && holds(date.getTime(), bound.getTime()))))
          return true;
        return typeof moment === 'function' && new Refusal(undefined, { date: bound });
      };
    },
  };
}

export const DateEquals = defineRule(
  'date_equals',
  comparing((time, bound) => time === bound),
);
export const After = defineRule(
  'after',
  comparing((time, bound) => time > bound),
);
export const AfterOrEqual = defineRule(
  'after_or_equal',
  comparing((time, bound) => time >= bound),
);
export const Before = defineRule(
  'before',
  comparing((time, bound) => time < bound),
);
export const BeforeOrEqual = defineRule(
  'before_or_equal',
  comparing((time, bound) => time <= bound),
);
