// Inputs that are made to cost much, each with its class. `body(bytes)` is about that long.
import { ArrayUnique, IsString, ValidateIf } from 'class-validator';
import { Cast, casts, Exists, Field, type FieldType, type Options, Rule, Rules, sibling, t } from 'typed-requests';

type Class = new () => object;
type Type = FieldType | Class | (() => Type) | readonly [Type];
type RuleInput = Parameters<typeof Rule>[0];
type Decorator = (target: object, name: string) => void;

export interface HostileInput {
  readonly target: Class;
  readonly options?: Options;
  /** JSON, or else the text of a URL-encoded form. */
  readonly body: (bytes: number) => object | string;
  readonly status: number;
}

function classOf(fields: Record<string, unknown[]>, rules: Record<string, RuleInput> = {}): Class {
  class Subject {}
  for (const [name, decorators] of Object.entries(fields))
    for (const decorate of decorators) (decorate as Decorator)(Subject.prototype, name);
  Rules(rules)(Subject);
  return Subject;
}

const optional = (type: Type): unknown => Field(type as FieldType, { optional: true });
const only = (type: Type, rules?: Record<string, RuleInput>): Class =>
  classOf({ a: [Field(type as FieldType)] }, rules);
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
const keyed = <T>(count: number, value: T): Record<string, T> =>
  Object.fromEntries(times(count, (index) => [`k${index}`, value]));
const nested = (levels: number, wrap: (inner: object) => object, core: object): object =>
  times(levels, () => 0).reduce<object>(wrap, core);

/** Lists in a list, since one alone would stop at `maxItems`. */
const inRows = <T>(count: number, item: T): T[][] => times(count / 1000, () => times(1000, () => item));
const wide = (field: () => unknown[]): Class =>
  classOf(Object.fromEntries(times(30, (index) => [`f${index}`, field()])));

const Tree: Class = classOf({ id: [Field(t.int)], children: [Rule('distinct'), optional([() => Tree])] });
const either: FieldType = t.union(
  () => Left,
  () => Right,
);
const Left: Class = classOf({ id: [Field(t.int)], next: [optional([either])] });
const Right: Class = classOf({ id: [Field(t.string)], next: [optional([either])] });
const Linked: Class = classOf({
  id: [Rule('different:other'), Field(t.int)],
  other: [optional(t.int)],
  next: [optional([() => t.union(Linked, Right)])],
});
const anyJson: FieldType = t.union(
  t.int,
  t.array(() => anyJson),
  t.record(() => anyJson),
);
const Switched = classOf({
  on: [Field(t.boolean)],
  note: [ValidateIf((item) => item.on), IsString(), optional(t.string)],
});

const leaves = (bytes: number): object[] => times(bytes / 12, (id) => ({ id }));
const chain = (id: unknown, last: object[]): object =>
  nested(28, (inner) => ({ id, next: [inner] }), { id, next: last });

function namingASibling(
  rule: RuleInput,
  type: FieldType,
  large: (bytes: number) => unknown,
  status = 200,
): HostileInput {
  return {
    target: classOf({ big: [Field(type)], a: [Field([t.int])] }, { 'a.*': rule }),
    body: (bytes) => ({ big: large(bytes / 2), a: times(bytes / 12, (index) => index) }),
    status,
  };
}
const numbers = (bytes: number): number[] => times(bytes / 6 + 1, (index) => index);

const TWO_ASYNC = [async () => true, async () => true];
const lookup: Options['lookup'] = async ({ values }) => values.map(() => true);

/** As many of one item as fit, in lists of a thousand. */
function manyOf(item: unknown, type: Type, rules?: Record<string, RuleInput>): HostileInput {
  const size = JSON.stringify(item).length + 1;
  return {
    target: only([[type]], rules),
    options: { lookup },
    body: (bytes) => ({ a: inRows(bytes / size, item) }),
    status: 200,
  };
}

function besideABigint(rule: RuleInput): HostileInput {
  return {
    target: classOf({ big: [Field(t.bigint)], a: [Field([[t.int]])] }, { 'a.*.*': rule }),
    options: { lookup },
    body: (bytes) => ({ big: '9'.repeat(4000), a: inRows(bytes / 2 - 2000, 1) }),
    status: 200,
  };
}

export const HOSTILE_INPUTS: Record<string, HostileInput> = {
  'a long key above 101 errors': {
    target: only(t.record([t.int])),
    body: (bytes) => ({ a: { ['k'.repeat(bytes)]: times(101, () => 'x') } }),
    status: 422,
  },
  'long keys, 50 levels deep, above 101 errors': {
    target: only(t.record(() => anyJson)),
    body: (bytes) => ({
      a: nested(
        50,
        (inner) => ({ ['k'.repeat(bytes / 50)]: inner }),
        times(101, () => 'x'),
      ),
    }),
    status: 422,
  },
  'a long key above many valid unions': {
    target: only(t.record([either])),
    body: (bytes) => ({ a: { ['k'.repeat(bytes / 2)]: leaves(bytes / 2) } }),
    status: 200,
  },
  'a long key above many async rules': {
    target: only(t.record([classOf({ id: [Rule(async () => true), Field(t.int)] })])),
    body: (bytes) => ({ a: { ['k'.repeat(bytes / 2)]: leaves(bytes / 2) } }),
    status: 200,
  },
  'two async rules on each digit': manyOf(1, t.int, { 'a.*.*': TWO_ASYNC }),
  'two async rules that take turns, beside an error': {
    ...manyOf(1, t.int, { 'a.*.*': ['bail', ...TWO_ASYNC] }),
    body: (bytes) => ({ a: [['x'], ...inRows(bytes / 2, 1)] }),
    status: 422,
  },
  'two async rules on each digit of a union': manyOf(1, t.union(t.string, t.int), { 'a.*.*': TWO_ASYNC }),
  'two async rules on each empty object': manyOf({}, t.object({ n: t.optional(t.int) }), { 'a.*.*': TWO_ASYNC }),
  'two async rules in each list of one digit': manyOf([1], [t.int], { 'a.*.*.*': TWO_ASYNC }),
  'two async rules at the end of many deep lists': {
    target: only([times(27, () => 0).reduce<FieldType>((item) => t.array(item), t.int)], {
      [`a${'.*'.repeat(28)}`]: TWO_ASYNC,
    }),
    body: (bytes) => ({ a: times(bytes / 56, () => nested(26, (inner) => [inner], [1])) }),
    status: 200,
  },
  'two async rules in each row': manyOf({ n: 1 }, classOf({ n: [Rule(TWO_ASYNC), Field(t.int)] })),
  'two look-ups for each digit': manyOf(1, t.int, { 'a.*.*': 'exists:a,id|exists:b,id' }),
  'an async hook for each empty object': manyOf(
    {},
    Object.assign(classOf({ n: [optional(t.int)] }), { after: async () => {} }),
  ),
  'each digit is less than a bigint of 4,000 digits': besideABigint('lt:big'),
  'each digit depends on that bigint': besideABigint('required_if:big,1|prohibited_if:big,2'),
  'each digit is looked up beside that bigint': besideABigint(Exists('a', 'id', { where: { b: sibling('big') } })),
  'each item is looked up beside long text': {
    ...namingASibling(Exists('a', 'id', { where: { b: sibling('big') } }), t.string, (bytes) => 'x'.repeat(bytes)),
    options: { lookup },
  },
  'nested lists in JSON text': {
    target: classOf({ a: [Cast(casts.json()), Field(t.unknown)] }),
    body: (bytes) => ({ a: '['.repeat(bytes / 2) + ']'.repeat(bytes / 2) }),
    status: 422,
  },
  'a host of combining marks': {
    target: only(t.string, { a: 'max:2048|url' }),
    body: (bytes) => ({ a: `https://a${'\u0301\u0316'.repeat(bytes / 4)}.example` }),
    status: 422,
  },
  'distinct in a recursive class, 28 levels': {
    target: Tree,
    body: (bytes) =>
      nested(28, (inner) => ({ id: 0, children: [inner, { id: 1 }] }), { id: 0, children: leaves(bytes) }),
    status: 200,
  },
  'empty objects for 30 optional fields': {
    target: only([[wide(() => [optional(t.string)])]]),
    body: (bytes) => ({ a: inRows(bytes / 3, {}) }),
    status: 200,
  },
  'empty objects for 30 required fields': {
    target: only([[wide(() => [Field(t.string)])]]),
    body: (bytes) => ({ a: inRows(bytes / 3, {}) }),
    status: 422,
  },
  'empty objects for 30 conditional fields': {
    target: only([[wide(() => [Rule('required_if:f0,x'), optional(t.string)])]]),
    body: (bytes) => ({ a: inRows(bytes / 3, {}) }),
    status: 200,
  },
  'empty objects for a union of wide classes': {
    target: only([
      [
        t.union(
          wide(() => [Field(t.int)]),
          wide(() => [optional(t.string)]),
        ),
      ],
    ]),
    body: (bytes) => ({ a: inRows(bytes / 3, {}) }),
    status: 200,
  },
  "empty objects for class-validator's conditions": {
    target: only([[Switched]]),
    body: (bytes) => ({ a: inRows(bytes / 3, {}) }),
    status: 200,
  },
  'digits with a rule that names a field': {
    target: classOf({ top: [Field(t.int)], a: [Field([[t.int]])] }, { 'a.*.*': 'lte:top' }),
    body: (bytes) => ({ top: 1, a: inRows(bytes / 2, 1) }),
    status: 200,
  },
  'a recursive union without a tag': {
    target: only(either),
    body: (bytes) => ({ a: chain('x', leaves(bytes)) }),
    status: 200,
  },
  'the same, wrong at its end': {
    target: only(either),
    body: (bytes) => ({ a: chain(1, [...leaves(bytes), { id: true }]) }),
    status: 422,
  },
  'the same, with rules that name fields': {
    target: Linked,
    body: (bytes) => chain(1, [...leaves(bytes), { id: true }]),
    status: 422,
  },
  'many short chains of that union': {
    target: only([either]),
    body: (bytes) => ({ a: times(bytes / 570, () => chain('x', [{ id: 1 }])) }),
    status: 200,
  },
  'any JSON, in many deep lists': {
    target: only([anyJson]),
    body: (bytes) => ({ a: times(bytes / 57, () => nested(27, (inner) => [inner], [])) }),
    status: 200,
  },
  'any JSON, as a recursive union': {
    target: only(anyJson),
    body: (bytes) => ({ a: nested(55, (inner) => [inner], inRows(bytes / 3, [])) }),
    status: 200,
  },
  'each item is in a large list': namingASibling('in_array:big.*', t.array(t.int), numbers),
  'each item differs from a large list': namingASibling('different:big', t.array(t.int), numbers),
  'each item is required with a large record': namingASibling('required_with:big', t.record(t.int), (bytes) =>
    keyed(bytes / 11, 1),
  ),
  'each item is required without blank text': namingASibling(
    'required_without:big',
    t.string,
    (bytes) => `${' '.repeat(bytes)}x`,
  ),
  'each item depends on a large unknown value': namingASibling('required_if:big,x', t.unknown, numbers),
  'each item is less than long numeric text': namingASibling(
    'gte:big',
    t.unknown,
    (bytes) => `-0.${'1'.repeat(bytes)}`,
  ),
  'long decimal text against a bound': {
    target: only(t.string, { a: 'numeric|max:5|multiple_of:0.3' }),
    body: (bytes) => ({ a: '9'.repeat(bytes) }),
    status: 422,
  },
  'huge exponents against a bound': {
    target: only([t.string], { 'a.*': 'numeric|between:0,5' }),
    body: (bytes) => ({ a: times(bytes / 15, () => '1e-999999999') }),
    status: 200,
  },
  '@ArrayUnique on many items': {
    target: classOf({ a: [ArrayUnique()] }),
    body: (bytes) => ({ a: times(bytes / 11, (index) => `item${index}`) }),
    status: 200,
  },
  'many unknown keys, rejected': {
    target: classOf({ a: [optional(t.int)] }),
    options: { unknownKeys: 'reject' },
    body: (bytes) => keyed(bytes / 11, 1),
    status: 422,
  },
  'many unknown keys, kept': {
    target: classOf({ a: [optional(t.int)] }),
    options: { unknownKeys: 'keep' },
    body: (bytes) => keyed(bytes / 11, 1),
    status: 200,
  },
  'a form with sparse indexes': {
    target: only([t.object({ id: t.int })]),
    body: (bytes) => times(bytes / 18, (index) => `a[${index * 1000}][id]=1`).join('&'),
    status: 200,
  },
  'a form with one deep key': {
    target: only(t.unknown),
    body: (bytes) => `a${'[b]'.repeat(bytes / 3)}=1`,
    status: 422,
  },
};
