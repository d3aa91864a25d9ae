import 'typed-requests';
import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import fc from 'fast-check';
import { mappedTypes } from './mapped-types';

class Item {
  @cv.IsString() @cv.MinLength(2) name!: string;
  @cv.IsOptional() @cv.IsBoolean() done?: boolean;
}

const each = (options) => ({ ...options, each: true });
const isString = (value) => typeof value === 'string';
const isItem = (value) => isString(value?.name) && ['undefined', 'boolean'].includes(typeof value.done);
const listOf = (test) => (value) => Array.isArray(value) && value.every(test);
const toNumber = (value) => (isString(value) && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value);
const toInt = (value) => (Number.isInteger(toNumber(value)) ? toNumber(value) : value);
const toBoolean = (value) => ({ true: true, false: false, 1: true, 0: false })[String(value)] ?? value;
const toDate = (value) => (isString(value) && /^\d{4}-/.test(value) ? new Date(value) : value);
const toList = (convert) => (value) => (isString(value) ? [value] : value)?.map?.(convert) ?? value;

const DAY = '2024-01-15T10:30:00.000Z';
const ITEMS = [{ name: 'xy' }, { name: 'x' }, {}];
const ON_TEXT = [(o) => cv.MinLength(2, o), (o) => cv.MinLength(3, o), (o) => cv.IsIn(['ab', 'AB', ''], o)];
const ON_NUMBERS = [(o) => cv.Min(1, o), (o) => cv.Min(3, o), (o) => cv.Max(2, o), cv.IsPositive];
const ON_LISTS = [cv.ArrayNotEmpty, (o) => cv.ArrayMaxSize(1, o), (o) => cv.ArrayMaxSize(2, o)];
const TEXT = { more: ON_TEXT, fits: isString, good: ['ab', 'abc', 'a'], keepsBlank: true };
const NUMBER = { more: ON_NUMBERS, fits: Number.isFinite, good: [0, 2, 3], fromText: toNumber };
const INT = { ...NUMBER, fits: Number.isInteger, fromText: toInt };
const DATE = { more: [(o) => cv.MinDate(new Date(5), o)], fits: (value) => value instanceof Date, good: [DAY] };
const NESTED = { more: [cv.IsObject], fits: isItem, good: ITEMS, isNested: true };
const LIST = { more: ON_LISTS, isList: true };

/**
 * Kinds of field. `type` are the decorators that make it one, and `more` those that may stand beside them. `fits` says
 * whether a value has the type, once `fromText` has read it from a query, or `fromJson` from a body.
 */
export const KINDS: Record<string, any> = {
  text: { ...TEXT, type: [cv.IsString] },
  upper: {
    ...TEXT,
    type: [cv.IsString, () => Transform(({ value }) => (isString(value) ? value.toUpperCase() : value))],
  },
  anything: { type: [cv.Allow], more: [(o) => cv.IsIn(['ab', 2], o)], fits: () => true, good: [2], keepsBlank: true },
  int: { ...INT, type: [cv.IsInt] },
  number: { ...NUMBER, type: [(o) => cv.IsNumber({}, o)] },
  typedInt: { ...INT, type: [() => Type(() => Number), cv.IsInt], fromJson: toInt, isCast: true },
  boolean: {
    type: [cv.IsBoolean],
    more: [(o) => cv.Equals(true, o)],
    fits: (value) => typeof value === 'boolean',
    good: [true, false],
    fromText: (value) => (isString(value) ? toBoolean(value) : value),
  },
  choice: {
    type: [(o) => cv.IsEnum({ A: 'ab', B: 'abc' }, o)],
    more: [(o) => cv.NotEquals('ab', o)],
    fits: (value) => value === 'ab' || value === 'abc',
    good: ['ab', 'abc'],
  },
  date: { ...DATE, type: [cv.IsDate], fromText: toDate, fromJson: toDate },
  typedDate: {
    ...DATE,
    type: [() => Type(() => Date), cv.IsDate],
    fromText: toDate,
    fromJson: (value) => (typeof value === 'number' ? new Date(value) : toDate(value)),
    isCast: true,
  },
  texts: {
    ...LIST,
    type: [cv.IsArray, (o) => cv.IsString(each(o))],
    more: [...ON_LISTS, (o) => cv.MinLength(2, each(o))],
    fits: listOf(isString),
    good: [['ab'], ['a', 'ab']],
    fromText: toList((item) => item),
  },
  ints: {
    ...LIST,
    type: [(o) => cv.IsInt(each(o))],
    fits: listOf(Number.isInteger),
    good: [[2], [2, 3]],
    fromText: toList(toInt),
  },
  item: { ...NESTED, type: [cv.ValidateNested, () => Type(() => Item)] },
  items: {
    ...NESTED,
    ...LIST,
    type: [(o) => cv.ValidateNested(each(o)), () => Type(() => Item)],
    fits: listOf(isItem),
    good: [...ITEMS.map((item) => [item]), [ITEMS[0], 'id']],
    fromText: (value) => (value === undefined || Array.isArray(value) ? value : [value]),
  },
};

const CONDITIONS = {
  optional: () => cv.IsOptional(),
  sent: () => cv.ValidateIf((_, value) => value !== undefined),
  notNull: () => cv.ValidateIf((_, value) => value !== null),
  notText: () => cv.ValidateIf((_, value) => typeof value !== 'string'),
  switched: () => cv.ValidateIf((object) => object.mode === 'on'),
};

class Extra {
  @cv.IsOptional() @cv.IsString() extra?: string;
}

const MAPPED = mappedTypes(Extra);

const layer = fc.record({
  conditions: fc.uniqueArray(fc.constantFrom(...Object.keys(CONDITIONS)), { maxLength: 2, size: 'xsmall' }),
  more: fc.uniqueArray(fc.nat(5), { maxLength: 2 }),
  restatesType: fc.boolean(),
});

/** A class whose field `a` is of one kind, and up to three subclasses or mapped types on top of it. */
export const dtoPlans = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  base: layer,
  steps: fc.array(fc.oneof(layer, fc.constantFrom(...Object.keys(MAPPED))), { maxLength: 3 }),
  hasDefault: fc.nat(4).map((drawn) => drawn === 4),
  hasMessages: fc.boolean(),
});

export const defaultOf = ({ kind, hasDefault }) =>
  hasDefault && !KINDS[kind].isNested ? (KINDS[kind].fromJson ?? structuredClone)(KINDS[kind].good[0]) : undefined;

export function dtoFrom(plan): any {
  const { type, more } = KINDS[plan.kind];
  const pool = [cv.IsDefined, cv.IsNotEmpty, ...more];
  let count = 0;
  const decorate = (Class, drawn, statesType) => {
    const constraints = [...(statesType ? type : []), ...drawn.more.flatMap((index) => pool[index] ?? [])];
    for (const name of drawn.conditions) CONDITIONS[name]()(Class.prototype, 'a');
    for (const make of constraints) make(plan.hasMessages ? { message: `own ${count++}` } : {})(Class.prototype, 'a');
    return Class;
  };
  class Base {
    a = defaultOf(plan);
    @cv.IsOptional() @cv.IsString() mode?: string;
    @cv.IsOptional() @cv.IsString() spare?: string;
  }
  // A mapped type copies only the constraints that class-validator keeps, and the field must stay of its kind.
  const lastMapped = plan.steps.findLastIndex((step) => isString(step));
  const statesType = (step, index) => step.restatesType || (index < lastMapped && step.more.length > 0);
  return plan.steps.reduce(
    (Parent, step, index) =>
      isString(step) ? MAPPED[step](Parent) : decorate(class extends Parent {}, step, statesType(step, index)),
    decorate(Base, plan.base, true),
  );
}

const asText = (value) => {
  if (Array.isArray(value)) return value.map(asText);
  if (typeof value !== 'object') return String(value);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, asText(inner)]));
};

const ODD = ['', 'ab', '2', 'true', DAY, 2, 1.5, true, ['ab'], ['2', 'x'], { name: 'xy' }];

/** Values for `a`, as a body or a query parser can give them. */
export function valuesFor(kind, from) {
  const values = [...KINDS[kind].good, ...ODD];
  return [undefined, ...(from === 'query' ? values.map(asText) : [...values, null, []])];
}
