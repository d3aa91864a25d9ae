import { defineType, t } from 'typed-requests';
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

test('a member that is over maxItems still claims its keys', () => {
  const Class = oneField(t.union(t.object({ id: t.int }), t.record(t.int)));
  expect(failed(Class, { a: { id: 1, x: 2, y: 3 } }, { maxItems: 2 })).toEqual({ a: ['max_items'] });
  const Nested = oneField(t.union(t.object({ b: t.object({ id: t.int }) }), t.object({ b: t.record(t.int) })));
  expect(failed(Nested, { a: { b: { id: 1, x: 2, y: 3 } } }, { maxItems: 2 })).toEqual({ 'a.b': ['max_items'] });
});

test('a defined type declares the keys of its wire type', () => {
  class Span {
    constructor(readonly wire: object) {}
  }
  defineType(Span, {
    wire: t.object({ from: t.optional(t.int) }),
    in: (wire) => new Span(wire),
    out: (span) => span.wire,
  });
  const count = t.object({ count: t.optional(t.int) });
  for (const Class of [oneField(t.union(Span, count)), oneField(t.union(count, Span))]) {
    expect(valid(Class, { a: { count: 1 } }).a).toStrictEqual({ count: 1 });
    expect(valid(Class, { a: { from: 1 } }).a).toStrictEqual(new Span({ from: 1 }));
    expect(Object.values(failed(Class, { a: { from: 1, count: 1 } }))).toEqual([['prohibits']]);
  }
});

test('in a form, a list at any depth does not take the object that another member declares', () => {
  const item = t.object({ count: t.optional(t.int) });
  for (const list of [t.array(item), t.array(t.array(item)), t.set(item), t.tuple([item])]) {
    const Class = oneField(t.union(list, t.object({ id: t.int })));
    expect(valid(Class, { 'a[id]': '1' }, { from: 'form' }).a).toEqual({ id: 1 });
  }
});
