import { Field, Max, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, messages } from '../support/check';

test(':index and :position are the place of the nearest list item', () => {
  const Line = classWith({ sku: [Max(1, { message: 'Line :position (:index) is wrong.' }), Field(String)] });
  expect(messages([[Line]], [[], [], [{ sku: 'a' }, { sku: 'ab' }]])).toEqual({ '2.1.sku': ['Line 2 (1) is wrong.'] });
});

test('they work in labels and locales, and stay as they are outside a list', () => {
  const Class = classWith({ ids: Field([t.int]), id: Field(t.int) });
  const input = { ids: [1, 'x'], id: 'x' };
  expect(messages(Class, input, { labels: { 'ids.*': 'id number :position' } })['ids.1']).toEqual([
    'The id number 2 field must be an integer.',
  ]);
  expect(messages(Class, input, { locale: 'nl', locales: { nl: { integer: 'Fout bij :position.' } } })).toEqual({
    'ids.1': ['Fout bij 2.'],
    id: ['Fout bij :position.'],
  });
});
