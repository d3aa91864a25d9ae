import { inspect } from 'node:util';
import 'typed-requests';
import { Expose, Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsEmail,
  IsInt,
  IsString,
  IsUUID,
  Length,
  MaxLength,
  MinLength,
  registerDecorator,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import express from 'express';
import request from 'supertest';
import { DefinitionError, Field, Min, safeParseSync, t, validateBody } from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { classWith } from '../support/check';
import { post, serve } from '../support/http';

class A {
  @Field(String) city!: string;
}

async function errorPaths(Class, body?) {
  const response = await post(Class, body);
  expect(response.status).toBe(422);
  return Object.keys(response.body.errors);
}

async function received(Class, body) {
  const app = serve(Class);
  await app.post('/').send(body).expect(200);
  return app.received[0];
}

test.each([[undefined], [[]], [[{ city: 'Oslo' }]], [7]])(
  'a nested object that is %j fails at its own path',
  async (addr) => {
    expect(await errorPaths(classWith({ addr: Field(A) }), { addr })).toEqual(['addr']);
    expect(await errorPaths(classWith({ addr: [ValidateNested(), Type(() => A)] }), { addr })).toEqual(['addr']);
  },
);

test('@ValidateNested without a known class is a DefinitionError', () => {
  class Order {
    @ValidateNested() addr!: A;
  }
  expect(() => validateBody(Order)).toThrow(DefinitionError);
  expect(() => validateBody(Order)).toThrow(/Order\.addr.*@Type/);
});

test('@Type alone checks the nested class', async () => {
  expect(await errorPaths(classWith({ addr: Type(() => A) }), { addr: { city: 1 } })).toEqual(['addr.city']);
});

test.each(['[]', 'null', '"text"'])('the body %s is refused as a whole', async (body) => {
  const app = express().post('/', express.json({ strict: false }), validateBody(A));

  const response = await request(app).post('/').type('json').send(body).expect(422);
  expect(response.body.message).toMatch(/must be an object/);
});

test('a POST without a body lacks its fields', async () => {
  expect(await errorPaths(classWith({ title: Field(String) }))).toEqual(['title']);
});

test('an unknown tag names the allowed ones', async () => {
  const pay = t.union(classWith({ kind: Field(t.literal('card')) }), classWith({ kind: Field(t.literal('cash')) }));
  const response = await post(classWith({ pay: Field(pay) }), { pay: { kind: 'barter' } });
  expect(response.body.errors).toEqual({ 'pay.kind': [expect.stringContaining('card, cash')] });
});

test("a record's values are instances", async () => {
  const data = await received(classWith({ sites: Field(t.record(A)) }), { sites: { hq: { city: 'Oslo' } } });
  expect(data.sites.hq).toBeInstanceOf(A);
});

test('an absent optional field leaves no key', async () => {
  class Profile {
    @Field(String, { optional: true }) nick?: string;
    @Field(String, { optional: true }) bio?: string;
  }
  expect(Object.keys(await received(Profile, { nick: 'z' }))).toEqual(['nick']);
});

test('a renamed field keeps its default, and fails under its input name', async () => {
  class Page {
    @Expose({ name: 'per_page' }) @IsInt() perPage = 25;
  }
  expect((await received(Page, {})).perPage).toBe(25);
  expect(await errorPaths(Page, { per_page: 'x' })).toEqual(['per_page']);
});

test('`each` reports the item', async () => {
  expect(await errorPaths(classWith({ codes: Length(2, 3, { each: true }) }), { codes: ['ab', 'abcdef'] })).toEqual([
    'codes.1',
  ]);
});

test('an absent field has one error', async () => {
  const response = await post(classWith({ nick: [IsString(), MinLength(2), MaxLength(9)] }), {});
  expect(response.body.errors).toEqual({ nick: ['The nick field is required.'] });
});

test('a switched-off field lets no wrong type through', async () => {
  class Gift {
    @IsBoolean() gift!: boolean;
    @ValidateIf((order) => order.gift) @IsString() note?: string;
  }
  expect({ ...(await received(Gift, { gift: false, note: { x: 1 } })) }).toStrictEqual({ gift: false });
});

test("a subclass keeps its parent's constraints", async () => {
  class Parent {
    @IsEmail() mail!: string;
  }
  class Child extends Parent {
    @MaxLength(50) override mail: string = undefined as never;
  }
  expect(await errorPaths(Child, { mail: 'nope' })).toEqual(['mail']);
});

test('an async constraint is not asked about a value that has already failed', async () => {
  const validate = vi.fn(async () => false);
  const Taken = (object, propertyName) =>
    registerDecorator({
      name: 'taken',
      async: true,
      target: object.constructor,
      propertyName,
      validator: { validate },
    });
  const response = await post(classWith({ id: [IsUUID(), Taken] }), { id: 'zz' });
  expect(response.body.errors).toEqual({ id: ['id must be a UUID'] });
  expect(validate).not.toHaveBeenCalled();
});

test("a numeric enum's names are no values", async () => {
  enum Tier {
    Free = 0,
    Pro = 1,
  }
  expect(await errorPaths(classWith({ tier: Field(Tier) }), { tier: 'Pro' })).toEqual(['tier']);
});

test.each(['2025-02-30', 'room 12', '7', true])('%j is no date', async (due) => {
  expect(await errorPaths(classWith({ due: Field(Date) }), { due })).toEqual(['due']);
  expect(await errorPaths(classWith({ due: Type(() => Date) }), { due })).toEqual(['due']);
});

test('an undeclared key is dropped, whatever it holds', async () => {
  const data = await received(classWith({ title: Field(String) }), { title: 'x', extra: { constructor: 'y' } });
  expect({ ...data }).toEqual({ title: 'x' });
});

test.each([4, null])('a transform that throws on %j is a 422', async (name) => {
  expect(await errorPaths(classWith({ name: [Transform(({ value }) => value.trim()), IsString()] }), { name })).toEqual(
    ['name'],
  );
});

test('no submitted value is in the error', () => {
  const Class = classWith({ password: [Min(30), Field(String)], pin: MinLength(30), age: Field(t.int) });
  const { error } = safeParseSync(Class, { password: 'hunter2', pin: 'hunter2', age: 'hunter2' });
  expect(error?.issues).toHaveLength(3);
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain('hunter2');
});
