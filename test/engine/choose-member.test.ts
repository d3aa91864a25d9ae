import { t } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, messages, oneField, valid } from '../support/check';

test("in a form, an object whose keys only a list's items declare is that list", () => {
  const Class = oneField(t.union(t.object({ id: t.optional(t.int) }), [t.object({ count: t.int })]));
  expect(valid(Class, { 'a[count]': '1' }, { from: 'form' }).a).toEqual([{ count: 1 }]);
  expect(failed(Class, { 'a[count]': 'x' }, { from: 'form' })).toEqual({ 'a.0.count': ['integer'] });
});

test('members that each lack a key of their own are answered with those keys', () => {
  const Class = oneField(t.union(t.object({ id: t.int }), t.object({ mail: String })));
  expect(messages(Class, { a: {} })).toEqual({ a: ['The a field needs one of these keys: id, mail.'] });
});
