import { t } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, oneField } from '../support/check';

test('a step beyond 2^53 is exact', () => {
  const Class = oneField(t.bigint, 'multiple_of:9007199254740993');
  expect(failed(Class, { a: '18014398509481986' })).toEqual({});
  expect(failed(Class, { a: '18014398509481984' })).toEqual({ a: ['multiple_of'] });
});
