import { After, Cast, Different, Field, Gte, InArray, Lte, Max, Optional, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, valid } from '../support/check';

test('a default obeys a rule that names a field which was sent', () => {
  class Range {
    @Field(t.int) min = 0;
    @Gte('min') @Field(t.int) max = 20;
  }
  expect(failed(Range, { min: 50 })).toEqual({ max: ['gte'] });
  expect(failed(Range, { min: '50' }, { from: 'query' })).toEqual({ max: ['gte'] });
  expect(valid(Range, { min: 5 })).toMatchObject({ min: 5, max: 20 });
  expect(failed(Range, { min: 'x' })).toEqual({ min: ['integer'] });
});

test("defaults that the client has not touched are the programmer's own choice", () => {
  class Odd {
    @Field(t.int) min = 50;
    @Gte('min') @Max(5) @Field(t.int) max = 20;
    @Lte('min') @Field(t.nullable(t.int)) other = null;
  }
  expect(failed(Odd, {})).toEqual({});
  expect(failed(Odd, { min: 1 })).toEqual({});
});

test('dates, lists, nested classes and casts are compared too', () => {
  class Part {
    @Different('$.name') @Field(String) name = 'main';
  }
  class Plan {
    @Optional() @Field(String) name?: string;
    @Optional() @Field(Part) part?: Part;
    @Optional() @Field(Date) from?: Date;
    @After('from') @Field(Date) to = new Date('2030-01-01');
    @Optional() @Field([String]) sizes?: string[];
    @InArray('sizes.*') @Field(String) size = 'M';
    @Optional() @Field(t.int) least?: number;
    @Gte('least') @Cast({ in: Number, schema: { type: 'string' } }) @Field(t.int) most = 3;
  }
  expect(failed(Plan, { name: 'main', part: {}, from: '2031-01-01', sizes: ['S'], least: 4 })).toEqual({
    'part.name': ['different'],
    to: ['after'],
    size: ['in_array'],
    most: ['gte'],
  });
  expect(failed(Plan, { name: 'x', part: {}, from: '2029-01-01', sizes: ['S', 'M'], least: 3 })).toEqual({});
  expect(failed(Plan, { part: {} })).toEqual({});
});
