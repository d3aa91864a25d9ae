import { defineType, t, toPlain } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, oneField, valid } from '../support/check';

function boxOf(wire) {
  class Box {
    constructor(readonly content?) {}
  }
  defineType(Box, { wire, in: (content) => new Box(content), out: (box) => box.content });
  return Box;
}

test.each([
  ['unknown', t.unknown],
  ['nullable', t.nullable(t.int)],
])('null becomes an instance where the wire type is %s, unless the type itself is nullable', (_, wire) => {
  const Box = boxOf(wire);
  expect(valid(oneField(t.array(Box)), { a: [null] }).a).toStrictEqual([new Box(null)]);
  expect(valid(oneField(t.array(t.nullable(Box))), { a: [null] }).a).toStrictEqual([null]);
});

test.each([
  ['object', t.object({ n: t.optional(t.int) }), {}],
  ['list', t.array(t.int), []],
  ['record', t.record(t.int), {}],
])('an empty %s is a value of a wire type that takes it', (_, wire, a) => {
  const Class = oneField(boxOf(wire));
  expect(toPlain(valid(Class, { a }))).toEqual({ a });
  for (const input of [{}, { a: null }]) expect(failed(Class, input)).toEqual({ a: ['required'] });
});

test('a written `required` refuses an empty list, as it does without a definition', () => {
  expect(failed(oneField(boxOf(t.array(t.int)), 'required'), { a: [] })).toEqual({ a: ['required'] });
});

test("two spellings of one key are refused, whatever the key's class", () => {
  const Class = oneField(t.map(t.string, { key: boxOf(t.int) }));
  expect(failed(Class, { a: { 1: 'x', '01': 'y' } })).toEqual({ 'a.01': ['distinct'] });
  expect(toPlain(valid(Class, { a: { 1: 'x', 2: 'y' } }))).toEqual({ a: { 1: 'x', 2: 'y' } });
});
