import 'typed-requests';
import { OmitType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Cast, casts, columnCast, Field, Min, toPlain } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';
import { expectBothGive, expectBothRefuse } from '../support/pair';

const designed = (type) => Reflect.metadata('design:type', type);
const each = { each: true };
const query = { from: 'query' };

class Where {
  @cv.IsOptional() @cv.IsString() @cv.MinLength(2) name?: string;
}
const where = { class: 'Where', name: 'ab' };
const nested = (options?) => [cv.ValidateNested(options), Type(() => Where)];

function withDefault(value, ...decorators) {
  class Defaulted {
    a = value;
  }
  for (const decorate of decorators.flat().reverse()) decorate(Defaulted.prototype, 'a');
  return Defaulted;
}

describe.each([{}, query])('`each` on an interface or a union, with %j', (options) => {
  const Search = classWith({ a: [...nested(each), designed(Object)] });

  test('one object stays one, a list a list, and nothing absent', () => {
    expectBothGive(Search, { a: { name: 'ab' } }, { a: where }, options);
    expectBothGive(Search, { a: [{ name: 'ab' }] }, { a: [where] }, options);
    expectBothGive(Search, {}, {}, options);
    expect(failed(Search, { a: { name: 'a' } }, options)).toEqual({ 'a.name': ['minLength'] });
    expect(failed(Search, { a: [{ name: 'a' }] }, options)).toEqual({ 'a.0.name': ['minLength'] });
  });

  test('so does a string', () => {
    const Tags = classWith({ a: [cv.IsString(each), cv.MinLength(2, each), designed(Object)] });
    for (const a of ['ab', ['ab', 'cd']]) expectBothGive(Tags, { a }, { a }, options);
    for (const a of ['a', ['ab', 'c'], undefined]) expectBothRefuse(Tags, { a }, options);
  });

  test.each([Object, Where])('@IsObject makes it one object (%#)', (type) => {
    const One = classWith({ a: [cv.IsObject(), ...nested(each), designed(type)] });
    expectBothGive(One, { a: { name: 'ab' } }, { a: where }, options);
  });
});

test('@IsArray or a list as its default makes it a list', () => {
  const tags = [cv.IsString(each), designed(Object)];
  for (const Class of [classWith({ a: [cv.IsArray(), ...tags] }), withDefault([], tags)])
    expect(valid(Class, { a: 'x' }, query)).toEqual({ a: ['x'] });
});

describe('constraints judge a default', () => {
  const named = (name) => Object.assign(new Where(), { name });
  const isEven = cv.ValidateBy({ name: 'even', validator: { validate: (value) => value % 2 === 0 } });

  test.each([
    [[], ['x'], [cv.ArrayNotEmpty()]],
    ['', 'x', [cv.IsOptional(), cv.IsNotEmpty()]],
    [1.5, 1, [cv.IsInt()]],
    [null, 'x', [cv.IsString()]],
    [['a'], ['ab'], [cv.MinLength(2, each)]],
    [1, 2, [isEven]],
    [named('a'), named('ab'), nested()],
    [[named('a')], [named('ab')], nested(each)],
  ])('%j fails, and %j passes', (bad, good, decorators) => {
    expectBothRefuse(withDefault(bad, decorators), {});
    expectBothRefuse(withDefault(bad, decorators), {}, query);
    expect(valid(withDefault(good, decorators), {})).toEqual({ a: good });
  });

  test('each one that is made', () => {
    let next = 0;
    class Counted {
      @cv.Max(5) n = next;
    }
    expect(failed(Counted, {})).toEqual({});
    next = 6;
    expect(failed(Counted, {})).toEqual({ n: ['max'] });
  });

  test('unless they are off, or the rule is ours', () => {
    expectBothGive(withDefault(null, cv.IsOptional(), cv.IsString()), {}, { a: null });
    expectBothGive(
      withDefault(
        0,
        cv.ValidateIf(() => false),
        cv.Min(1),
      ),
      {},
      { a: 0 },
    );
    expect(valid(withDefault(0, cv.IsInt(), Min(1)), {})).toEqual({ a: 0 });
  });
});

test.each([
  ['a class', () => [cv.IsObject(), ...nested()]],
  ['any object', () => [cv.IsObject()]],
  ['an interface', () => [cv.IsObject(), ...nested(each), designed(Object)]],
])('of two objects in a query that stand in for each other, an absent one stays absent: %s', (_, decorators) => {
  const Either = classWith({
    a: [cv.ValidateIf(({ b }) => !b), ...decorators()],
    b: [cv.ValidateIf(({ a }) => !a), ...decorators()],
  });
  expectBothRefuse(Either, {}, query);
  expect(Object.keys(valid(Either, { a: { name: 'ab' } }, query))).toEqual(['a']);
  expect(Object.keys(valid(Either, { b: { name: 'ab' } }, query))).toEqual(['b']);
});

describe("a property with only class-transformer's decorators", () => {
  const User = classWith({ name: cv.IsString(), hash: [Exclude({ toPlainOnly: true }), designed(String)] });

  test('cannot be set by a client where it is hidden', () => {
    for (const options of [{}, query]) {
      expectBothGive(User, { name: 'a', hash: 'x' }, { name: 'a' }, options);
      expectBothGive(User, { name: 'a' }, { name: 'a' }, options);
    }
    expectBothGive(User, { name: 'a', hash: 'x' }, { name: 'a', hash: 'x' }, { unknownKeys: 'keep' });
    expect(failed(User, { name: 'a', hash: 'x' }, { unknownKeys: 'reject' })).toEqual({ hash: ['unknown_key'] });
    expect(Object.keys(jsonSchemaOf(User).properties as object)).toEqual(['name']);
  });

  test('is still stored, and not written', () => {
    const user = Object.assign(new User(), { name: 'a', hash: 'x' });
    const column = columnCast(User);
    expect(column.from(column.to(user))).toEqual(user);
    expect(toPlain(user)).toEqual({ name: 'a' });
  });

  test('is input where a constraint or @Field says so', () => {
    for (const says of [cv.IsString(), Field(String)])
      expect(valid(classWith({ a: [Exclude({ toPlainOnly: true }), says] }), { a: 'x' })).toEqual({ a: 'x' });
  });

  test.each([String, Boolean, Where])('may be left out (%#)', (type) => {
    const Class = classWith({ name: cv.IsString(), note: [Expose(), designed(type)] });
    expectBothGive(Class, { name: 'a' }, { name: 'a' });
  });

  test('is still always there in a response', () => {
    const View = classWith({ id: [Expose(), designed(Number)] });
    expect(jsonSchemaOf(View, { io: 'output' }).required).toEqual(['id']);
  });
});

test.each([
  ['design:type', [...nested(), designed(Array)]],
  ['design:type, with no constraint', [Type(() => Where), designed(Array)]],
  ['@Field', [...nested(), Field([Where])]],
])("a list stays one in NestJS's mapped types: %s", (_, a) => {
  const Source = classWith({ a, b: cv.IsString() });
  const Omitted = OmitType<any, any>(Source, ['b']);
  for (const Mapped of [Omitted, PickType<any, any>(class extends Omitted {}, ['a'])])
    expect(valid(Mapped, { a: [{ name: 'ab' }] }).a).toEqual([expect.any(Where)]);
});

describe('a constraint that does not hold gives no type', () => {
  const Role = { Admin: 'admin' };
  const user = { groups: ['user'] };

  test('outside the groups', () => {
    const Class = classWith({ a: [cv.IsString(user), cv.IsEnum(Role, { groups: ['admin'] })] });
    expectBothGive(Class, { a: 'x' }, { a: 'x' }, user);
    expectBothRefuse(Class, { a: 'x' }, { groups: ['admin'] });
    const Listed = classWith({ a: [cv.IsNotEmpty(user), cv.IsInt({ each: true, groups: ['admin'] })] });
    expectBothGive(Listed, { a: 'x' }, { a: 'x' }, user);
  });

  test('by its validateIf', () => {
    const Class = classWith({ a: [cv.IsString(), cv.IsEnum(Role, { validateIf: ({ b }) => b })], b: cv.Allow() });
    expectBothGive(Class, { a: 'x' }, { a: 'x' });
    expectBothRefuse(Class, { a: 'x', b: true });
  });
});

test('a nested class outside the groups still has its type', () => {
  const options = { groups: ['user'] };
  const Class = classWith({ a: nested(), list: nested(each) });
  for (const a of [null, 'text', 1]) expect(valid(Class, { a, list: [a] }, options)).toEqual({});
  expect(valid(Class, { a: { name: 'a' } }, options).a).toBeInstanceOf(Where);
  const Optional = classWith({ a: [cv.IsOptional(), ...nested()] });
  expect([null, 'text'].map((a) => valid(Optional, { a }, options))).toEqual([{ a: null }, {}]);
});

test.each([
  ['a function', Cast({ in: JSON.parse })],
  ['casts.json', Cast(casts.json())],
])("what a cast gives is read as @Type's class: %s", (_, cast) => {
  const Class = classWith({ a: [cast, ...nested()] });
  expect(valid(Class, { a: '{"name":"ab","more":1}' }).a).toStrictEqual(valid(Where, { name: 'ab' }));
  expect(failed(Class, { a: '{"name":"a"}' })).toEqual({ 'a.name': ['minLength'] });
  expect(Object.keys(failed(Class, { a: '1' }))).toEqual(['a']);
  const List = classWith({ a: [cast, ...nested(each)] });
  expect(failed(List, { a: '[{"name":"a"}]' })).toEqual({ 'a.0.name': ['minLength'] });
});

test.each([{ name: 'ab' }, { name: 5 }, 1])('what the second release stored for such a cast still opens: %j', (a) => {
  const column = columnCast<any>(classWith({ a: [Cast(casts.json()), ...nested()] }));
  const stored = JSON.stringify({ a: JSON.stringify(a) });
  expect({ ...column.from(stored) }).toEqual({ a });
  expect(column.to(column.from(stored))).toBe(stored);
});
