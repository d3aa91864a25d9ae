import Decimal from 'decimal.js';
import { Cast, Data, defineType, Field, t, toPlain, validateBody } from 'typed-requests';
import { expect, test } from 'vitest';
import { resolveType } from '../../src/model/resolve-type';
import { toFieldType } from '../../src/model/t';
import { classWith, oneField, valid } from '../support/check';

function moneyClass() {
  return class Money {
    constructor(readonly cents: number) {
      cents.toFixed();
    }
  };
}
const inCents = (Money) => ({ wire: t.int, in: (cents) => new Money(cents), out: ({ cents }) => cents });

test('a class gets its definition even where it was used, and refused, before', () => {
  const Money = moneyClass();
  const type = toFieldType(Money);
  expect(() => validateBody(oneField(type))).toThrow(/^Subject\.a: The class Money .*defineType\(Money, /);
  defineType(Money, inCents(Money));
  expect(resolveType(type).type).toMatchObject({ kind: 'instance', target: Money });
  expect(valid(oneField(type), { a: 5 }).a).toEqual(new Money(5));
});

test.each([Decimal, [Decimal], t.union(Decimal, String), t.record(RegExp)])(
  'without a definition, the error names the field and defineType (%#)',
  (type) => {
    expect(() => validateBody(oneField(type))).toThrow(/^Subject\.a: .*defineType/);
  },
);

test.each([
  [undefined, inCents(Object), /needs a class/],
  [Date, inCents(Date), /defineType\(Date\): .*@Cast/],
  [class Own extends Data {}, inCents(Data), /defineType\(Own\): .*@Cast/],
  [Map, inCents(Map), /defineType\(Map\)/],
  [Decimal, { wire: t.string, in: Decimal }, /`in` and `out`/],
  [Decimal, { ...inCents(Decimal), wire: Decimal }, /cannot be the class itself/],
])('a definition that cannot work is refused (%#)', (target: any, definition: any, message) => {
  expect(() => defineType(target, definition)).toThrow(message);
});

test("the error offers `unknownKeys: 'keep'` only for a class where that works", () => {
  class Loose {
    name?: string;
  }
  expect(() => validateBody(oneField(Loose))).toThrow(/unknownKeys: 'keep'/);
  expect(valid(oneField(Loose), { a: { name: 'a' } }, { unknownKeys: 'keep' }).a).toBeInstanceOf(Loose);
  expect(() => validateBody(oneField(Decimal), { unknownKeys: 'keep' })).toThrow(/defineType\(Decimal, [^.]*\.$/);
});

test("a field's own cast comes before the definition of its class", () => {
  const Link = classWith({ a: [Cast({ in: (path) => new URL(path, 'https://example.com') }), Field(URL)] });
  expect(valid(Link, { a: '/home' }).a.href).toBe('https://example.com/home');
});

const sentAs = (wire) => ({ wire, in: (value) => value, out: (value) => value });

test.each<any>([
  ['a function', (Money) => () => Money],
  ['a union', (Money) => t.union(t.int, Money)],
  ['null', (Money) => t.nullable(Money)],
  ['another defined class', (_Money, Price) => Price],
])('a `wire` that leads back to its class through %s is refused', (_, wireOf) => {
  const [Money, Price] = [moneyClass(), moneyClass()];
  defineType(Money, sentAs(wireOf(Money, Price)));
  defineType(Price, sentAs(Money));
  expect(() => validateBody(oneField(Money))).toThrow(/defineType\(Money\): .*lead back/);
});

test('a `wire` may hold its class in a list', () => {
  class Tree {
    constructor(readonly branches: Tree[]) {}
  }
  defineType(Tree, { wire: [Tree], in: (branches) => new Tree(branches), out: ({ branches }) => branches });
  const data = valid(oneField(Tree), { a: [[], [[]]] });
  expect(data.a.branches[1].branches[0]).toStrictEqual(new Tree([]));
  expect(toPlain(data)).toEqual({ a: [[], [[]]] });
});
