import { BackedEnum, Field, Max, Min, Rules, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, messages, oneField, valid } from '../support/check';

enum Tier {
  Free,
  Pro,
}
enum Color {
  Red = 'red',
}
class Role extends BackedEnum<string> {
  static readonly Admin = new Role('admin');
}
class A {
  @Field(String) city!: string;
}
const oslo = Object.assign(new A(), { city: 'Oslo' });

describe.each([
  ['string', String, [['x', 'x']], [5, true, ['x'], {}]],
  ['number', Number, [[1.5, 1.5]], ['5', true, Infinity, NaN]],
  ['int', t.int, [[-3, -3]], ['5', 1.5, 2 ** 53]],
  ['boolean', Boolean, [[true, true]], ['true', 1]],
  [
    'bigint',
    BigInt,
    [
      ['9007199254740993', 9007199254740993n],
      [5, 5n],
    ],
    [2 ** 53, 1.5, '0x1f', '1'.repeat(5000), true],
  ],
  [
    'date',
    Date,
    [
      ['2024-02-29', new Date('2024-02-29T00:00Z')],
      ['2024-01-15T10:30', new Date('2024-01-15T10:30Z')],
      ['2024-01-15T10:30:00.123456+02:00', new Date('2024-01-15T08:30:00.123Z')],
    ],
    ['2025-02-30', 'room 12', '7', true, 7, '03/04/2025', new Date(NaN)],
  ],
  [
    'literal',
    t.literal('asc', 1, true),
    [
      ['asc', 'asc'],
      [1, 1],
      [true, true],
    ],
    ['up', '1', false],
  ],
  [
    'numeric enum',
    Tier,
    [
      [0, Tier.Free],
      [1, Tier.Pro],
    ],
    ['Pro', '1', 2, 'constructor'],
  ],
  [
    'enum by name',
    t.enum(Tier, { by: 'name' }),
    [
      ['Pro', Tier.Pro],
      ['Free', Tier.Free],
    ],
    [1, '1', 'toString'],
  ],
  ['string enum', Color, [['red', Color.Red]], ['Red']],
  [
    'tuple',
    t.tuple(Number, Date),
    [
      [
        [1, '2024-01-01'],
        [1, new Date('2024-01-01')],
      ],
    ],
    [[1], [1, '2024-01-01', 3], { 0: 1 }],
  ],
  ['set', t.set(t.int), [[[1, 2, 1], new Set([1, 2])]], [{}, 1]],
  ['map', t.map(A), [[{ hq: { city: 'Oslo' } }, new Map([['hq', oslo]])]], [[], 'x']],
  ['record', t.record(A), [[{ hq: { city: 'Oslo' } }, { hq: oslo }]], [[], new Date()]],
  ['object', t.object({ min: t.int, max: t.optional(t.int) }), [[{ min: 1, other: 2 }, { min: 1 }]], [[], 3]],
  ['class', A, [[{ city: 'Oslo', extra: 1 }, oslo]], [[], [{ city: 'Oslo' }], 7, 'Oslo']],
  [
    'scalar union',
    t.union(t.int, Date, Boolean),
    [
      [1, 1],
      ['2024-01-01', new Date('2024-01-01')],
      [false, false],
    ],
    ['x', 1.5, []],
  ],
  [
    'a case before plain text',
    t.union(String, Role),
    [
      ['admin', Role.Admin],
      ['other', 'other'],
    ],
    [1],
  ],
  [
    'one or many',
    t.union(A, [A]),
    [
      [{ city: 'Oslo' }, oslo],
      [[{ city: 'Oslo' }], [oslo]],
    ],
    [1],
  ],
])('%s', (_, type, accepted, refused) => {
  const Class = oneField(type);
  test.each(accepted as unknown[][])('reads %o', (input, expected) =>
    expect(valid(Class, { a: input }).a).toStrictEqual(expected),
  );
  test.each(refused.map((value) => [value]))('refuses %o', (input) =>
    expect(failed(Class, { a: input })).toEqual({ a: [expect.any(String)] }),
  );
});

test('reports each bad item under its own path', () => {
  const Class = classWith({ grid: Field([[t.int]]), sites: Field(t.record([A])), pair: Field(t.tuple(String, A)) });
  expect(
    failed(Class, { grid: [[1], [2, 'x', null]], sites: { hq: [{ city: 'x' }, {}] }, pair: [1, { city: 2 }] }),
  ).toEqual({
    'grid.1.1': ['integer'],
    'grid.1.2': ['integer'],
    'sites.hq.1.city': ['required'],
    'pair.0': ['string'],
    'pair.1.city': ['string'],
  });
});

test('hydrates a recursive class', () => {
  class Tree {
    @Field(() => [Tree]) children!: Tree[];
  }
  expect(valid(Tree, { children: [{ children: [] }] }).children[0]).toBeInstanceOf(Tree);
  expect(failed(Tree, { children: [{ children: [{}] }] })).toEqual({ 'children.0.children.0.children': ['present'] });
});

test('walks a type that contains itself without a class', () => {
  const json = t.union(
    String,
    Number,
    [() => json],
    t.record(() => json),
  );
  expect(valid(oneField(json), { a: { b: [1, ['x']] } }).a).toEqual({ b: [1, ['x']] });
  expect(Object.keys(failed(oneField(json), { a: { b: [1, [true]] } }))).toEqual(['a.b.1.0']);
});

describe('unions of objects', () => {
  class Card {
    @Field(t.literal('card')) kind!: 'card';
    @Field(String) number!: string;
  }
  class Cash {
    @Field(t.literal('cash')) kind!: 'cash';
  }
  const Order = classWith({ pay: Field(t.union(Card, Cash)) });

  test('are told apart by their tag', () => {
    expect(valid(Order, { pay: { kind: 'cash' } }).pay).toBeInstanceOf(Cash);
    expect(failed(Order, { pay: { kind: 'card' } })).toEqual({ 'pay.number': ['required'] });
  });

  test.each([{ kind: 'barter' }, {}, { kind: ['card'] }])('name the allowed tags for %o', (pay) => {
    expect(messages(Order, { pay })).toEqual({ 'pay.kind': ['The pay.kind field must be one of: card, cash.'] });
  });

  test('without a tag, prefer the member that keeps more of the input', () => {
    const Class = oneField(t.union(t.object({ x: t.int }), t.object({ x: t.int, y: t.int })));
    expect(valid(Class, { a: { x: 1, y: 2 } }).a).toEqual({ x: 1, y: 2 });
    expect(valid(Class, { a: { x: 1 } }).a).toEqual({ x: 1 });
    expect(failed(Class, { a: { y: 1 } })).toEqual({ 'a.x': ['required'] });
  });

  test('take dotted rules for the members that have the field', () => {
    const Class = classWith({ pay: Field(t.union(Card, Cash)) }, Rules({ 'pay.number': 'digits:4' }));
    expect(failed(Class, { pay: { kind: 'card', number: '1' } })).toEqual({ 'pay.number': ['digits'] });
    expect(failed(Class, { pay: { kind: 'cash' } })).toEqual({});
  });
});

test('a set is measured after its duplicates are gone', () => {
  expect(failed(classWith({ a: [Min(2), Field(t.set(t.int))] }), { a: [1, 1] })).toEqual({ a: ['min'] });
});

test('a list reports its size and its items together, unless it is too long', () => {
  const Class = classWith({ a: [Min(2), Max(3), Field([t.int])] });
  expect(failed(Class, { a: ['x'] })).toEqual({ a: ['min'], 'a.0': ['integer'] });
  expect(failed(Class, { a: ['x', 'x', 'x', 'x'] })).toEqual({ a: ['max'] });
});

test('`coerce` reads text in JSON, strictly', () => {
  const Class = classWith({ n: Field(t.int), b: Field(Boolean), tier: Field(Tier) });
  expect({ ...valid(Class, { n: '5', b: 'false', tier: '1' }, { coerce: true }) }).toEqual({
    n: 5,
    b: false,
    tier: Tier.Pro,
  });
  expect(Object.keys(failed(Class, { n: '5px', b: 'maybe', tier: 'Pro' }, { coerce: true }))).toEqual([
    'n',
    'b',
    'tier',
  ]);
});

test("`unknownKeys: 'reject'` reports undeclared keys at every level, but not a confirmation", () => {
  const Class = classWith({ a: Field(A), pin: Field(String) }, Rules({ pin: 'confirmed' }));
  const input = { a: { city: 'x', zip: 1 }, pin: '1', pin_confirmation: '1', admin: true };
  expect(failed(Class, input, { unknownKeys: 'reject' })).toEqual({ 'a.zip': ['unknown_key'], admin: ['unknown_key'] });
});

test('shares nothing with the input', () => {
  const input = { a: { list: [1] } };
  valid(oneField(t.unknown), input).a.list.push(2);
  expect(input).toEqual({ a: { list: [1] } });
});
