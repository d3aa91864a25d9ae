import { Data, Field, Max, RequiredIf, rulesOf, safeParseSync, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, messages, valid } from '../support/check';

const Item = classWith({ sku: [Max(3), Field(String)], unitPrice: Field(t.int, { optional: true }) });
const Mail = classWith({ kind: Field(t.literal('mail')), to: Field(String) });
const Sms = classWith({
  kind: Field(t.literal('sms')),
  number: [RequiredIf('kind', 'sms'), Field(String, { optional: true })],
});

test('a list is checked item by item, under paths that start at the index', () => {
  expect(valid([Item], [{ sku: 'a', unit_price: 2 }], { naming: 'snake_case' })).toEqual([
    Object.assign(new Item(), { sku: 'a', unitPrice: 2 }),
  ]);
  expect(failed([Item], [{ sku: 'a' }, { sku: 'long' }])).toEqual({ '1.sku': ['max'] });
  expect(rulesOf([Item])).toEqual({
    '*.sku': ['required', 'string', 'max:3'],
    '*.unitPrice': ['sometimes', 'integer'],
  });
});

test.each([[{}], [undefined], [null], ['[]']])('%j is no list', (input) => {
  expect(messages([Item], input)).toEqual({ '': ['The input must be a list.'] });
});

test('a union is told apart by its tag', () => {
  const Notice = t.union(Mail, Sms);
  expect(valid(Notice, { kind: 'mail', to: 'a' })).toBeInstanceOf(Mail);
  expect(failed(Notice, { kind: 'sms' })).toEqual({ number: ['required_if'] });
  expect(failed(Notice, { kind: 'fax' })).toEqual({ kind: ['in'] });
  expect(failed(Notice, [])).toEqual({ '': ['input'] });
});

test('a scalar, a record and an optional type are roots too', () => {
  expect(valid(t.int, '7', { from: 'params' })).toBe(7);
  expect(messages(t.int, 'x')).toEqual({ '': ['The input field must be an integer.'] });
  expect(failed(t.record(Item), { a: {} })).toEqual({ 'a.sku': ['required'] });
  expect(safeParseSync(t.optional(Item), undefined)).toEqual({ success: true, data: undefined });
  expect(valid(t.nullable(Item), null)).toBeNull();
});

test('a copy of an instance that is nested far past the default limit comes back whole', () => {
  class Link extends Data {
    @Field(() => t.union(Link, String)) next!: Link | string;
  }
  let input: unknown = 'end';
  for (let depth = 0; depth < 500; depth++) input = { next: input };
  const copy = Link.from(input, { maxDepth: 1000 }).clone();
  let links = 0;
  for (let link: unknown = copy; link instanceof Link; link = link.next) links++;
  expect(links).toBe(500);
});
