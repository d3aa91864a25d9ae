import { DefinitionError } from '../errors/definition-error.js';
import type { RuleDefinition, RuleTarget, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { dateParser, loadLuxon } from '../wire/date-format.js';
import { isValidDate, parseIsoDate } from '../wire/iso-date.js';
import { Refusal } from '../wire/refusal.js';
import { listOf, type OneOrMany, textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';

type DateReader = (value: unknown) => Date | undefined;

function readerFor({ dateFormats }: RuleTarget): DateReader {
  const parseFormatted = dateParser(dateFormats);
  return (value) => {
    if (typeof value === 'string') return parseFormatted(value) ?? parseIsoDate(value);
    return isValidDate(value) ? value : undefined;
  };
}

export const DateType = defineRule('date', {
  implies: () => t.date,
  onType: ({ kind }) => (kind === 'date' ? 'same' : undefined),
  checkFor(target) {
    const read = readerFor(target);
    return (value) => read(value) !== undefined;
  },
});

/** Checks the text against PHP-style formats, and on a `Date` field also reads it. Text with no zone is UTC. */
export const DateFormat = defineRule<OneOrMany<string>>('date_format', {
  implies: () => t.date,
  onType: ({ kind }) => (kind === 'date' ? 'same' : undefined),
  params: (...formats) => ({ format: listOf(formats).join(', ') }),
  schema: ({ kind }, ...formats) =>
    (kind === 'date' || kind === 'string') && listOf(formats).join() === 'Y-m-d' ? { format: 'date' } : undefined,
  check(...formats: OneOrMany<string>) {
    const parse = dateParser(listOf(formats));
    return (value) => (typeof value === 'string' ? parse(value) !== undefined : isValidDate(value));
  },
});

/** A date, a function that gives one, a date in text, a phrase such as `today` or `-18 years`, or another field. */
export type Moment = Date | string | (() => Date);

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };
const RELATIVE =
  /^(now|today|tomorrow|yesterday)?((?: ?[+-]?\d+ ?(?:second|minute|hour|day|week|month|year)s?)*)( ago)?$/;

function relativeMoment(phrase: string): (() => Date) | undefined {
  const match = RELATIVE.exec(phrase.trim().toLowerCase());
  if (match === null) return undefined;
  const [, anchor = 'now', steps = '', ago] = match;
  const { DateTime } = loadLuxon();
  const durations = [...steps.matchAll(/([+-]?\d+) ?([a-z]+)/g)].map(([, amount, unit = '']) => ({
    [unit]: Number(amount) * (ago ? -1 : 1),
  }));
  return () => {
    const now = DateTime.utc();
    const start = anchor === 'now' ? now : now.startOf('day').plus({ days: DAYS_FROM_TODAY[anchor] });
    return durations.reduce((moment, duration) => moment.plus(duration), start).toJSDate();
  };
}

const namesField = (moment: Moment): moment is string =>
  typeof moment === 'string' && !/^[\d+-]|[\s/:]/.test(moment) && !RELATIVE.test(moment.toLowerCase());

/** Null where the other field was not sent, so that there is nothing to compare with. */
function boundFor(moment: Moment, read: DateReader): (context: WalkContext) => Date | null | undefined {
  if (typeof moment === 'function') return () => moment();
  const fixed = read(moment);
  if (fixed !== undefined) return () => fixed;
  const text = textArgument(moment, 'a valid date or the name of another field');
  const relative = relativeMoment(text);
  if (relative !== undefined) return relative;
  if (/^[\d+-]|[\s/:]/.test(text)) {
    throw new DefinitionError(
      `It cannot read "${text}". Use an ISO date, a phrase such as "today" or "-18 years", or a field's name.`,
    );
  }
  return (context) => {
    const other = context.other(text);
    return other === undefined || other === null ? null : read(other);
  };
}

function comparing(holds: (time: number, bound: number) => boolean): RuleDefinition<[moment: Moment]> {
  return {
    stage: 'moment',
    implies: () => t.date,
    references: (moment) => (namesField(moment) ? [moment] : []),
    params: (moment) => (typeof moment === 'function' ? {} : { date: moment }),
    checkFor(target, moment) {
      if (!['date', 'string', 'union', 'unknown'].includes(target.kind)) throw new DefinitionError('It is for dates.');
      const read = readerFor(target);
      const boundIn = boundFor(moment, read);
      return (value, context) => {
        const date = read(value);
        const bound = boundIn(context);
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
