import { Field, Rules, rulesOf, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, oneField, valid } from '../support/check';

test("a map's keys are converted, and two spellings of one key are refused", () => {
  const Class = oneField(t.map(String, { key: t.int }));
  expect(valid(Class, { a: { 1: 'x', '-2': 'y' } }).a).toEqual(
    new Map([
      [1, 'x'],
      [-2, 'y'],
    ]),
  );
  expect(failed(Class, { a: { one: 'x' } })).toEqual({ 'a.one': ['key'] });
  expect(failed(Class, { a: { 1: 'x', '01': 'y' } })).toEqual({ 'a.01': ['distinct'] });
});

test('a wrong key is refused also where its value is null', () => {
  expect(failed(oneField(t.record(t.nullable(t.int), { key: t.pattern(/^s_/) })), { a: { x: null } })).toEqual({
    'a.x': ['key'],
  });
});

test("an index signature's keys are checked, and cannot stand in for a renamed field", () => {
  const Class = oneField(t.object({ userId: t.int }, { rest: t.boolean }));
  const options = { naming: 'snake_case' } as const;
  expect(valid(Class, { a: { user_id: 1, isNew: true, constructor: false } }, options).a).toEqual({
    userId: 1,
    isNew: true,
    constructor: false,
  });
  expect(failed(Class, { a: { user_id: 1, isNew: 1, userId: true } }, options)).toEqual({
    'a.isNew': ['boolean'],
    'a.userId': ['unknown_key'],
  });
  expect(rulesOf(Class)['a.*']).toEqual(['boolean']);
});

test('a rule for one key of a record judges the value in its type', () => {
  const Class = classWith({ scores: Field(t.record(t.int)) }, Rules({ 'scores.maths': 'required|max:10' }));
  expect(failed(Class, { 'scores[maths]': '99' }, { from: 'form' })).toEqual({ 'scores.maths': ['max'] });
  expect(failed(Class, { scores: {} })).toEqual({ 'scores.maths': ['required'] });
});

test('an exclude rule drops a key that no type declares', () => {
  const Class = classWith(
    { meta: Field(t.unknown) },
    Rules({ 'meta.secret': 'exclude', 'meta.list.*': 'exclude_if:meta.mode,none' }),
  );
  const input = { meta: { secret: 1, mode: 'none', list: [1, 2] } };
  expect(valid(Class, input).meta).toEqual({ mode: 'none', list: [] });
  expect(input.meta).toEqual({ secret: 1, mode: 'none', list: [1, 2] });
});

test('distinct compares the items of a record, of a union and of a value with no type', () => {
  expect(failed(oneField(t.unknown, 'distinct'), { a: [1, 1] })).toEqual({ a: ['distinct'] });
  expect(failed(oneField(t.union(String, [t.int]), 'distinct'), { a: [1, 1] })).toEqual({ a: ['distinct'] });
  expect(failed(oneField(t.record(t.int), 'distinct'), { a: { x: 1, y: 1 } })).toEqual({ a: ['distinct'] });
  expect(failed(oneField(t.record(t.int), 'distinct'), { a: { x: 1, y: 2 } })).toEqual({});
});
