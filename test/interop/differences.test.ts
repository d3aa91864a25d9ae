import 'typed-requests';
import { Expose, Type } from 'class-transformer';
import { Allow, IsBoolean, IsOptional, IsString, MinDate, ValidateBy } from 'class-validator';
import { Cast, casts, Field } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed } from '../support/check';
import { ours, pair } from '../support/pair';

const verdictOf = ({ data }: any) => data ?? 'fails';
const setsSibling = { validate: (_, { object }) => Boolean(Object.assign(object, { b: 'set' })) };
const inGroup = { groups: ['admin'] };

// The rows of the table in docs/class-validator.md that the drawn classes do not reach.
test.each([
  ['a field with @Type is absent', [Allow(), Type(() => Number)], {}, {}, 'fails'],
  ['@Field makes a field optional', [IsString(), Field(String, { optional: true })], {}, 'fails', {}],
  ['@Type(() => Object) gets no object', [Allow(), Type(() => Object)], { a: 1 }, { a: 1 }, 'fails'],
  ['`each` on one value gets a list', [IsString({ each: true }), Field(String)], { a: [] }, { a: [] }, 'fails'],
  ["only class-transformer's decorators", [Type(() => Number)], { a: 1 }, {}, { a: 1 }],
  [
    'a constraint changes the object',
    [ValidateBy({ name: 'sets', validator: setsSibling as any })],
    { a: 1 },
    { a: 1, b: 'set' },
    { a: 1 },
  ],
])('%s', (_, a, input, theirs, here) => {
  const Class = classWith({ a, b: IsOptional() });
  expect([pair(Class, input), ours(Class, input)].map(verdictOf)).toEqual([theirs, here]);
});

test('a field outside the groups is kept, unless @Expose has the groups too', () => {
  const b = IsOptional({ always: true });
  const given = (Class, run) => run(Class, { a: true }, { groups: ['user'] }).data;
  const Open = classWith({ a: IsBoolean(inGroup), b });
  expect([given(Open, pair), given(Open, ours)]).toEqual([{}, { a: true }]);
  const Closed = classWith({ a: [Expose(inGroup), IsBoolean(inGroup)], b });
  expect(given(Closed, ours)).toEqual({});
  expect(ours(Closed, { a: true }, inGroup).data).toEqual({ a: true });
});

test('@MinDate judges the date that a cast gives', () => {
  const Class = classWith({ a: [Field(Date), Cast(casts.date('d.m.Y')), MinDate(new Date('2024-01-01'))] });
  expect(failed(Class, { a: '02.01.2024' })).toEqual({});
  expect(failed(Class, { a: '02.01.2023' })).toEqual({ a: ['minDate'] });
});
