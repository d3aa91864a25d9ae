import { DefinitionError } from '../errors/definition-error.js';
import type { JsonSchema, Measure } from '../kinds/kind.js';
import { measureScalar, scalarKind } from '../kinds/kind-of.js';
import { isDictionary, isMoment, isNumeric } from '../model/field-type.js';
import type { Check, RuleDefinition, RuleTarget } from '../model/rule.js';
import { type Amount, amountOf, compareAmounts, ExactAmount, isDecimalObject } from '../values/decimals.js';
import { Refusal } from '../wire/refusal.js';
import { numericValue } from '../wire/scalars.js';
import { amountArgument, amounts, type Bound, fieldArgument, shownAmount } from './arguments.js';
import { defineRule } from './define-rule.js';
import { asOnWire, codePoints, countOf } from './values.js';

type Unit = Measure['unit'];

function measure(value: unknown): Measure | undefined {
  if (typeof value === 'string' || value === null) return { unit: 'string', size: codePoints(value ?? '') };
  if (typeof value === 'number') return { unit: 'number', size: value };
  const measured = measureScalar(value);
  if (measured) return measured;
  if (isDecimalObject(value)) return { unit: 'number', size: new ExactAmount(amountOf(value)) };
  const onWire = asOnWire(value);
  if (typeof onWire === 'number' || typeof onWire === 'bigint') return measure(onWire);
  const size = countOf(value);
  return size === undefined ? undefined : { unit: 'list', size };
}

function measureAsNumber(value: unknown): Measure | undefined {
  return typeof value === 'string' && numericValue(value) !== undefined
    ? { unit: 'number', size: new ExactAmount(value) }
    : measure(value);
}

function measurerFor({ kind, numeric }: RuleTarget): (value: unknown) => Measure | undefined {
  if (isMoment(kind)) throw new DefinitionError('A date has no size. Use after or before.');
  if (scalarKind(kind)?.sort === 'truth' || kind === 'class') throw new DefinitionError(`A ${kind} has no size.`);
  return numeric ? measureAsNumber : measure;
}

function refusalsFor(rule: string): Record<Unit, Refusal> {
  const of = (unit: Unit): Refusal => new Refusal(`${rule}.${unit}`);
  return { number: of('number'), string: of('string'), list: of('list'), file: of('file') };
}

function within(rule: string, target: RuleTarget, min: Amount, max: Amount): Check {
  if (compareAmounts(amountArgument(min), amountArgument(max)) > 0)
    throw new DefinitionError('Its minimum is above its maximum.');
  const refusals = refusalsFor(rule);
  const measureValue = measurerFor(target);
  const inRange: Check = (value) => {
    const measured = measureValue(value);
    if (measured === undefined) return refusals[target.numeric ? 'number' : 'string'];
    return (
      (compareAmounts(measured.size, min) >= 0 && compareAmounts(measured.size, max) <= 0) || refusals[measured.unit]
    );
  };
  if (typeof min !== 'number' || typeof max !== 'number') return inRange;

  if (isNumeric(target.kind))
    return (value) => ((value as number) >= min && (value as number) <= max) || refusals.number;
  if (target.kind === 'array') {
    return (value) => ((value as unknown[]).length >= min && (value as unknown[]).length <= max) || refusals.list;
  }
  if (target.kind !== 'string' || target.numeric) return inRange;
  // A code point takes one or two units of length, so most strings need no counting.
  const surelyEnough = 2 * min - 1;
  return (value) => {
    const { length } = value as string;
    if (length >= surelyEnough && length <= max) return true;
    const size = codePoints(value as string);
    return (size >= min && size <= max) || refusals.string;
  };
}

function rangeSchema({ kind, numeric }: RuleTarget, least: Amount, most: Amount): JsonSchema | undefined {
  const [min, max] = [Number(least), Number(most)];
  const bounds = (low: string, high: string, lowest: number, highest: number): JsonSchema => ({
    ...(Number.isFinite(lowest) && { [low]: lowest }),
    ...(Number.isFinite(highest) && { [high]: highest }),
  });
  if (kind === 'number' || kind === 'int') return bounds('minimum', 'maximum', min, max);
  const unit =
    kind === 'string' && !numeric ? 'Length' : kind === 'array' ? 'Items' : isDictionary(kind) ? 'Properties' : '';
  if (unit === '' || max < 0) return undefined;
  return bounds(`min${unit}`, `max${unit}`, min < 0 ? -Infinity : Math.ceil(min), Math.floor(max));
}

export const Size = defineRule<[size: Bound]>('size', {
  stage: 'limit',
  parse: (args) => amounts<[Bound]>(1, args),
  params: (size) => ({ size: shownAmount(size) }),
  checkFor: (target, size) => within('size', target, size, size),
  schema: (target, size) => rangeSchema(target, size, size),
});

export const Min = defineRule<[min: Bound]>('min', {
  stage: 'size',
  parse: (args) => amounts<[Bound]>(1, args),
  params: (min) => ({ min: shownAmount(min) }),
  checkFor: (target, min) => within('min', target, min, Infinity),
  schema: (target, min) => rangeSchema(target, min, Infinity),
});

export const Max = defineRule<[max: Bound]>('max', {
  stage: 'limit',
  parse: (args) => amounts<[Bound]>(1, args),
  params: (max) => ({ max: shownAmount(max) }),
  checkFor: (target, max) => within('max', target, -Infinity, max),
  schema: (target, max) => rangeSchema(target, -Infinity, max),
});

export const Between = defineRule<[min: Bound, max: Bound]>('between', {
  stage: 'limit',
  parse: (args) => amounts<[Bound, Bound]>(2, args),
  params: (min, max) => ({ min: shownAmount(min), max: shownAmount(max) }),
  checkFor: (target, min, max) => within('between', target, min, max),
  schema: rangeSchema,
});

const namesField = (bound: Amount): bound is string => typeof bound === 'string' && numericValue(bound) === undefined;

function comparing(rule: string, keyword: string, holds: (order: number) => boolean): RuleDefinition<[Amount]> {
  const refusals = refusalsFor(rule);
  const againstField = new Refusal(`${rule}.field`);
  return {
    stage: 'size',
    parse: ([bound = '']) => [namesField(bound) ? fieldArgument(bound) : amountArgument(bound)],
    params: (bound) => (namesField(bound) ? { other: bound } : { value: shownAmount(bound) }),
    references: (bound) => (namesField(bound) ? [bound] : []),
    checkFor(target, bound) {
      // As in Laravel, these rules take a number's text for that number where no type says otherwise.
      const measureValue = target.type.kind === 'unknown' ? measureAsNumber : measurerFor(target);
      if (!namesField(bound)) {
        const amount = amountArgument(bound);
        return (value) => {
          const own = measureValue(value);
          return (own !== undefined && holds(compareAmounts(own.size, amount))) || refusals[own?.unit ?? 'number'];
        };
      }
      const field = fieldArgument(bound);
      return (value, context) => {
        const seen = context.field(field);
        if (seen.isUnknown) return true;
        const own = measureValue(value);
        const other = context.cached(own?.unit === 'number' ? measureAsNumber : measure, seen.value);
        return (
          (own !== undefined && own.unit === other?.unit && holds(compareAmounts(own.size, other.size))) || againstField
        );
      };
    },
    schema: ({ kind }, bound) =>
      !namesField(bound) && (kind === 'number' || kind === 'int') ? { [keyword]: Number(bound) } : undefined,
  };
}

export const Gt = defineRule(
  'gt',
  comparing('gt', 'exclusiveMinimum', (order) => order > 0),
);
export const Gte = defineRule(
  'gte',
  comparing('gte', 'minimum', (order) => order >= 0),
);
export const Lt = defineRule(
  'lt',
  comparing('lt', 'exclusiveMaximum', (order) => order < 0),
);
export const Lte = defineRule(
  'lte',
  comparing('lte', 'maximum', (order) => order <= 0),
);
