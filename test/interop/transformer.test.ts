import 'typed-requests';
import { plainToInstance, Transform, Type } from 'class-transformer';
import {
  Allow,
  IsArray,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsMongoId,
  IsNotEmpty,
  IsObject,
  IsOptional,
  IsString,
  MinLength,
  registerDecorator,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Field, t, validateBody } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed } from '../support/check';
import { serve } from '../support/http';
import { expectBothGive, expectBothRefuse, ours } from '../support/pair';

const QUERY = { from: 'query' };
const KEEP = { unknownKeys: 'keep' };
const each = true;
const designed = (type) => Reflect.metadata('design:type', type);

class Item {
  @IsString() name!: string;
}
const item = { class: 'Item', name: 'x' };

describe('`each`', () => {
  test.each([
    ['design:type', () => [Type(() => Item), designed(Item)]],
    ['design:type, beside another `each`', () => [IsObject({ each }), Type(() => Item), designed(Item)]],
    ['the declared type', () => [IsNotEmpty({ each }), Type(() => Item), Field(Item)]],
  ])('is on one nested object by %s', (_, decorators) => {
    const Class = classWith({ a: [ValidateNested({ each }), ...decorators()] });
    expectBothGive(Class, { a: { name: 'x' } }, { a: item });
    expectBothRefuse(Class, { a: { name: 1 } });
    expectBothRefuse(Class, { a: 'x' });
  });

  test.each([designed(String), Field(String)])('is on one scalar', (declaration) => {
    const Class = classWith({ a: [MinLength(2, { each }), declaration] });
    expectBothGive(Class, { a: 'xy' }, { a: 'xy' });
    expectBothRefuse(Class, { a: 'x' }, {}, 'each value in a must be longer than or equal to 2 characters');
    expectBothRefuse(Class, {});
  });

  test.each([t.union(t.string, [t.string]), t.unknown])('judges both one value and a list', (type) => {
    const Class = classWith({ a: [IsIn(['x'], { each }), Field(type)] });
    for (const a of ['x', ['x']]) expectBothGive(Class, { a }, { a });
    for (const a of ['y', ['x', 'y']]) expectBothRefuse(Class, { a });
  });

  test('is on a list where @IsArray or a transform makes one, whatever design:type says', () => {
    const Listed = classWith({ a: [IsArray(), ValidateNested({ each }), Type(() => Item), designed(Item)] });
    expectBothGive(Listed, { a: [{ name: 'x' }] }, { a: [item] });
    const Split = classWith({ a: [Transform(({ value }) => value.split(',')), IsString({ each }), designed(String)] });
    expectBothGive(Split, { a: 'x,y' }, { a: ['x', 'y'] }, QUERY);
  });
});

test.each([
  ['one object', {}, 'x'],
  ['a list', { each }, ['x']],
])('@ValidateNested keeps its message for %s', (_, options, a) => {
  const Class = classWith({ a: [ValidateNested({ ...options, message: '$property.shape' }), Type(() => Item)] });
  expectBothRefuse(Class, { a }, {}, 'a.shape');
});

test.each([
  ['@IsArray', () => [IsArray()]],
  ['a list of strings', () => [IsArray(), IsString({ each })]],
  ['an optional list', () => [IsOptional(), IsArray()]],
])('keys in a query are no list for %s', async (_, decorators) => {
  const Class = classWith({ tags: decorators() });
  expectBothRefuse(Class, { tags: { a: '1' } }, QUERY);
  expect((await serve(Class, { options: QUERY }).get('/?tags[a]=1')).status).toBe(422);
});

describe('@Type', () => {
  test.each([1714979289000, 0, -1])('Date takes the instant %d', (a) => {
    const at = new Date(a);
    const date = () => Type(() => Date);
    expectBothGive(classWith({ a: [date(), IsDate()] }), { a }, { a: at });
    expectBothGive(classWith({ a: [date(), IsDate(), Field(Date)] }), { a }, { a: at });
    expectBothGive(classWith({ a: [date(), IsDate({ each })] }), { a: [a] }, { a: [at] });
    expectBothGive(classWith({ a: [date(), Transform(({ value }) => value), IsDate()] }), { a }, { a: at });
  });

  test('Date refuses a number that is no instant, and a number needs it', () => {
    expectBothRefuse(classWith({ a: [Type(() => Date), IsDate()] }), { a: 1e20 });
    expectBothRefuse(classWith({ a: IsDate() }), { a: 1 });
  });

  test('Array, or none, leaves the type to the constraints', () => {
    for (const type of [Type(() => Array), Type()]) {
      const Class = classWith({ a: [type, IsArray(), IsString({ each })] });
      expectBothGive(Class, { a: ['x'] }, { a: ['x'] });
      expectBothRefuse(Class, { a: [1] });
      expectBothGive(classWith({ a: [type, IsNotEmpty()] }), { a: [[1]] }, { a: [[1]] });
    }
  });

  test('of a class leaves text as it is', () => {
    class ObjectId {}
    const id = '507f1f77bcf86cd799439011';
    expectBothGive(classWith({ a: [Type(() => ObjectId), IsMongoId()] }), { a: id }, { a: id });
    expectBothGive(classWith({ a: [Type(() => ObjectId), IsMongoId({ each })] }), { a: [id] }, { a: [id] });
  });
});

describe('@Transform gets a blank in a query', () => {
  test.each([
    ['a number', () => [IsInt()], (value) => Number(value || 1), 1],
    ['an optional number', () => [IsOptional(), IsInt()], (value) => Number(value || 1), 1],
    ['a number by @Type', () => [Type(() => Number), IsInt()], (value) => value || 1, 1],
    ['a flag', () => [IsOptional(), IsBoolean()], (value) => value === '', true],
    ['a list', () => [IsOptional(), IsArray()], (value) => (value ? value.split(',') : []), []],
    ['text', () => [IsString()], (value) => value || 'all', 'all'],
    ['null', () => [IsOptional(), IsInt()], (value) => (value === '' ? null : Number(value)), null],
  ])('and makes %s of it', (_, decorators, transform, a) => {
    const Class = classWith({ a: [Transform(({ value }) => transform(value)), ...decorators()] });
    expectBothGive(Class, { a: '' }, { a }, QUERY);
  });

  test('and makes a number that its constraints refuse', () => {
    expectBothRefuse(classWith({ a: [IsOptional(), Transform(() => 0), IsInt(), IsIn([1])] }), { a: '' }, QUERY);
  });
});

test('@Transform may make the instance itself', () => {
  const parse = Transform(({ value }) => plainToInstance(Item, JSON.parse(value)));
  const Class = classWith({ a: [parse, ValidateNested(), Type(() => Item)] });
  expectBothGive(Class, { a: '{"name":"x"}' }, { a: item }, QUERY);
  expectBothRefuse(Class, { a: '{"name":1}' }, QUERY);
});

describe("unknownKeys: 'keep'", () => {
  const differsFromOld = (object, propertyName) =>
    registerDecorator({
      target: object.constructor,
      propertyName,
      validator: { validate: (value, args: any) => value !== args.object.old },
    });

  test('shows a constraint and a condition a sibling that has no decorator', () => {
    class Change {
      old!: string;
      @differsFromOld next!: string;
      @ValidateIf((change) => change.old === 'ask') @IsString() reason?: string;
    }
    for (const options of [KEEP, { ...KEEP, ...QUERY }]) {
      expectBothRefuse(Change, { old: 'a', next: 'a' }, options);
      expectBothRefuse(Change, { old: 'ask', next: 'a' }, options);
      expectBothGive(Change, { old: 'a', next: 'b', more: ['1'] }, { old: 'a', next: 'b', more: ['1'] }, options);
    }
  });

  test('is needed for that, as `whitelist: false` is', () => {
    expectBothGive(classWith({ next: differsFromOld }), { old: 'a', next: 'a' }, { next: 'a' });
  });

  test('fills a class that has no decorators', () => {
    class Meta {
      note!: string;
    }
    const meta = { note: 'x', more: 1 };
    const One = classWith({ a: [Allow(), Type(() => Meta)] });
    const Many = classWith({ a: [IsArray(), Type(() => Meta)] });
    expectBothGive(One, { a: meta }, { a: { class: 'Meta', ...meta } }, KEEP);
    expectBothGive(Many, { a: [meta] }, { a: [{ class: 'Meta', ...meta }] }, KEEP);
    expect(() => validateBody(One)).toThrow(/Subject\.a: .*Meta.*unknownKeys: 'keep'/);
  });

  test('keeps the keys of a nested class, and still checks it', () => {
    const Class = classWith({ a: [ValidateNested(), Type(() => Item)] });
    expectBothGive(Class, { a: { name: 'x', more: 1 } }, { a: { ...item, more: 1 } }, KEEP);
    expect(failed(Class, { a: { more: 1 } }, KEEP)).toEqual({ 'a.name': ['required'] });
  });

  test('leaves a method, and a property that has a value and no decorator', () => {
    class Query {
      @IsString() q!: string;
      limit = 10;
      run() {}
    }
    expect(ours(Query, { q: 'x', limit: 1, run: 1 }, KEEP)).toEqual({ data: { q: 'x', limit: 10 } });
  });
});
