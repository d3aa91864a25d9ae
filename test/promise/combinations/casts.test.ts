import Decimal from 'decimal.js';
import * as api from 'typed-requests';
import { Cast, Clean, casts, Field, Max, Min, NotIn, Rule, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, messages, valid } from '../../support/check';
import { paths, sendQuery } from '../answers';

describe('rules judge text after it is trimmed or cleaned', () => {
  const trimmed = (rule) => classWith({ nick: [Cast(casts.trim()), rule, Field(String)] });

  test('so padding gets nothing past them', () => {
    expect(failed(trimmed(NotIn('admin')), { nick: 'admin ' })).toEqual({ nick: ['not_in'] });
    expect(failed(trimmed(Min(3)), { nick: ' a ' })).toEqual({ nick: ['min'] });
    expect(failed(trimmed(api.DoesntStartWith('/')), { nick: '\t/etc' })).toEqual({ nick: ['doesnt_start_with'] });
    expect(paths(trimmed(Rule((value) => value !== 'admin')), { nick: '\nadmin' }, { from: 'form' })).toEqual(['nick']);
  });

  test('and does not fail them', () => {
    expect(valid(trimmed(api.Email()), { nick: ' a@example.com ' }).nick).toBe('a@example.com');
    expect(valid(trimmed(Max(2)), { nick: ' ab ' }).nick).toBe('ab');
  });

  test('a look-up gets the trimmed text', async () => {
    const lookup = async ({ values }) => values.map((value) => value === 'admin');
    const result = await api.safeParse(trimmed(api.Unique('users', 'nick')), { nick: 'admin ' }, { lookup });
    expect(result.error?.issues.map(({ rule }) => rule)).toEqual(['unique']);
  });

  test('required text that is cleaned to nothing is missing', () => {
    const Class = classWith({ a: [Clean((text) => text.replace(/\D/g, '')), Field(String)] });
    expect(failed(Class, { a: 'none' })).toEqual({ a: ['required'] });
  });

  test('in each item', () => {
    const lower = Clean((text) => text.toLowerCase(), { each: true });
    const Class = classWith({ a: [lower, NotIn('admin', { each: true }), api.Distinct(), Field([String])] });
    expect(paths(Class, { a: ['x', 'ADMIN'] })).toEqual(['a.1']);
    expect(paths(Class, { a: ['x', 'X'] })).not.toEqual([]);
  });
});

describe('a size rule measures the result of a cast', () => {
  const decimal = (...rules) => classWith({ a: [...rules, Cast({ in: (text) => new Decimal(text) }), Field(Decimal)] });

  test('a decimal object', () => {
    const Class = decimal(Min(1), Max(1000));
    expect(failed(Class, { a: '5000' })).toEqual({ a: ['max'] });
    expect(failed(Class, { a: '-3' })).toEqual({ a: ['min'] });
    expect(failed(Class, { a: '1000.00000000000000000001' })).toEqual({ a: ['max'] });
    expect(paths(Class, { a: 'NaN' })).toEqual(['a']);
    expect(valid(Class, { a: '999.50' }).a).toEqual(new Decimal(999.5));
    expect(messages(Class, { a: '5000' }).a[0]).not.toMatch(/characters/);
  });

  test.each([
    ['between:1,10', '50', '2.50000000000'],
    ['gt:0', '-1', '0.1'],
    ['lte:2', '3', '1.999'],
    ['size:2', '10', '2.0'],
  ])('%s on a decimal object', (rule, bad, good) => {
    expect([paths(decimal(Rule(rule)), { a: bad }), paths(decimal(Rule(rule)), { a: good })]).toEqual([['a'], []]);
  });

  test('two decimal objects', () => {
    const cast = () => [Cast({ in: (text) => new Decimal(text) }), Field(Decimal)];
    const Class = classWith({ low: cast(), high: [api.Gte('low'), ...cast()] });
    expect([paths(Class, { low: '9', high: '1.5' }), paths(Class, { low: '1.5', high: '9' })]).toEqual([['high'], []]);
  });

  test('a number and a bigint', () => {
    const Cents = classWith({ a: [Max(1000), Cast({ in: (text) => Math.round(text * 100) }), Field(t.int)] });
    expect([paths(Cents, { a: '10.01' }), paths(Cents, { a: '10.00' })]).toEqual([['a'], []]);
    expect(paths(classWith({ a: [Min(1), Cast({ in: BigInt }), Field(BigInt)] }), { a: '-7' })).toEqual(['a']);
  });

  test('a list from separated text', async () => {
    const ids = (rule) => classWith({ ids: [rule, Cast(casts.collection(t.int, { separator: ',' }))] });
    expect((await sendQuery(ids(Max(3)), 'ids=10,20')).data).toEqual({ ids: [10, 20] });
    expect((await sendQuery(ids(Max(3)), 'ids=1,2,3,4')).errors).toEqual({ ids: [expect.stringContaining('3 items')] });
    expect((await sendQuery(ids(Min(2)), 'ids=100')).paths).toEqual(['ids']);
    expect((await sendQuery(ids(Max(15, { each: true })), 'ids=10,20')).paths).toEqual(['ids.1']);
  });

  test('a list from JSON text, and from @Split', async () => {
    const Json = classWith({ a: [Max(2), Cast(casts.json()), Field([t.int])] });
    expect([paths(Json, { a: '[10, 20]' }), paths(Json, { a: '[1,2,3]' })]).toEqual([[], ['a']]);
    const Split = classWith({ ids: [Max(3), api.Split(','), Field([t.int])] });
    expect((await sendQuery(Split, 'ids=10,20')).data).toEqual({ ids: [10, 20] });
  });

  test('any other result is measured as it was sent', () => {
    const Class = classWith({ a: [Max(20), Cast({ in: (text) => new URL(text) }), Field(URL)] });
    expect([paths(Class, { a: 'https://a.example' }), paths(Class, { a: 'https://a.example/long' })]).toEqual([
      [],
      ['a'],
    ]);
  });
});

describe('a date rule judges the date that a cast reads', () => {
  const born = (rule, format = 'd/m/Y') => classWith({ a: [Cast(casts.date(format)), rule, Field(Date)] });

  test('against a moment', () => {
    expect(valid(born(api.Before('today')), { a: '21/02/1933' }).a).toEqual(new Date('1933-02-21'));
    expect(failed(born(api.Before('today')), { a: '21/02/2933' })).toEqual({ a: ['before'] });
    expect(paths(born(api.Before('today')), { a: '31/02/1933' })).toEqual(['a']);
    expect(paths(born(api.DateEquals('2024-03-02')), { a: '02/03/2024' })).toEqual([]);
  });

  test('where the text would also be another date in ISO 8601', () => {
    expect(paths(born(api.Before('2024-06-01'), 'Y-d-m'), { a: '2024-01-12' })).toEqual(['a']);
  });

  test('against another such field, and after a cast of its own', () => {
    const seconds = () => [Cast({ in: (value) => new Date(value * 1000) }), Field(Date)];
    const Class = classWith({ start: seconds(), end: [api.After('start'), ...seconds()] });
    expect([paths(Class, { start: 5, end: 9 }), paths(Class, { start: 9, end: 5 })]).toEqual([[], ['end']]);
  });
});
