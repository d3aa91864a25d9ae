import {
  Cast,
  Clean,
  casts,
  Data,
  DefinitionError,
  Distinct,
  Email,
  Field,
  Max,
  NotIn,
  Optional,
  Regex,
  Required,
  RequiredIf,
  Rule,
  t,
  Unique,
} from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { classWith, failed, failedAsync, valid } from '../support/check';

const lower = (text) => text.toLowerCase();

describe('a scalar', () => {
  test('is cleaned before its own rules, a look-up, and the rules of its siblings', async () => {
    const lookup = async ({ values }) => values.map((value) => value === 'ann@example.com');
    const SignUp = classWith({ mail: [Clean(lower), Email(), Unique('users')] });
    expect(await failedAsync(SignUp, { mail: 'Ann@Example.com' }, { lookup })).toEqual({ mail: ['unique'] });

    const Pay = classWith({
      number: [RequiredIf('kind', 'card'), Field(String, { optional: true })],
      kind: [Clean(lower), Field(String)],
    });
    expect(failed(Pay, { kind: 'CARD' })).toEqual({ number: ['required_if'] });
    expect({ ...valid(Pay, { kind: 'CASH' }) }).toEqual({ kind: 'cash' });
  });

  test('is only given once it has its type, and never as null', () => {
    const clean = vi.fn(Math.abs);
    const Class = classWith({ a: [Clean(clean), Field(t.int, { nullable: true })] });
    expect(valid(Class, { a: '-3' }, { from: 'query' }).a).toBe(3);
    expect(failed(Class, { a: '-3' })).toEqual({ a: ['integer'] });
    expect(valid(Class, { a: null }).a).toBeNull();
    expect(clean.mock.calls).toEqual([[-3]]);
  });

  test('goes through the cleaners in the order written, then the rules, then the cast', () => {
    const Class = classWith({
      a: [
        Clean((text) => `${text}1`),
        Clean((text) => `${text}2`),
        Regex(/12$/),
        Cast({ in: (text) => `${text}3` }),
        Field(String),
      ],
    });
    expect(valid(Class, { a: 'x' }).a).toBe('x123');
  });

  test('must keep its type, and may become absent', () => {
    expect(failed(classWith({ a: [Clean((n) => n / 2), Field(t.int)] }), { a: 3 })).toEqual({ a: ['integer'] });
    expect(failed(classWith({ a: [Clean(() => ''), Field(String)] }), { a: 'x' })).toEqual({ a: ['required'] });
    expect(failed(classWith({ a: [Clean(decodeURI), Field(String)] }), { a: '%' })).toEqual({ a: ['cast'] });
    expect(
      Object.keys(valid(classWith({ a: [Clean((text) => text || undefined), Optional(), Field(String)] }), { a: '' })),
    ).toEqual([]);
  });

  test('that a cast makes is cleaned after it, before its size is measured', () => {
    const Class = classWith({ a: [Cast({ in: Number }), Clean(Math.floor), Max(5), Field(t.number)] });
    expect(valid(Class, { a: '5.9' }).a).toBe(5);
  });

  test('is not cleaned again in a copy', () => {
    class Note extends Data {
      @Clean((text) => `${text}!`) @Field(String) text!: string;
    }
    expect(Note.from({ text: 'a' }).clone().text).toBe('a!');
  });
});

describe('a collection', () => {
  test('has each item cleaned before the items are compared', () => {
    const Class = classWith({
      tags: [Clean(lower, { each: true }), Distinct(), NotIn('admin', { each: true }), Field([String])],
    });
    expect(failed(Class, { tags: ['A', 'a', 'Admin'] })).toEqual({
      'tags.0': ['distinct'],
      'tags.1': ['distinct'],
      'tags.2': ['not_in'],
    });
  });

  test('is cleaned as a whole before it is counted, and before its items are judged', () => {
    const positive = (ids) => [...new Set(ids)].filter((id: any) => id > 0);
    const Class = classWith({
      ids: [Clean(positive), Required(), Max(2), Rule('min:1|max:9', { each: true }), Field([t.int])],
    });
    expect(valid(Class, { ids: ['1', '1', '0', '2'] }, { from: 'form' }).ids).toEqual([1, 2]);
    expect(failed(Class, { ids: [0] })).toEqual({ ids: ['required'] });
    expect(failed(Class, { ids: [10] })).toEqual({ 'ids.0': ['max'] });
    expect(failed(Class, { ids: [1, 'x'] })).toEqual({ 'ids.1': ['integer'] });
  });

  test('of objects keeps the rules of the cast fields inside it', async () => {
    const lookup = async ({ values }) => values.map((value) => value === '01/01/2020');
    const Slot = classWith({ day: [Regex(/^0/), Unique('slots'), Cast(casts.date('d/m/Y'))] });
    const Class = classWith({ slots: [Clean((slots) => slots.toSorted((a, b) => a.day - b.day)), Field([Slot])] });
    const failures = (...days) => failedAsync(Class, { slots: days.map((day) => ({ day })) }, { lookup });
    expect(await failures('11/01/2020')).toEqual({ 'slots.0.day': ['regex'] });
    expect(await failures('01/01/2020')).toEqual({ 'slots.0.day': ['unique'] });
    expect(await failures('03/01/2020', '02/01/2020')).toEqual({});
  });
});

test('`each` on a field without items is a mistake', () => {
  expect(() => valid(classWith({ a: [Clean(lower, { each: true }), Field(String)] }), {})).toThrow(DefinitionError);
});

test('what a cleaner gives is held to the limits', () => {
  const Class = classWith({ meta: [Clean((text) => JSON.parse(text)), Field(t.unknown)] });
  expect(failed(Class, { meta: '['.repeat(100) + ']'.repeat(100) })).toEqual({ meta: ['max_depth'] });
});
