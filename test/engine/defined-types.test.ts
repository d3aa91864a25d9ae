import Decimal from 'decimal.js';
import { Clean, DoesntStartWith, defineRule, defineType, Field, In, NotIn, Rule, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed } from '../support/check';

defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toString() });

const failures = (type, decorators, a) => failed(classWith({ a: [...decorators, Field(type)] }), { a }).a ?? [];

test('another spelling does not get past a rule that forbids a value', () => {
  expect(failures(URL, [NotIn('https://b.co/')], 'https://B.co')).toEqual(['not_in']);
  expect(failures(URL, [DoesntStartWith('https://b.co/')], 'HTTPS://b.co:443/x')).toEqual(['doesnt_start_with']);
  expect(failures(Decimal, [NotIn('0')], '0.0')).toEqual(['not_in']);
  expect(failures(Decimal, [NotIn('0.0')], '0.0')).toEqual(['not_in']);
  expect(failures(Decimal, [NotIn('0')], '0.1')).toEqual([]);
});

test('a listed value passes in either spelling, and a rule about spelling sees what was sent', () => {
  expect(failures(Decimal, [In('1.5'), Rule('decimal:2')], '1.50')).toEqual([]);
  expect(failures(Decimal, [In('1.5'), Rule('decimal:2')], '1.500')).toEqual(['decimal']);
  expect(failures(Decimal, [In('1.5')], '2')).toEqual(['in']);
});

test('rules see a cleaned value', () => {
  const toOrigin = Clean((url) => new URL(url.origin));
  expect(failures(URL, [toOrigin, NotIn('https://b.co/')], 'https://b.co/x')).toEqual(['not_in']);
  expect(failures(URL, [toOrigin, Rule('max:13|ends_with:.co/')], 'https://b.co/a/long/path')).toEqual([]);
});

test('a custom rule gets the instance, unless it is defined for the wire type', () => {
  expect(failures(URL, [Rule((url) => url.hostname !== 'b.co')], 'https://B.co/x')).toEqual(['custom']);
  const Short = defineRule('short_text', { type: t.string, check: () => (text) => text.length < 4 });
  expect([failures(Decimal, [Short()], '1.0'), failures(Decimal, [Short()], '1.00')]).toEqual([[], ['short_text']]);
});
