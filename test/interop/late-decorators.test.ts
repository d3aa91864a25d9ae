import 'typed-requests';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsString, ValidateNested } from 'class-validator';
import { DefinitionError, Field, Max, PartialOf, Rules, Validate, validateBody } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';
import { redeclared } from '../support/pair';

function used() {
  const Class = classWith({ a: Field(String) });
  validateBody(Class);
  return Class;
}

// This comes first, as class-validator has no store until one of its decorators runs.
test("the very first of class-validator's decorators is seen", () => {
  expect(globalThis.classValidatorMetadataStorage).toBeUndefined();
  const Class = used();
  expect(() => IsString()(Class.prototype, 'b')).toThrow(/^Subject\.b: This decorator comes too late/);
});

test.each([
  ['IsString', IsString()],
  ['Type', Type(() => Number)],
  ['Transform', Transform(() => 1)],
  ['Expose', Expose()],
  ['Exclude', Exclude()],
  ['Field', Field(Number)],
  ['Max', Max(1)],
])('@%s after the route was registered is a DefinitionError', (_, decorate: any) => {
  expect(() => decorate(used().prototype, 'b')).toThrow(DefinitionError);
});

test.each([Exclude(), Validate({ trim: true }), Rules({ a: 'max:1' })])('so is one on the class', (decorate: any) => {
  expect(() => decorate(used())).toThrow(/^Subject: This decorator comes too late/);
});

test.each([
  ['itself', (Class) => Class],
  ['a subclass', (Class) => redeclared(Class)],
  ['a derived class', (Class) => PartialOf(Class)],
  ['a class that holds it', (Class) => classWith({ b: [ValidateNested(), Type(() => Class)] })],
])('a class is in use once %s has checked input', (_, user) => {
  const Class = classWith({ a: IsString() });
  failed(user(Class), {});
  expect(() => IsString()(Class.prototype, 'late')).toThrow(/too late/);
});

test('a subclass of a class in use may be decorated, and so may a class that was refused', () => {
  expect(failed(redeclared(used(), Max(1)), { a: 'xy' })).toEqual({ a: ['max'] });
  class Empty {}
  expect(() => validateBody(Empty)).toThrow(DefinitionError);
  IsString()(Empty.prototype, 'a');
  expect(valid(Empty, { a: 'x' }).a).toBe('x');
});
