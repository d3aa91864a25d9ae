import { Cast, casts, Field, NotIn, Rule, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, valid } from '../../support/check';
import { optional, paths, sendQuery } from '../answers';

describe('a rule about a list judges the list that a cast gives', () => {
  const roles = (rule) => classWith({ roles: [Cast(casts.collection(String, { separator: ',' })), Rule(rule)] });

  test.each([
    ['not_in:admin', 'x,admin', 'x,y'],
    ['in:a,b', 'a,c', 'a,b'],
    ['contains:a', 'b,c', 'a,b'],
    ['doesnt_contain:a', 'a,b', 'b,c'],
    ['distinct', 'a,a', 'a,b'],
    ['required', ',', 'a'],
  ])('%s', async (rule, bad, good) => {
    expect((await sendQuery(roles(rule), `roles=${bad}`)).status).toBe(422);
    expect((await sendQuery(roles(rule), `roles=${good}`)).status).toBe(200);
  });

  test.each([
    ['required_if:on,true', ['ids']],
    ['required_with:on', ['ids']],
    ['filled', ['ids']],
    ['prohibited_if:on,true', []],
  ])('%s, where JSON text holds an empty one', (rule, expected) => {
    const Class = classWith({ on: Field(Boolean), ids: [Rule(rule), Cast(casts.json()), optional([t.int])] });
    expect(paths(Class, { on: true, ids: '[]' })).toEqual(expected);
  });
});

test('an object with no keys is there, with a cast as without', () => {
  const Class = classWith({ a: [Cast(casts.json()), Field(t.object({ b: t.optional(String) }))] });
  expect([valid(Class, { a: {} }).a, valid(Class, { a: '{}' }).a]).toEqual([{}, {}]);
});

test('the option trim comes before the rules of a cast field', () => {
  const Class = classWith({ nick: [Cast({ in: String }), NotIn('admin'), Field(String)] });
  expect(paths(Class, { nick: 'admin ' }, { trim: true })).toEqual(['nick']);
});
