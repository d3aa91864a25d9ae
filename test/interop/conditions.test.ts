import 'typed-requests';
import { PartialType } from '@nestjs/mapped-types';
import { Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDefined,
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsObject,
  IsOptional,
  IsString,
  Min,
  MinLength,
  ValidateBy,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Field, Max, PartialOf, Required, Rule, rulesOf, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';
import { expectBothGive, expectBothRefuse, ours, redeclared } from '../support/pair';

const QUERY = { from: 'query' };
const whenSent = () => ValidateIf((_, value) => value !== undefined);

class Item {
  @IsString() name!: string;
}
class Filter {
  @IsOptional() @IsString() name?: string;
}

describe.each([{}, QUERY, { absent: 'refuse' }])('with %j, nothing is filled in', (options) => {
  describe.each([
    ['a condition that is off', whenSent],
    ['@IsOptional', IsOptional],
  ])('under %s', (_, condition) => {
    test.each([
      ['a boolean', () => [IsBoolean()]],
      ['a stated boolean', () => [Field(Boolean), IsBoolean()]],
      ['a boolean by @Type', () => [Type(() => Boolean)]],
      ['a nullable field', () => [Field(String, { nullable: true })]],
      ['a list', () => [IsArray()]],
      ['a record', () => [IsObject()]],
      ['an object of optional fields', () => [ValidateNested(), Type(() => Filter)]],
    ])('for %s', (_, decorators) => {
      const Class = classWith({ a: [condition(), ...decorators()] });
      expectBothGive(Class, {}, {}, options);
      expect(Object.keys(valid(Class, {}, options))).toEqual([]);
    });
  });

  test.each([true, false])('in a PartialType with skipNullProperties: %s', (skipNullProperties) => {
    const Patch = PartialType(classWith({ a: IsBoolean(), b: IsArray() }), { skipNullProperties });
    expectBothGive(Patch, {}, {}, options);
  });

  test('for a field outside the groups', () => {
    const Class = classWith({ a: IsBoolean({ groups: ['x'] }), b: IsOptional({ always: true }) });
    expectBothGive(Class, {}, {}, { ...options, groups: ['y'] });
  });
});

describe('@IsOptional', () => {
  test('makes a field optional and nullable, with no condition to ask', () => {
    expect(rulesOf(classWith({ a: [IsOptional(), IsBoolean()] })).a).toEqual(
      expect.arrayContaining(['sometimes', 'nullable']),
    );
  });

  test('is told from a condition of the same form on another field', () => {
    const other = 'b';
    const a = [ValidateIf((object) => object[other] !== null && object[other] !== undefined), IsString()];
    const Class = classWith({ a, b: IsOptional() });
    expectBothRefuse(Class, { b: 1 });
    expectBothGive(Class, {}, {});
  });

  test('holds beside @Field', () => {
    expectBothGive(classWith({ a: [IsOptional(), Field(String)] }), { a: null }, { a: null });
  });

  test.each([
    ['an option of @Field', () => [IsOptional(), Field(t.int, { nullable: true })]],
    ['its type', () => [IsOptional(), Field(t.nullable(t.int))]],
    ['a rule', () => [IsOptional(), IsInt(), Rule('nullable')]],
    ['@Field, beside another constraint', () => [Min(2), Field(t.int, { optional: true, nullable: true })]],
  ])('leaves a blank to clear a field that is nullable by %s', (_, decorators) => {
    const Class = classWith({ a: decorators() });
    for (const each of [Class, PartialOf(Class)]) expect(ours(each, { a: '' }, QUERY)).toEqual({ data: { a: null } });
  });
});

describe('a subclass that declares a field again', () => {
  const Optional = classWith({ a: [IsOptional(), IsString()], on: IsOptional() });
  const Conditional = classWith({ a: [ValidateIf((object) => object.on), IsString()], on: IsOptional() });

  test('replaces @IsOptional with its @ValidateIf', () => {
    for (const Parent of [Optional, PartialType(Conditional)]) {
      const Child = redeclared(
        Parent,
        ValidateIf((object) => object.on),
        IsString(),
      );
      expectBothRefuse(Child, { on: true });
      expectBothRefuse(Child, { on: true, a: null });
      expectBothGive(Child, {}, {});
    }
  });

  test('replaces @ValidateIf with its @IsOptional', () => {
    const Child = redeclared(Conditional, IsOptional(), MinLength(2));
    expectBothRefuse(Child, { a: 'x' });
    expectBothGive(Child, { on: true }, { on: true });
  });

  test('keeps the conditions where it has none', () => {
    expectBothGive(redeclared(Optional, IsNotEmpty()), {}, {});
    expectBothGive(redeclared(Conditional, IsEmail()), { a: 'x' }, { a: 'x' });
  });

  test('in another group leaves the parent in force', () => {
    const Parent = classWith({ a: MinLength(3, { always: true }) });
    const Child = redeclared(Parent, MinLength(1, { groups: ['x'] }));
    expectBothRefuse(Child, { a: 'ab' }, { groups: ['y'] });
    expectBothGive(Child, { a: 'ab' }, { a: 'ab' }, { groups: ['x'] });
    const Derived = redeclared(PartialOf(Parent), IsEmail({}, { groups: ['x'] }));
    expect(failed(Derived, { a: 'ab' }, { groups: ['y'] })).toEqual({ a: ['minLength'] });
  });

  test('leaves a field outside the groups unchecked', () => {
    const Parent = classWith({ a: IsString({ groups: ['x'] }), b: IsOptional({ always: true }) });
    expectBothGive(redeclared(Parent, IsOptional({ groups: ['x'] })), {}, {}, { groups: ['y'] });
  });
});

test('`groups` do not switch off our own rules', () => {
  const inGroup = () => IsEmail({}, { groups: ['x'] });
  const options = { groups: ['y'] };
  expect(failed(classWith({ a: [Max(1), inGroup()] }), { a: 'ab' }, options)).toEqual({ a: ['max'] });
  expect(failed(classWith({ a: [Max(1), inGroup()] }), {}, options)).toEqual({});
  expect(failed(classWith({ a: [Required(), inGroup()] }), {}, options)).toEqual({ a: ['required'] });
});

describe('where a condition is off', () => {
  const unlessText = () => ValidateIf((_, value) => typeof value === 'object');
  const One = classWith({ a: [unlessText(), ValidateNested(), Type(() => Item)] });

  test.each(['u1', 7, false])('%j is kept in place of a nested class', (a) => {
    expectBothGive(One, { a }, { a });
  });

  test('an id is kept in a query, in a list, and in place of a discriminated class', () => {
    expectBothGive(One, { a: 'u1' }, { a: 'u1' }, QUERY);
    const Many = classWith({ a: [ValidateIf(() => false), ValidateNested({ each: true }), Type(() => Item)] });
    for (const options of [{}, QUERY]) {
      expectBothGive(Many, { a: ['u1', { name: 'x' }] }, { a: ['u1', { class: 'Item', name: 'x' }] }, options);
    }
    expectBothGive(Many, { a: 'all' }, { a: 'all' });
    const discriminator = { property: 'kind', subTypes: [{ name: 'item', value: Item }] };
    const Tagged = classWith({ a: [unlessText(), ValidateNested(), Type(() => Object, { discriminator })] });
    expectBothGive(Tagged, { a: 'u1' }, { a: 'u1' });
  });

  test('an object is still checked and hydrated', () => {
    expectBothRefuse(One, { a: { name: 1 } });
    expectBothGive(One, { a: { name: 'x' } }, { a: { class: 'Item', name: 'x' } });
  });

  test('an object in a string field is dropped', () => {
    expect(ours(classWith({ a: [ValidateIf(() => false), IsString()] }), { a: { $ne: 1 } })).toEqual({ data: {} });
  });
});

describe('an absent value', () => {
  const message = 'a.missing';

  test.each([
    ['@IsString', () => [IsString({ message })]],
    ['@IsEmail', () => [IsEmail({}, { message })]],
    ['a limit', () => [IsInt(), Min(1, { message })]],
    ['the type check before a limit', () => [MinLength(1, { message: 'a.short' }), IsString({ message })]],
    ['a function', () => [IsInt({ message: ({ property }) => `${property}.missing` })]],
    ['@IsArray', () => [IsArray({ message })]],
    ['`each`', () => [IsString({ each: true, message })]],
    ['the demand that has one', () => [IsDefined(), IsNotEmpty({ message }), IsString({ message: 'a.type' })]],
    ['@IsBoolean', () => [IsBoolean({ message })]],
    [
      'a custom constraint',
      () => [Type(() => Date), ValidateBy({ name: 'set', validator: { validate: Boolean } }, { message })],
    ],
  ])('gets the message of %s', (_, decorators) => {
    expectBothRefuse(classWith({ a: decorators() }), {}, { absent: 'refuse' }, message);
  });

  test.each([
    ['a list', () => [IsArray()]],
    ['a record', () => [IsObject()]],
    ['a boolean', () => [IsBoolean()]],
    ['an object of optional fields', () => [ValidateNested(), Type(() => Filter)]],
  ])('of %s fails @IsDefined and @IsNotEmpty in a query', (_, decorators) => {
    expectBothRefuse(classWith({ a: [IsDefined(), ...decorators()] }), {}, QUERY, 'a should not be null or undefined');
    expectBothRefuse(classWith({ a: [IsNotEmpty(), ...decorators()] }), {}, QUERY, 'a should not be empty');
  });

  test('fails @IsDefined where only the declared type is optional', () => {
    const Class = classWith({ a: [IsDefined(), Field(t.optional(t.string))] });
    expectBothRefuse(Class, {});
    expect(failed(PartialOf(Class), {})).toEqual({});
    expectBothGive(redeclared(Class, IsOptional()), {}, {});
  });
});
