import Decimal from 'decimal.js';
import { Cast, Data, defineType, Field, t, validateBody } from 'typed-requests';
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
  expect(resolveType(type).type).toMatchObject({ kind: 'instance', target: Money, definition: { wire: t.int } });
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
