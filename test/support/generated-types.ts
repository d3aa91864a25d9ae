import fc from 'fast-check';
import { BackedEnum, Data, Field, Hidden, MapName, t, UnitEnum } from 'typed-requests';

export const KEYS = ['a', 'b', 'c', '$type', 'value', '__proto__', 'constructor'];

enum Tier {
  Free,
  Pro,
}
class Role extends BackedEnum<string> {
  static readonly Admin = new Role('admin');
}
class Suit extends UnitEnum {
  static readonly Hearts = new Suit();
}

/** A field type, JSON that is valid for it, and a test of hydrated values that owes nothing to the library. */
export interface Described {
  type: any;
  inputs: fc.Arbitrary<unknown>;
  holds(value: any): boolean;
}

const date = fc
  .date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true })
  .map((each) => each.toISOString());
const word = fc.oneof(
  fc.string({ unit: 'binary' }).map((text) => `x${text}`),
  date,
  fc.constantFrom('admin', '12'),
);

const SCALARS: Described[] = [
  { type: t.string, inputs: word, holds: (value) => typeof value === 'string' },
  { type: t.number, inputs: fc.double({ noNaN: true, noDefaultInfinity: true }), holds: Number.isFinite },
  { type: t.int, inputs: fc.maxSafeInteger(), holds: Number.isSafeInteger },
  { type: t.boolean, inputs: fc.boolean(), holds: (value) => typeof value === 'boolean' },
  { type: t.bigint, inputs: fc.bigInt().map(String), holds: (value) => typeof value === 'bigint' },
  { type: t.date, inputs: date, holds: (value) => value instanceof Date && !Number.isNaN(value.getTime()) },
  { type: t.literal('on', 2), inputs: fc.constantFrom('on', 2), holds: (value) => value === 'on' || value === 2 },
  { type: t.enum(Tier), inputs: fc.constantFrom(0, 1), holds: (value) => value === 0 || value === 1 },
  {
    type: t.enum(Tier, { by: 'name' }),
    inputs: fc.constantFrom('Free', 'Pro'),
    holds: (value) => value === 0 || value === 1,
  },
  { type: t.enum(Role), inputs: fc.constant('admin'), holds: (value) => value === Role.Admin },
  { type: t.enum(Role, { by: 'name' }), inputs: fc.constant('Admin'), holds: (value) => value === Role.Admin },
  { type: t.enum(Suit), inputs: fc.constant('Hearts'), holds: (value) => value === Suit.Hearts },
];

const isPlain = (value) => value !== null && Object.getPrototypeOf(value) === Object.prototype;
const list = (item) => fc.array(item.inputs, { maxLength: 3 });
const dictionary = (item) => fc.dictionary(fc.constantFrom(...KEYS), item.inputs, { maxKeys: 3 });

function dataClass(first: Described, second: Described): Described {
  class Generated extends Data {
    @MapName('first_name') @Field(first.type) firstName: unknown;
    @Hidden() @Field(second.type, { optional: true }) value?: unknown;
  }
  return {
    type: Generated,
    inputs: fc.record({ first_name: first.inputs, value: second.inputs }, { requiredKeys: ['first_name'] }),
    holds: (data) =>
      data instanceof Generated && first.holds(data.firstName) && (!('value' in data) || second.holds(data.value)),
  };
}

const COMPOSITES: ((first: Described, second: Described) => Described)[] = [
  (item) => ({
    type: t.array(item.type),
    inputs: list(item),
    holds: (value) => Array.isArray(value) && [...value].every(item.holds),
  }),
  (item) => ({
    type: t.set(item.type),
    inputs: list(item),
    holds: (value) => value instanceof Set && [...value].every(item.holds),
  }),
  (item) => ({
    type: t.map(item.type),
    inputs: dictionary(item),
    holds: (value) => value instanceof Map && [...value.values()].every(item.holds),
  }),
  (item) => ({
    type: t.record(item.type),
    inputs: dictionary(item),
    holds: (value) => isPlain(value) && Object.values(value).every(item.holds),
  }),
  (item) => ({
    type: t.nullable(item.type),
    inputs: fc.option(item.inputs),
    holds: (value) => value === null || item.holds(value),
  }),
  (item) => ({
    type: t.object({ b: item.type }),
    inputs: fc.record({ b: item.inputs }),
    holds: (value) => isPlain(value) && Object.keys(value).join() === 'b' && item.holds(value.b),
  }),
  (a, b) => ({
    type: t.tuple(a.type, b.type),
    inputs: fc.tuple(a.inputs, b.inputs),
    holds: (value) => Array.isArray(value) && value.length === 2 && a.holds(value[0]) && b.holds(value[1]),
  }),
  (a, b) => ({
    type: t.union(a.type, b.type),
    inputs: fc.oneof(a.inputs, b.inputs),
    holds: (value) => a.holds(value) || b.holds(value),
  }),
  (a, b) => ({
    type: t.union(a.type, b.type),
    inputs: fc.oneof(a.inputs, b.inputs),
    holds: (value) => a.holds(value) || b.holds(value),
  }),
  dataClass,
];

function upTo(depth): fc.Arbitrary<Described> {
  if (depth === 0) return fc.constantFrom(...SCALARS);
  const inner = upTo(depth - 1);
  const composite = fc
    .tuple(fc.constantFrom(...COMPOSITES), inner, inner)
    .map(([make, first, second]) => make(first, second));
  return fc.oneof({ arbitrary: composite, weight: 3 }, { arbitrary: upTo(0), weight: 1 });
}

/** A failing property prints its values, and an arbitrary would fill pages. */
export const described = upTo(3).map((each) => ({
  ...each,
  [fc.toStringMethod]: () => JSON.stringify(each.type) ?? 'a class',
}));
