import { DefinitionError, Field, Max, Split, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, messages, valid } from '../support/check';

const QUERY = { from: 'query' } as const;
const Ids = classWith({ ids: [Split(','), Max(3), Field([t.int])] });

test.each([
  [{ ids: '10, 20' }, [10, 20]],
  [{ ids: ['1,2', '3'] }, [1, 2, 3]],
  [{ 'ids[0]': '1,2', 'ids[1]': '3' }, [1, 2, 3]],
  [{ ids: '[1,2]' }, [1, 2]],
  [{ ids: '1,,2,' }, [1, 2]],
  [{}, []],
])('@Split reads %j', (input, ids) => {
  expect(valid(Ids, input, QUERY).ids).toEqual(ids);
});

test('@Split leaves a list its rules, and JSON as it is', () => {
  expect(failed(Ids, { ids: '1,2,3,4' }, QUERY)).toEqual({ ids: ['max'] });
  expect(failed(Ids, { ids: '1,x' }, QUERY)).toEqual({ 'ids.1': ['integer'] });
  expect(failed(Ids, { ids: '1,2' })).toEqual({ ids: ['array'] });
});

test('@Split splits only the outer list, also of a union', () => {
  expect(valid(classWith({ a: [Split('|'), Field([[String]])] }), { a: 'x|y' }, QUERY).a).toEqual([['x'], ['y']]);
  expect(
    valid(classWith({ a: [Split(','), Field(t.union(t.literal('all'), [t.int]))] }), { a: '1,2' }, QUERY).a,
  ).toEqual([1, 2]);
  expect(() => valid(classWith({ a: [Split(','), Field(String)] }), {})).toThrow(DefinitionError);
});

test('without @Split, a comma is answered with how a list is sent', () => {
  expect(messages(classWith({ ids: Field([t.int]) }), { ids: '1,2' }, QUERY)['ids.0'][0]).toMatch(/repeat its key/);
});

test('a tuple with an index left out is refused, not shifted', () => {
  const Point = classWith({ at: Field(t.tuple(t.int, t.optional(t.int))) });
  expect(failed(Point, { 'at[1]': '5' }, QUERY)).toEqual({ at: ['tuple'] });
});

test('an object in text is a record, not a list of one, unless its keys are indexes', () => {
  const Class = classWith({ meta: Field(t.json) });
  expect(valid(Class, { 'meta[a][b]': 'c', 'meta[d][0]': 'e' }, QUERY).meta).toEqual({ a: { b: 'c' }, d: ['e'] });
  expect(valid(Class, { 'meta[2024]': 'x' }, QUERY).meta).toEqual({ 2024: 'x' });
});
