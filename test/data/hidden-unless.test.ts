import express from 'express';
import request from 'supertest';
import { Computed, Data, Hidden, handle, PartialOf, reply, t, toPlain } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { expect, test, vi } from 'vitest';
import { Field } from '../support/field';
import { answer } from '../support/http';

const isAdmin = vi.fn((req) => req.get('x-role') === 'admin');
const ADMIN = { 'x-role': 'admin' };

class User extends Data {
  @Field(String) name!: string;
  @Hidden({ unless: isAdmin }) @Field(String) emailAddress!: string;
  @Hidden() @Field(String) hash!: string;

  @Computed() @Hidden({ unless: isAdmin }) @Field(String) get domain(): string {
    return this.emailAddress.split('@')[1];
  }
}

const row = { name: 'Ann', emailAddress: 'ann@a.co', hash: 'h' };
const shown = { name: 'Ann', emailAddress: 'ann@a.co', domain: 'a.co' };

test.each([
  ['a row', row, User, (user) => user],
  ['an instance', User.from(row), User, (user) => user],
  ['a list', [row], [User], (user) => [user]],
  ['a union', row, t.union(User, String), (user) => user],
  ['an unknown field', { a: User.from(row) }, t.object({ a: t.unknown }), (a) => ({ a })],
])('is written only for a request that passes, in %s', async (_, value, type, around) => {
  expect(await answer(value, type, {}, ADMIN)).toEqual(around(shown));
  expect(await answer(value, type)).toEqual(around({ name: 'Ann' }));
});

test('keeps its condition in a derived class, and its name under naming', async () => {
  const [type, options] = [PartialOf(User), { naming: 'snake_case' }];
  expect(await answer(row, type, options, ADMIN)).toEqual({ name: 'Ann', email_address: 'ann@a.co' });
  expect(await answer(row, type, options)).toEqual({ name: 'Ann' });
});

test('is asked once for a response', async () => {
  isAdmin.mockClear();
  await answer([row, row, row], [User], {}, ADMIN);
  expect(isAdmin).toHaveBeenCalledTimes(1);
});

test('is hidden without a request, also after a response that showed it', async () => {
  const user = User.from(row);
  const app = express()
    .get(
      '/reply',
      handle(() => reply(200, user)),
    )
    .get('/json', (_req, res) => res.json(user));
  expect((await request(app).get('/reply').set(ADMIN)).body).toEqual(shown);
  expect((await request(app).get('/json').set(ADMIN)).body).toEqual({ name: 'Ann' });
  expect(toPlain(user)).toEqual({ name: 'Ann' });
});

test('is optional in the output schema', () => {
  const { properties, required } = jsonSchemaOf(User, { io: 'output' }) as any;
  expect([Object.keys(properties), required]).toEqual([Object.keys(shown), ['name']]);
});

test("a subclass's plain @Hidden hides it from everyone", async () => {
  class Guest extends User {}
  Hidden()(Guest.prototype, 'emailAddress');
  expect(await answer(row, Guest, {}, ADMIN)).toEqual({ name: 'Ann', domain: 'a.co' });
});

test('a promise is no permission', async () => {
  class Late extends Data {
    @Hidden({ unless: async () => false }) @Field(String) secret!: string;
  }
  expect(await answer({ secret: 's' }, Late)).toMatch(/Late\.secret: .* cannot be async/);
});
