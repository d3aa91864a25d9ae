import Decimal from 'decimal.js';
import fc from 'fast-check';
import { BackedEnum, Cast, casts, Data, defineType, EnumsBy, Field, Hidden, MapName, t } from 'typed-requests';

/** What every undeclared and every hidden key holds. */
export const SECRET = 'secret!';

/** A type, and values for it as a handler may have them, each with the JSON that it must become. */
export interface Answers {
  type: any;
  pairs: fc.Arbitrary<[value: any, json: any]>;
  /** It declares every key of some object in it, as a record does. */
  isOpen?: boolean;
  /** A union in it may have two members that fit, so the JSON is only one of the right ones. */
  isAmbiguous?: boolean;
}

defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });

enum Tier {
  Free,
  Pro,
}
class Role extends BackedEnum<string> {
  static readonly Admin = new Role('admin');
}

const scalar = (type, values, toJson = (value) => value): Answers => ({
  type,
  pairs: values.map((value) => [value, toJson(value)]),
});
const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
const letters = [...'abcdefghijk'];

const SCALARS = [
  scalar(t.string, fc.string({ unit: 'binary' })),
  scalar(
    t.template('usr_', t.int),
    fc.nat().map((id) => `usr_${id}`),
  ),
  scalar(t.number, fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => value + 0),
  scalar(t.int, fc.maxSafeInteger()),
  scalar(t.boolean, fc.boolean()),
  scalar(t.bigint, fc.bigInt(), String),
  scalar(t.date, dates, (date) => date.toISOString()),
  scalar(t.literal('on', 2, 3n), fc.constantFrom<unknown>('on', 2, 3n), (value) => (value === 3n ? '3' : value)),
  scalar(t.literal(...letters), fc.constantFrom(...letters)),
  scalar(t.enum(Tier), fc.constantFrom(0, 1)),
  scalar(Role, fc.constant(Role.Admin), () => 'admin'),
  scalar(
    URL,
    fc.webUrl().map((url) => new URL(url)),
    (url) => url.href,
  ),
  scalar(Decimal, fc.constant(new Decimal('1e21')), () => '1000000000000000000000'),
  {
    ...scalar(
      t.json,
      fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value))),
    ),
    isOpen: true,
  },
];

const values = (pairs) => pairs.map(([value]) => value);
const jsons = (pairs) => pairs.map(([, json]) => json);
const list = (item) => fc.array<any>(item.pairs, { maxLength: 3 });
const entries = (item, keys = ['a', '7', '__proto__', 'constructor', 'then']) =>
  fc.uniqueArray(fc.tuple<any>(fc.constantFrom(...keys), item.pairs), { selector: ([key]) => key, maxLength: 3 });
const side = (held, index) => held.map(([key, pair]) => [key, pair[index]]);
const object = (held, index) => Object.fromEntries(side(held, index));

/** The same fields as a row, as an entity with getters and its own toJSON, and as an instance of a subclass. */
function holders(fields, View?): fc.Arbitrary<object> {
  class Entity {
    undeclared = SECRET;
    toJSON() {
      return SECRET;
    }
  }
  for (const key of Object.keys(fields)) Object.defineProperty(Entity.prototype, key, { get: () => fields[key] });
  const row = { ...fields, undeclared: SECRET };
  if (View === undefined) return fc.constantFrom(row, new Entity());
  class Subclass extends View {
    @Field(String) undeclared!: string;
  }
  return fc.constantFrom(row, new Entity(), Object.assign(new Subclass(), row), Object.assign(new View(), fields));
}

function view(a: Answers, b: Answers): Answers {
  class View extends Data {
    @MapName({ output: 'first_one' }) @Field(a.type) first: unknown;
    @Field(b.type, { optional: true }) second?: unknown;
    @Hidden() @Field(String) hidden!: string;
    @EnumsBy('name') @Field(t.object({ tiers: [Tier] })) named: unknown;
    @Cast(casts.date('Y')) @Field(Date, { nullable: true }) year!: Date | null;
    @Cast({ out: (cents) => cents / 100, schema: { type: 'number' } }) @Field(t.int) price!: number;
  }
  const pairs = fc.tuple(a.pairs, fc.option(b.pairs), fc.boolean()).chain(([first, second, hasYear]) => {
    const common = { hidden: SECRET, named: { tiers: [Tier.Pro] }, year: hasYear ? new Date(0) : null, price: 150 };
    const json = {
      first_one: first[1],
      ...(second && { second: second[1] }),
      named: { tiers: ['Pro'] },
      year: hasYear ? '1970' : null,
      price: 1.5,
    };
    return holders({ first: first[0], second: second?.[0], ...common }, View).map((held) => [held, json] as [any, any]);
  });
  return { type: View, pairs };
}

function inline(constants, item: Answers): Answers {
  const tags = Object.fromEntries(Object.entries<any>(constants).map(([key, value]) => [key, t.literal(value)]));
  const pairs = item.pairs.chain(([value, json]) =>
    holders({ ...constants, value }).map((held) => [held, { ...constants, value: json }] as [any, any]),
  );
  return { type: t.object({ ...tags, value: item.type }), pairs };
}

const union = (a: Answers, b: Answers): Answers => ({
  type: t.union(a.type, b.type),
  pairs: fc.oneof(a.pairs, b.pairs),
});

const COMPOSITES: ((a: Answers, b: Answers) => Answers)[] = [
  view,
  view,
  (a) => inline({}, a),
  (a) => ({ type: [a.type], pairs: list(a).map((pairs) => [values(pairs), jsons(pairs)]) }),
  (a) => ({ type: t.set(a.type), pairs: a.pairs.map(([value, json]) => [new Set([value]), [json]]) }),
  (a, b) => ({
    type: t.tuple(a.type, b.type),
    pairs: fc.tuple(a.pairs, b.pairs).map((pairs) => [values(pairs), jsons(pairs)]),
  }),
  (a) => ({ type: t.nullable(a.type), pairs: fc.oneof(a.pairs, fc.constant<[any, any]>([null, null])) }),
  (a) => ({
    type: [t.optional(a.type)],
    pairs: a.pairs.map(([value, json]) => [
      [undefined, value],
      [null, json],
    ]),
  }),
  (a) => ({
    type: t.record(a.type),
    pairs: entries(a).map((held) => [object(held, 0), object(held, 1)]),
    isOpen: true,
  }),
  (a) => ({ type: t.map(a.type), pairs: entries(a).map((held) => [new Map(side(held, 0)), object(held, 1)]) }),
  (a) => ({
    type: t.map(a.type, { key: Date }),
    pairs: fc
      .tuple(dates, a.pairs)
      .map(([key, [value, json]]) => [new Map([[key, value]]), { [key.toISOString()]: json }]),
  }),
  (a) => ({
    type: t.record(a.type, { key: Tier }),
    pairs: entries(a, ['0', '1']).map((held) => [object(held, 0), object(held, 1)]),
    isOpen: true,
  }),
  (a) => ({
    type: t.object({ id: t.int }, { rest: a.type }),
    pairs: entries(a).map((held) => [
      { id: 1, ...object(held, 0) },
      { id: 1, ...object(held, 1) },
    ]),
    isOpen: true,
  }),
  (a, b) => union(inline({ kind: 'a' }, a), inline({ kind: 'b' }, b)),
  // Beside a member that declares every key, no key is undeclared.
  (a, b) => (a.isOpen || b.isOpen ? a : { ...union(a, b), isAmbiguous: true }),
];

function upTo(depth): fc.Arbitrary<Answers> {
  if (depth === 0) return fc.constantFrom(...SCALARS);
  const inner = upTo(depth - 1);
  const composite = fc.tuple(fc.constantFrom(...COMPOSITES), inner, inner).map(([make, a, b]) => {
    const parts = make.length > 1 ? [a, b] : [a];
    const made = make(a, b);
    const any = (trait) => [made, ...parts].some((each) => each[trait]);
    return { ...made, isOpen: any('isOpen'), isAmbiguous: any('isAmbiguous') };
  });
  return fc.oneof({ arbitrary: composite, weight: 4 }, { arbitrary: upTo(0), weight: 1 });
}

/** A failing property prints its values, and an arbitrary would fill pages. */
export const answers = upTo(3).map((each) => ({ ...each, [fc.toStringMethod]: () => 'a type' }));
