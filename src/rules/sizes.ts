import { DefinitionError } from '../errors/definition-error.js';
import { isDictionary, isNumeric } from '../model/field-type.js';
import type { Check, JsonSchema, RuleDefinition, RuleTarget } from '../model/rule.js';
import { Refusal } from '../wire/refusal.js';
import { numericValue } from '../wire/scalars.js';
import { UploadedFile } from '../wire/uploaded-file.js';
import { fieldArgument, numberArgument, oneNumber, twoNumbers } from './arguments.js';
import { defineRule } from './define-rule.js';
import { codePoints, countOf } from './values.js';

type Unit = 'number' | 'string' | 'list' | 'file';

interface Measure {
  readonly unit: Unit;
  readonly size: number | bigint;
}

function measure(value: unknown): Measure | undefined {
  if (typeof value === 'string' || value === null) return { unit: 'string', size: codePoints(value ?? '') };
  if (typeof value === 'number' || typeof value === 'bigint') return { unit: 'number', size: value };
  if (value instanceof UploadedFile) return { unit: 'file', size: value.size / 1024 };
  const size = countOf(value);
  return size === undefined ? undefined : { unit: 'list', size };
}

function measureAsNumber(value: unknown): Measure | undefined {
  return measure(numericValue(value) ?? value);
}

function measurerFor({ kind, numeric }: RuleTarget): (value: unknown) => Measure | undefined {
  if (kind === 'date') throw new DefinitionError('A date has no size. Use after or before.');
  if (kind === 'boolean' || kind === 'class') throw new DefinitionError(`A ${kind} has no size.`);
  return numeric ? measureAsNumber : measure;
}

function refusalsFor(rule: string): Record<Unit, Refusal> {
  const of = (unit: Unit): Refusal => new Refusal(`${rule}.${unit}`);
  return { number: of('number'), string: of('string'), list: of('list'), file: of('file') };
}

function within(rule: string, target: RuleTarget, min: number, max: number): Check {
  if (numberArgument(min) > numberArgument(max)) throw new DefinitionError('Its minimum is above its maximum.');
  const refusals = refusalsFor(rule);
  const measureValue = measurerFor(target);
  const inRange: Check = (value) => {
    const measured = measureValue(value);
    if (measured === undefined) return refusals[target.numeric ? 'number' : 'string'];
    return (measured.size >= min && measured.size <= max) || refusals[measured.unit];
  };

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

function rangeSchema({ kind, numeric }: RuleTarget, min: number, max: number): JsonSchema | undefined {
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

export const Size = defineRule('size', {
  counts: 'limit',
  parse: oneNumber,
  params: (size) => ({ size }),
  checkFor: (target, size: number) => within('size', target, size, size),
  schema: (target, size) => rangeSchema(target, size, size),
});

export const Min = defineRule('min', {
  counts: 'items',
  parse: oneNumber,
  params: (min) => ({ min }),
  checkFor: (target, min: number) => within('min', target, min, Infinity),
  schema: (target, min) => rangeSchema(target, min, Infinity),
});

export const Max = defineRule('max', {
  counts: 'limit',
  parse: oneNumber,
  params: (max) => ({ max }),
  checkFor: (target, max: number) => within('max', target, -Infinity, max),
  schema: (target, max) => rangeSchema(target, -Infinity, max),
});

export const Between = defineRule('between', {
  counts: 'limit',
  parse: twoNumbers,
  params: (min, max) => ({ min, max }),
  checkFor: (target, min: number, max: number) => within('between', target, min, max),
  schema: rangeSchema,
});

type Size = Measure['size'];

function comparing(
  rule: string,
  keyword: string,
  holds: (size: Size, bound: Size) => boolean,
): RuleDefinition<[number | string]> {
  const refusals = refusalsFor(rule);
  const againstField = new Refusal(`${rule}.field`);
  return {
    counts: 'items',
    parse: ([bound]) => [(numericValue(bound) as number | undefined) ?? fieldArgument(bound)],
    params: (bound) => (typeof bound === 'number' ? { value: bound } : { other: bound }),
    checkFor(target, bound) {
      const measureValue = measurerFor(target);
      if (typeof bound === 'number') {
        return (value) => {
          const own = measureValue(value);
          return (own !== undefined && holds(own.size, bound)) || refusals[own?.unit ?? 'number'];
        };
      }
      const field = fieldArgument(bound);
      return (value, context) => {
        const own = measureValue(value);
        const other = context.cached(own?.unit === 'number' ? measureAsNumber : measure, context.other(field));
        return (own !== undefined && own.unit === other?.unit && holds(own.size, other.size)) || againstField;
      };
    },
    schema: ({ kind }, bound) =>
      typeof bound === 'number' && (kind === 'number' || kind === 'int') ? { [keyword]: bound } : undefined,
  };
}

export const Gt = defineRule(
  'gt',
  comparing('gt', 'exclusiveMinimum', (size, bound) => size > bound),
);
export const Gte = defineRule(
  'gte',
  comparing('gte', 'minimum', (size, bound) => size >= bound),
);
export const Lt = defineRule(
  'lt',
  comparing('lt', 'exclusiveMaximum', (size, bound) => size < bound),
);
export const Lte = defineRule(
  'lte',
  comparing('lte', 'maximum', (size, bound) => size <= bound),
);
