import { t, validateBody } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, oneField, valid } from '../support/check';

test.each([[null], [false], [1.5], [''], [[]], [{ a: [1, { b: null }] }]])('t.json takes %j', (a) => {
  expect(valid(oneField(t.json), { a }).a).toEqual(a);
});

test('t.json refuses what JSON cannot hold', () => {
  expect(failed(oneField(t.json), { a: [() => {}] })).not.toEqual({});
});

test('a template takes only text and the types that TypeScript allows in one', () => {
  expect(() => validateBody(oneField(t.template('a', t.date as never)))).toThrow(/Subject\.a: .*t\.pattern/);
});
