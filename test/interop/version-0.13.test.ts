// All copies of class-validator share the store that the first one makes, so this has a file to itself.
import * as current from 'class-validator';
import * as old from 'class-validator-0.13';
import { Field, Max } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';

classWith({ a: old.IsString() });

test('the store is that of 0.13, and a class with only our decorators works', () => {
  expect(globalThis.classValidatorMetadataStorage.validationMetadatas).toBeInstanceOf(Array);
  expect(failed(classWith({ a: [Max(5), Field(Number)] }), { a: 9 })).toEqual({ a: ['max'] });
});

describe.each([
  ['0.13', old],
  ['a later version', current],
])('the decorators of %s', (_, { IsEmail, IsEnum, IsInt, IsOptional, IsString, Min, ValidateBy, ValidateIf }: any) => {
  const User = classWith({
    email: IsEmail(),
    age: [IsOptional(), IsInt(), Min(18)],
    role: IsEnum({ Admin: 'admin', Guest: 'guest' }),
    code: [
      ValidateIf(({ role }) => role === 'admin'),
      ValidateBy({ name: 'odd', validator: { validate: (n) => n % 2 === 1 } }),
    ],
  });

  test('hold', () => {
    expect(failed(User, { email: 'a@example.com', role: 'guest' })).toEqual({});
    expect(failed(User, { email: 'a', age: 3, role: 'admin', code: 2 })).toEqual({
      email: ['isEmail'],
      age: ['min'],
      code: ['odd'],
    });
    expect(Object.keys(failed(User, { email: 'a@example.com', role: 'root' }))).toEqual(['role']);
  });

  test('imply the type, and cannot come late', () => {
    expect(valid(User, { email: 'a@example.com', role: 'guest', age: '20' }, { from: 'query' }).age).toBe(20);
    expect(() => IsString()(User.prototype, 'late')).toThrow(/too late/);
  });
});
