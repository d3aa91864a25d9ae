import { AnyOf, Cast, Contains, casts, Field, In, NotIn, Optional, ProhibitedIf, RequiredIf, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';

test('the text of an empty list is empty to a conditional rule', () => {
  const withRule = (rule) => classWith({ on: Field(Boolean), ids: [rule, Optional(), Cast(casts.json([t.int]))] });
  expect(failed(withRule(RequiredIf('on', true)), { on: true, ids: '[]' })).toEqual({ ids: ['required_if'] });
  expect(failed(withRule(RequiredIf('on', true)), { on: true, ids: '[1]' })).toEqual({});
  expect(failed(withRule(ProhibitedIf('on', true)), { on: true, ids: '[]' })).toEqual({});
});

test('separated values are the members of a list', () => {
  const roles = (rule, text) =>
    failed(
      classWith({ roles: [rule, Cast(casts.collection(String, { separator: ',' }))] }),
      { roles: text },
      { from: 'query' },
    );
  expect(roles(NotIn('admin'), 'x,admin')).toEqual({ roles: ['not_in'] });
  expect(roles(In('a', 'b'), 'a,b')).toEqual({});
  expect(roles(Contains('a'), 'a,b')).toEqual({});
});

test('the option trim acts before the rules of a cast field', () => {
  const Class = classWith({ nick: [NotIn('admin'), Cast({ in: (text) => text }), Field(String)] });
  expect(failed(Class, { nick: 'admin ' }, { trim: true })).toEqual({ nick: ['not_in'] });
});

test('an object with no key is there, with a cast as without one', () => {
  expect(valid(classWith({ a: Cast(casts.json(t.object({ c: t.optional(String) }))) }), { a: {} }).a).toEqual({});
});

test('what is split from text in JSON is read as text, and a list in JSON is not', () => {
  const Class = classWith({ ids: Cast(casts.collection(t.int, { separator: ',' })) });
  expect(valid(Class, { ids: '10,20' }).ids).toEqual([10, 20]);
  expect(failed(Class, { ids: ['10'] })).toEqual({ 'ids.0': ['integer'] });
});

test("a size inside any_of is that of the cast's result", () => {
  const Class = classWith({ a: [AnyOf(['max:10', 'size:50']), Cast({ in: Number }), Field(t.number)] });
  expect(['5000', '50', '7'].map((a) => failed(Class, { a }))).toEqual([{ a: ['any_of'] }, {}, {}]);
});
