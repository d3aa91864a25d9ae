import { defineRule, Field } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, messages } from '../support/check';

test.each([
  (settings) => () => `${settings.message}!`,
  ({ message }) =>
    () =>
      `${message}!`,
  (settings) => {
    const { message } = settings;
    return () => `${message}!`;
  },
])('a check that reads `message` from its argument gets that argument (%#)', (check) => {
  const Loud = defineRule('loud', { check } as any) as any;
  expect(messages(classWith({ a: [Loud({ message: 'No' }), Field(String)] }), { a: 'x' })).toEqual({ a: ['No!'] });
});

test("a check that only mentions another object's `message` leaves the options to the decorator", () => {
  const Prefixed = defineRule('prefixed_or_x', {
    check: (prefix?: string) => (value: any) => value.startsWith(prefix ?? 'x') || new Error('Wrong').message,
  });
  const Class = classWith({ a: [Prefixed({ message: 'No' }), Field(String)] });
  expect([messages(Class, { a: 'x1' }), messages(Class, { a: 'y' })]).toEqual([{}, { a: ['No'] }]);
});
