import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { mappedTypes } from '../support/mapped-types';

// One field, `a`, gets decorators as people combine them. `design` is what TypeScript records for its type.

class Item {
  @Expose() @cv.IsString() @cv.MinLength(2) name!: string;
}

const each = (options) => ({ ...options, each: true });
const typed = (Class) => () => Type(() => Class);
const DAY = '2024-01-15T10:30:00.000Z';
const ENUM = { A: 'ab', B: 'abc' };
const ON_LISTS = [cv.ArrayNotEmpty, (o) => cv.ArrayMaxSize(1, o), cv.IsArray];

const TEXT = {
  of: 'string',
  design: String,
  good: ['ab', 'abc', 'a'],
  more: [(o) => cv.MinLength(2, o), (o) => cv.IsIn(['ab', ''], o)],
};
const NUMBER = { of: 'number', design: Number, good: [2, 3, 0], more: [(o) => cv.Min(1, o), (o) => cv.Max(2, o)] };
const BOOLEAN = { of: 'boolean', design: Boolean, good: [true, false], more: [(o) => cv.Equals(true, o)] };
const DATE = { of: 'date', design: Date, good: [DAY], more: [(o) => cv.MinDate(new Date(5), o)] };
const ITEM = {
  of: 'item',
  design: Item,
  good: [{ name: 'xy' }, { name: 'x' }, { name: 'xy', more: 1 }],
  more: [cv.IsObject],
};
const list = (kind) => ({
  ...kind,
  isList: true,
  design: Array,
  good: kind.good.map((item) => [item]),
  more: ON_LISTS,
});

export const KINDS: Record<string, any> = {
  text: { ...TEXT, type: [cv.IsString] },
  choice: { ...TEXT, of: 'choice', type: [(o) => cv.IsEnum(ENUM, o)] },
  filled: { ...TEXT, of: 'any', type: [cv.IsNotEmpty], more: [(o) => cv.IsIn(['ab', 2], o)] },
  allowed: { ...TEXT, of: 'any', type: [cv.Allow], more: [] },
  unchecked: { ...TEXT, type: [() => Expose()], more: [], isUnchecked: true },
  int: { ...NUMBER, of: 'int', type: [cv.IsInt] },
  number: { ...NUMBER, type: [(o) => cv.IsNumber({}, o)] },
  castInt: { ...NUMBER, of: 'int', type: [typed(Number), cv.IsInt], cast: true },
  boolean: { ...BOOLEAN, type: [cv.IsBoolean] },
  castBoolean: { ...BOOLEAN, type: [typed(Boolean), cv.IsBoolean], cast: true },
  date: { ...DATE, type: [cv.IsDate] },
  castDate: { ...DATE, type: [typed(Date), cv.IsDate], cast: true },
  texts: { ...list(TEXT), type: [(o) => cv.IsString(each(o))], more: [...ON_LISTS, (o) => cv.MinLength(2, each(o))] },
  choices: { ...list(TEXT), of: 'choice', type: [cv.IsArray, (o) => cv.IsEnum(ENUM, each(o))] },
  castInts: { ...list(NUMBER), of: 'int', type: [typed(Number), (o) => cv.IsInt(each(o))], cast: true },
  item: { ...ITEM, type: [cv.ValidateNested, typed(Item)] },
  itemWithEach: { ...ITEM, type: [(o) => cv.ValidateNested(each(o)), typed(Item)] },
  unvalidatedItem: { ...ITEM, type: [cv.IsObject, typed(Item)], isUnvalidated: true },
  items: { ...list(ITEM), type: [(o) => cv.ValidateNested(each(o)), typed(Item)] },
};

const TRANSFORMS = {
  trim: {
    for: ['text', 'choice', 'filled', 'allowed'],
    apply: (value) => (typeof value === 'string' ? value.trim() : value),
  },
  toNumber: {
    for: ['int', 'number'],
    apply: (value) => (typeof value === 'string' && value !== '' ? Number(value) : value),
  },
  toBoolean: { for: ['boolean'], apply: (value) => (value === 'true' ? true : value === 'false' ? false : value) },
  split: { for: ['texts', 'choices'], apply: (value) => (typeof value === 'string' ? value.split(',') : value) },
};

export const CONDITIONS = {
  optional: (o) => cv.IsOptional(o),
  sent: (o) => cv.ValidateIf((_, value) => value !== undefined, o),
  notNull: (o) => cv.ValidateIf((_, value) => value !== null, o),
  switched: (o) => cv.ValidateIf((object) => object.mode === 'on', o),
};

const EXPOSURES = {
  expose: () => Expose(),
  rename: () => Expose({ name: 'b' }),
  exposeToAdmin: () => Expose({ groups: ['admin'] }),
  exclude: () => Exclude(),
  hide: () => Exclude({ toPlainOnly: true }),
};

class Extra {
  @Expose() @cv.IsOptional() @cv.IsString() extra?: string;
}

const MAPPED = mappedTypes(Extra);

export function drawPlan({ pick, chance, several, between }) {
  const name = pick(Object.keys(KINDS));
  const groups = () => (chance(0.12) ? [pick(['user', 'admin'])] : undefined);
  const layer = () => ({
    conditions: chance(0.45) ? [{ name: pick(Object.keys(CONDITIONS)), groups: groups() }] : [],
    more: several(0, 2, () => ({ index: between(0, 5), groups: groups() })),
  });
  const transform = Object.keys(TRANSFORMS).find((each) => TRANSFORMS[each].for.includes(name));
  const isPlain = KINDS[name].isUnchecked;
  return {
    kind: name,
    design: pick(['own', 'own', 'own', 'Object', ...(isPlain ? [] : ['none'])]),
    hasDefault: KINDS[name].of !== 'item' && chance(0.2),
    groups: groups(),
    transform: chance(0.3) ? transform : undefined,
    exposure: chance(0.2) ? pick(Object.keys(EXPOSURES)) : undefined,
    base: isPlain ? { conditions: [], more: [] } : layer(),
    steps: several(0, chance(0.5) ? 0 : 2, () => (chance(0.5) || isPlain ? pick(Object.keys(MAPPED)) : layer())),
    options: {
      transform: true,
      whitelist: chance(0.8),
      ...(chance(0.15) && { groups: [pick(['user', 'admin'])] }),
      ...(chance(0.1) && { skipMissingProperties: true }),
      ...(chance(0.1) && { stopAtFirstError: true }),
    },
    excludesExtraneous: chance(0.05),
  };
}

export const optionsOf = ({ options, excludesExtraneous }) => ({
  ...options,
  transformOptions: { groups: options.groups, excludeExtraneousValues: excludesExtraneous },
});

export const transformOf = ({ transform }) => TRANSFORMS[transform]?.apply ?? ((value) => value);

export function defaultOf({ kind, hasDefault }) {
  const { good, of } = KINDS[kind];
  return hasDefault ? (of === 'date' ? new Date(DAY) : structuredClone(good[0])) : undefined;
}

export function classOf(plan): any {
  const kind = KINDS[plan.kind];
  // With nothing recorded of its type, `@IsObject` beside `each` is read as a record of items, which the pair has no way to say.
  const isRecord = plan.kind === 'itemWithEach' && plan.design === 'none';
  const pool = [cv.IsDefined, cv.IsNotEmpty, ...(isRecord ? [] : kind.more)];
  const decorate = (Class, { conditions, more }, own: any[]) => {
    if (plan.design !== 'none')
      Reflect.defineMetadata('design:type', plan.design === 'own' ? kind.design : Object, Class.prototype, 'a');
    const decorators = [
      ...own,
      ...more.flatMap(({ index, groups }) => pool[index]?.({ groups }) ?? []),
      ...conditions.map(({ name, groups }) => CONDITIONS[name]({ groups })),
    ];
    for (const decorator of decorators) decorator(Class.prototype, 'a');
    return Class;
  };
  class Base {
    a = defaultOf(plan);
    @Expose() @cv.IsOptional({ always: true }) @cv.IsString({ always: true }) mode?: string;
    @Expose() @cv.IsOptional({ always: true }) @cv.IsString({ always: true }) spare?: string;
  }
  const type = () => kind.type.map((make) => make({ groups: plan.groups }));
  const own = [
    ...type(),
    ...(plan.transform ? [Transform(({ value }) => transformOf(plan)(value))] : []),
    ...(plan.exposure ? [EXPOSURES[plan.exposure]()] : []),
  ];
  // A mapped type copies only the constraints that class-validator keeps, and the field must stay of its kind.
  const lastMapped = plan.steps.findLastIndex((step) => typeof step === 'string');
  return plan.steps.reduce(
    (Parent, step, index) =>
      typeof step === 'string'
        ? MAPPED[step](Parent)
        : decorate(class extends Parent {}, step, index < lastMapped ? type() : []),
    decorate(Base, plan.base, own),
  );
}

function asText(value) {
  if (Array.isArray(value)) return value.map(asText);
  if (typeof value !== 'object') return String(value);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, asText(inner)]));
}

const ODD = [
  '',
  ' ab ',
  'ab,abc',
  '2',
  'true',
  'false',
  DAY,
  2,
  1.5,
  true,
  ['ab'],
  ['2', 'x'],
  { name: 'xy' },
  [{ name: 'xy' }],
];

/** Values for `a`, as a body or a query parser can give them. */
export function drawValues({ pick, several }, plan, place) {
  const values = [...KINDS[plan.kind].good, ...several(4, 4, () => pick(ODD))];
  return [undefined, ...(place === 'query' ? values.map(asText) : [...values, null, pick([[], {}])])];
}
