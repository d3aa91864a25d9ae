import { t, validateBody } from 'typed-requests';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failed, oneField, valid } from '../support/check';

test.each([[null], [false], [1.5], [''], [[]], [{ a: [1, { b: null }] }]])('t.json takes %j', (a) => {
  expect(valid(oneField(t.json), { a }).a).toEqual(a);
});

test('t.json refuses what JSON cannot hold', () => {
  expect(failed(oneField(t.json), { a: [() => {}] })).not.toEqual({});
});

test.each([
  [t.template('usr_', t.string), 'usr_1', 'org_1'],
  [t.template(Number, 'x', t.int), '1.5x2', '1x2.5'],
  [t.pattern(/^[a-z]+$/gi), 'Ab', 'a1'],
  [t.record(t.int, { key: t.literal('a', 'b') }), { a: 1 }, { c: 1 }],
  [t.object({ id: t.optional(String) }, { rest: t.int }), { id: 'a', b: 1 }, { b: 'a' }],
])('a form takes what its type says, each time (%#)', (type, good, bad) => {
  const Class = oneField(type);
  expect([valid(Class, { a: good }).a, valid(Class, { a: good }).a]).toEqual([good, good]);
  expect(failed(Class, { a: bad })).not.toEqual({});
});

test("a map's keys are converted, and a key must be something that text can be", () => {
  expect(valid(oneField(t.map(String, { key: t.int })), { a: { 1: 'a' } }).a).toEqual(new Map([[1, 'a']]));
  for (const type of [
    t.map(String, { key: [String] }),
    t.record(String, { key: Date }),
    t.map(String, { key: t.nullable(String) }),
  ])
    expect(() => validateBody(oneField(type))).toThrow(/^Subject\.a: .*key/);
});

test('Date is a date under fake timers too', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(valid(oneField(Date), { a: '2024-01-01' }).a.toISOString()).toBe('2024-01-01T00:00:00.000Z');
});

test('a template takes only text and the types that TypeScript allows in one', () => {
  expect(() => validateBody(oneField(t.template('a', t.date as never)))).toThrow(/Subject\.a: .*t\.pattern/);
});
