import cookieParser from 'cookie-parser';
import express from 'express';
import request from 'supertest';
import {
  columnCast,
  Data,
  Field,
  FromCookie,
  FromParam,
  FromRequest,
  FromServer,
  Hidden,
  handle,
  Max,
  Optional,
  PartialOf,
  reply,
  safeParse,
  t,
  toPlain,
  Validate,
  validateBody,
} from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { describe, expect, test } from 'vitest';
import { classWith } from '../support/check';
import { answer, EXPRESS_VERSIONS, serve } from '../support/http';

const ann = { id: 1, bio: '', hash: 'h' };
const signedIn = (req) => (req.get('x-user') ? Promise.resolve(ann) : undefined);
const AS_ANN = { 'x-user': 'ann' };

class Comment extends Data {
  @FromServer(signedIn, { missing: 401 }) author!: typeof ann;
  @Max(5) @Field(String) text!: string;
}
const withServer = (read, options?, ...more) => classWith({ a: [FromServer(read, options), ...more] });

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  test("the server's value is awaited and handed over as the same object, whatever the client sends", async () => {
    const app = serve(Comment, { express, options: { immutable: true } });
    await app
      .post('/')
      .set(AS_ANN)
      .send({ text: 'hi', author: { id: 2 } })
      .expect(200);
    await app.get('/?text=hi&author=2').set(AS_ANN).expect(200);
    for (const { author } of app.received) expect(author).toBe(ann);
    expect([Object.isFrozen(app.received[0]), Object.isFrozen(ann)]).toEqual([true, false]);
  });

  test('401 comes before 403, and that before 422', async () => {
    class Guarded extends Comment {
      static authorize = (req) => req.get('x-user') === 'ann';
    }
    const app = serve(Guarded, { express });
    await app.post('/').send({}).expect(401, { message: 'You must sign in first.' });
    await app.post('/').set('x-user', 'bob').send({}).expect(403);
    await app.post('/').set(AS_ANN).send({}).expect(422);
  });

  test.each([FromServer, FromRequest])('a rejection goes to next, and a thrown reply answers (%#)', async (From) => {
    const reading = (read) => serve(classWith({ a: [From(read), Field(t.int)] }), { express }).post('/');
    await reading(() => Promise.reject(new RangeError('Down.'))).expect(500, { name: 'RangeError', message: 'Down.' });
    await reading(() => Promise.reject(reply(429))).expect(429);
  });
});

test("nothing for a required field is the server's fault, unless a status is named", async () => {
  const { status, body } = await serve(withServer(() => null)).post('/');
  expect([status, body.message]).toEqual([500, expect.stringContaining('Subject.a: @FromServer gave nothing')]);
  await serve(withServer(() => null, { missing: 404 }))
    .post('/')
    .expect(404, { message: 'Not Found.' });
});

test.each([0, '', false, [], Object.create(null)])('%j is a value', async (value) => {
  const app = serve(withServer(() => value, { missing: 401 }));
  await app.post('/').type('form').expect(200);
  expect(app.received[0].a).toBe(value);
});

test.each([
  [Optional(), {}],
  [Field(t.nullable(t.unknown)), { a: null }],
])('a field that allows for it gets nothing (%#)', async (decorator, data) => {
  const app = serve(
    withServer(() => undefined, { missing: 401 }, decorator),
    { options: { absent: 'refuse' } },
  );
  await app.post('/').send({ a: 1 }).expect(200);
  expect({ ...app.received[0] }).toEqual(data);
});

test.each([
  ['a partial class', PartialOf(Comment), {}, (data) => data],
  ['a list', [Comment], [{ text: 'a' }, { text: 'b' }], (data) => data[1]],
  ['a union', t.union(t.object({ n: t.int }), Comment), { text: 'a' }, (data) => data],
])('it is needed and given in %s', async (_, type, body, holder) => {
  const app = serve(type, { options: { naming: 'snake_case', precognition: true } });
  await app.post('/').send(body).expect(401);
  await app.post('/').set('Precognition', 'true').send(body).expect(401);
  await app.post('/').set(AS_ANN).send(body).expect(200);
  expect(holder(app.received[0]).author).toBe(ann);
});

test('it is in no output and no schema, and stays through from and with', async () => {
  const comment = Comment.from({ text: 'hi', author: ann }).with({ text: 'ho' });
  expect(comment.author).toBe(ann);
  for (const written of [toPlain(comment), await answer(comment, Comment), await answer([comment], t.unknown)].flat())
    expect(written).toEqual({ text: 'ho' });
  for (const io of ['input', 'output'] as const)
    expect(Object.keys(jsonSchemaOf(Comment, { io }).properties as object)).toEqual(['text']);
  expect(() => Comment.from({ text: 'hi' })).toThrow(/author field is required/);
});

test('what cannot act beside it is reported', () => {
  expect(() => validateBody(withServer(signedIn, {}, Max(1)))).toThrow(/use @FromRequest/);
  expect(() => columnCast(Comment).to(Comment.from({ text: 'hi', author: ann }))).toThrow(/cannot be stored/);
  expect(() => FromServer(signedIn, { missing: 200 })).toThrow(/from 400 to 599/);
  const strict = { warnings: 'throw' } as const;
  expect(() => validateBody(withServer(signedIn, {}, Hidden({ unless: () => true })), strict)).toThrow(/in no output/);
  expect(() => validateBody(Comment, { ...strict, given: { author: ann } })).toThrow(/is for safeParse/);
});

describe('given', () => {
  class Reply extends Comment {
    @FromParam() @Max(9) @Field(t.int) thread!: number;
  }

  test("stands in for the request, and a parameter's rules still run", async () => {
    const { data } = await safeParse(Reply, { text: 'hi' }, { given: { author: ann, thread: 7 } });
    expect([data?.author === ann, data?.thread]).toEqual([true, 7]);
    const { error } = await safeParse(Reply, { text: 'hi' }, { given: { author: ann, thread: 10 } });
    expect(error?.issues).toMatchObject([{ path: 'thread', rule: 'max' }]);
  });

  test("must have a required server's value, and nothing that the input supplies", async () => {
    await expect(safeParse(Reply, { text: 'hi', author: ann })).rejects.toThrow(/given: \{ author \}/);
    await expect(safeParse(Reply, {}, { given: { author: ann, text: 'hi' } })).rejects.toThrow(/has "text"/);
  });
});

describe('@FromRequest', () => {
  const reading = (read) => classWith({ a: [FromRequest(read), Max(5), Field(t.int)] });

  test('is awaited, and then checked', async () => {
    const app = serve(reading(async (req) => Number(req.query.n)));
    await app.post('/?n=6').expect(422);
    await app.post('/?n=5').expect(200);
    expect(app.received[0].a).toBe(5);
  });

  test('that throws does no harm where the input does not reach it', async () => {
    const app = serve(
      classWith({
        inner: Field(
          reading((req) => req.user.id),
          { optional: true },
        ),
      }),
    );
    await app.post('/').send({}).expect(200);
    await app.post('/').send({ inner: {} }).expect(500);
  });
});

describe('@FromCookie', () => {
  @Validate({ naming: 'snake_case' })
  class Prefs {
    @FromCookie() @Field(t.int) pageSize!: number;
    @FromCookie('n') @Field(String, { optional: true }) name?: string;
  }

  test.each([[[]], [[cookieParser()]], [[cookieParser('secret')]]])(
    'reads text, with or without a parser (%#)',
    async (before) => {
      const app = serve(Prefs, { before });
      await app.post('/').set('Cookie', 'x=1; pageSize=20; n="a%20b=c"; pageSize=30').expect(200);
      expect({ ...app.received[0] }).toEqual({ pageSize: 20, name: 'a b=c' });
      for (const cookie of ['pageSize=x', 'other=1']) {
        const { body } = await app.post('/').set('Cookie', cookie).send({ pageSize: 1 }).expect(422);
        expect(Object.keys(body.errors)).toEqual(['pageSize']);
      }
    },
  );

  test('with `signed`, takes only what the parser has verified', async () => {
    const Session = classWith({ user: [FromCookie('u', { signed: true }), Field(String)] });
    const issuer = express().use(cookieParser('secret'), (_req, res) => res.cookie('u', 'ann', { signed: true }).end());
    const [cookie] = (await request(issuer).get('/')).headers['set-cookie'][0].split(';');
    const app = serve(Session, { before: [cookieParser('secret')] });
    await app.get('/').set('Cookie', cookie).expect(200);
    expect(app.received[0].user).toBe('ann');
    for (const forged of ['u=ann', cookie.replace('ann', 'bob')]) await app.get('/').set('Cookie', forged).expect(422);
    const { body } = await serve(Session).get('/').set('Cookie', cookie).expect(500);
    expect(body.message).toMatch(/needs app.use\(cookieParser/);
  });
});

test('a handler without input can have its groups chosen too', async () => {
  const app = express().get(
    '/',
    handle(() => 1, { returns: t.int, groups: () => ['a'] }),
  );
  await request(app).get('/').expect(200, '1');
});
