import 'typed-requests';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Length, ValidateBy, ValidateNested } from 'class-validator';
import { describe, expect, test } from 'vitest';
import { classWith, failedAsync, messages } from '../support/check';
import { expectBothGive, expectBothRefuse, held, ours, pair } from '../support/pair';

const custom = (validator, options?, name = 'custom') => ValidateBy({ name, constraints: [1], validator }, options);

test.each([
  ['one value', {}, '5'],
  ['each', { each: true }, ['5']],
])('the arguments for %s are a plain object, as in the pair', (_, options, a) => {
  const argumentsFrom = (run) => {
    const seen: any[] = [];
    const note = (args) => {
      seen.push(held({ ...args }));
      Object.assign(args, { object: {}, targetName: 'Other', value: 0 });
    };
    const constraint = custom(
      { validate: (_, args) => Boolean(note(args)) },
      { ...options, message: (args) => note({ ...args }) ?? 'no' },
    );
    run(classWith({ a: [Type(() => Number), constraint], b: IsString() }), { a, b: 'x' });
    return seen;
  };
  expect(argumentsFrom(ours)).toHaveLength(2);
  expect(argumentsFrom(ours)).toEqual(argumentsFrom(pair));
});

test('a cause that a constraint notes for its message belongs to its own value', () => {
  let cause = '';
  const validate = (value) => {
    cause = `no ${value}`;
    return false;
  };
  const Line = classWith({ a: custom({ validate, defaultMessage: () => cause }) });
  const Order = classWith({ lines: [ValidateNested({ each: true }), Type(() => Line)] });
  const input = { lines: [{ a: 'x' }, { a: ':attribute' }] };
  expect(messages(Order, input)).toEqual({ 'lines.0.a': ['no x'], 'lines.1.a': ['no :attribute'] });
  expect(ours(Order, input)).toEqual(pair(Order, input));
});

test('an async constraint that trips over an absent value refuses it', async () => {
  const Class = classWith({ a: custom({ validate: async (value) => value.length > 0 }) });
  expect(await failedAsync(Class, {})).toEqual({ a: ['custom'] });
});

describe("a constraint with a built-in's name", () => {
  test.each(['isString', 'isInt', 'isBoolean', 'isNotEmpty', 'maxLength', 'min'])('%s is always asked', (name) => {
    const validator = { validate: (value) => value === 'yes', defaultMessage: () => '$property is not yes' };
    const Class = classWith({ a: custom(validator, {}, name) });
    for (const a of ['x', 2, true]) expectBothRefuse(Class, { a }, {}, 'a is not yes');
    expectBothGive(Class, { a: 'yes' }, { a: 'yes' });
  });

  test('and message sees the object', () => {
    const validator = {
      validate: (value, { object }) => object.country !== 'DE' || value.length === 5,
      defaultMessage: () => '$property must be a postal code',
    };
    const Class = classWith({ a: custom(validator, {}, 'isPostalCode'), country: [IsOptional(), IsString()] });
    expectBothRefuse(Class, { a: '1', country: 'DE' });
    expectBothGive(Class, { a: '1' }, { a: '1' });
  });

  test('and message is awaited', async () => {
    const validator = { validate: async () => false, defaultMessage: () => '$property must be an email' };
    expect(await failedAsync(classWith({ a: custom(validator, {}, 'isEmail') }), { a: 'a@b.co' })).toEqual({
      a: ['isEmail'],
    });
  });
});

test("a built-in's message follows each value", () => {
  const Class = classWith({ a: Length(2, 3), b: IsInt({ message: 'not $value' }) });
  for (const text of ['x', 'long', 'y']) {
    const input = { a: text, b: text };
    expect(ours(Class, input)).toEqual(pair(Class, input));
  }
});

test('a message leaves a token that stands for nothing', () => {
  const message = '$constraint0 $constraint1 $value';
  expectBothRefuse(classWith({ a: IsInt({ message }) }), { a: {} }, {}, message);
});
