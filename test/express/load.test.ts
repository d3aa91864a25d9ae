import { ValidateIf } from 'class-validator';
import express from 'express';
import request from 'supertest';
import {
  Cast,
  Clean,
  Data,
  defineType,
  Field,
  FromParam,
  FromServer,
  handle,
  Load,
  Max,
  Optional,
  PartialOf,
  Rule,
  safeParse,
  t,
  toPlain,
  validateBody,
  validateParams,
} from 'typed-requests';
import { TypedRequestPipe } from 'typed-requests/nest';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { classWith, failedAsync } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';
import { documentOf, end } from '../support/openapi';
import { warningsOf } from '../support/warnings';

const rows = [1, 2, 3].map((id) => ({ id, owner: id === 3 ? 'bob' : 'ann' }));
const [first, second] = rows;
const find = vi.fn(async (id) => rows.find((row) => row.id === id));
const allow = ({ owner }) => owner === 'ann';
beforeEach(() => void find.mockClear());

class Move extends Data {
  @FromServer((req) => req.get('x-user'), { missing: 401 }) user!: string;
  @FromParam() @Max(100) @Load(t.int, find, { allow }) blogPost!: object;
  @Load(t.int, find, { allow }) target!: object;
}
const loading = (options?, ...more) => classWith({ a: [...more, Load(t.int, find, options)] });
const parsed = async (type, input, options?): Promise<any> => (await safeParse(type, input, options)).data;

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  const moving = (type: any = Move, options = {}) => {
    const app = serve(type, { express, path: '/:blogPost', options });
    return Object.assign((key, body = {}) => app.put(`/${key}`).set('x-user', 'ann').send(body), { app });
  };

  test('the handler gets the records themselves', async () => {
    const move = moving(Move, { immutable: true });
    await move(1, { target: 2, blogPost: 2 }).expect(200);
    const [{ blogPost, target }] = move.app.received;
    expect([blogPost === first, target === second, rows.some(Object.isFrozen)]).toEqual([true, true, false]);
    expect(find.mock.calls.map(([id]) => id)).toEqual([1, 2]);
  });

  test('in the path, a bad key or no record is 404 and a refused one 403, before any rule', async () => {
    const move = moving();
    await move.app.put('/9').expect(401);
    for (const key of ['x', '1.5', 101]) await move(key).expect(404, { message: 'There is no such blog post.' });
    expect(find).not.toHaveBeenCalled();
    await move(9, { target: 1 }).expect(404);
    await move(3, { target: 1 }).expect(403);
    expect(find).toHaveBeenCalledTimes(2);
    await move(1).expect(422);
  });

  test('elsewhere they are errors at the field, and the last two read alike', async () => {
    const [bad, missing, refused] = await Promise.all(['x', 9, 3].map((target) => moving()(1, { target }).expect(422)));
    expect(bad.body.errors).toEqual({ target: ['The target field must be an integer.'] });
    expect(missing.body.errors).toEqual({ target: ['The target field refers to nothing that exists.'] });
    expect(refused.body).toEqual(missing.body);
  });

  test('a partial class leaves out only what the body has', async () => {
    const move = moving(PartialOf(Move));
    await move(9).expect(404);
    await move(1).expect(200);
    expect({ ...move.app.received[0] }).toEqual({ user: 'ann', blogPost: first });
  });

  test('an error from find goes to next', async () => {
    for (const key of [1, 2]) {
      if (key === 2) find.mockResolvedValueOnce(first);
      find.mockRejectedValueOnce(new RangeError('Down.'));
      await moving()(key, { target: 1 }).expect(500, { name: 'RangeError', message: 'Down.' });
    }
  });

  test("validateParams and from: 'params' read the path too", async () => {
    const app = express()
      .get('/a/:a', validateParams(loading({ allow })), (req, res) => res.json(req.params.a))
      .get(
        '/b/:a',
        handle(loading({ allow }), ({ a }: any, _req, res) => res.json(a), { from: 'params' }),
      );
    for (const path of ['/a', '/b']) {
      await request(app).get(`${path}/1`).expect(200, first);
      await request(app).get(`${path}/3`).expect(403);
      await request(app).get(`${path}/x`).expect(404);
    }
  });
});

test('a parameter that the route does not have is reported', async () => {
  const warnings = await warningsOf(() => serve(Move, { path: '/:id' }).put('/1').set('x-user', 'ann').expect(404));
  expect(warnings).toMatchObject([{ code: 'missing-param' }]);
});

test('a long list asks once for each key, a few at a time', async () => {
  const running = { now: 0, most: 0, all: 0 };
  async function slowly(id) {
    running.all++;
    running.most = Math.max(running.most, ++running.now);
    await new Promise(setImmediate);
    running.now--;
    return { id };
  }
  const keys = Array.from({ length: 2500 }, (_, index) => index % 1200);
  const Row = classWith({ a: Load(t.int, slowly) });
  const data = await parsed(
    [Row],
    keys.map((a) => ({ a })),
  );
  expect(data.map(({ a }) => a.id)).toEqual(keys);
  expect(running).toEqual({ now: 0, most: 10, all: 1200 });
});

test('with `each`, a list of keys gives a list of records, and an error has its index', async () => {
  const Class = loading({ each: true, allow }, Max(3));
  expect((await parsed(Class, { a: ['2', '1', '2'] }, { from: 'query' })).a).toEqual([second, first, second]);
  expect((await parsed(Class, { a: [] })).a).toEqual([]);
  expect(await failedAsync(Class, { a: [1, 9, 3] })).toEqual({ 'a.1': ['exists'], 'a.2': ['exists'] });
  expect(await failedAsync(Class, { a: [1, 1, 1, 1] })).toEqual({ a: ['max'] });
});

test('a key that failed a rule, also an async one, is not looked up', async () => {
  for (const rule of [Max(0), Rule(async () => false)])
    expect(Object.keys(await failedAsync(loading({}, rule), { a: 1 }))).toEqual(['a']);
  expect(find).not.toHaveBeenCalled();
});

test('keys that keep their state private are told apart', async () => {
  class Id {
    #text;
    constructor(text?) {
      this.#text = text;
    }
    toString = () => this.#text;
  }
  defineType(Id, { wire: t.string, in: (text) => new Id(text), out: String });
  const Class = classWith({ a: Load(Id, (id) => ({ name: String(id) }), { each: true }) });
  expect((await parsed(Class, { a: ['x', 'y'] })).a).toEqual([{ name: 'x' }, { name: 'y' }]);
});

test('hooks get records, in a union and in a list that has a rule, under naming', async () => {
  const seen: unknown[] = [];
  class Line {
    @Field(t.literal('row')) kind!: 'row';
    @Clean(Math.abs) @Load(t.int, find) mainRow!: object;
    static after = ({ mainRow }) => void seen.push(mainRow);
  }
  const Class = classWith({ a: [Rule(() => true), Field([t.union(t.object({ kind: t.literal('none') }), Line)])] });
  const { a } = await parsed(Class, { a: [{ kind: 'none' }, { kind: 'row', main_row: -2 }] }, { naming: 'snake_case' });
  expect([a[1].mainRow, ...seen]).toEqual([second, second]);
});

test('a key never stands in for its record', async () => {
  expect({
    ...(await parsed(
      loading(
        {},
        ValidateIf(() => false),
      ),
      { a: 1 },
    )),
  }).toEqual({});
  const after = vi.fn();
  const Class = Object.assign(classWith({ a: Load(t.int, find), b: Field(t.int) }), { after });
  const asking = { Precognition: 'true', 'Precognition-Validate-Only': 'b' };
  await serve(Class, { options: { precognition: true } })
    .post('/')
    .set(asking)
    .send({ a: 1, b: 1 })
    .expect(204);
  expect(after.mock.calls[0][0].a).toBe(first);
});

test('an optional key may be left out, and a form shown again has the key', async () => {
  expect({ ...(await parsed(loading({}, Optional()), {})) }).toEqual({});
  const onError = ({ input }, _req, res) => res.json(input);
  await serve(loading(), { options: { onError } }).post('/').send({ a: 9 }).expect(422, { a: 9 });
});

test('given, from, with and validating again keep a record as it is, and no output has it', async () => {
  const given = { user: 'ann', blogPost: first, target: second };
  const move = await parsed(Move, {}, { given });
  for (const each of [move, move.with({}), Move.from(given), await parsed(Move, move, { given: { user: 'ann' } })]) {
    expect([each.blogPost === first, each.target === second]).toEqual([true, true]);
    expect(toPlain(each)).toEqual({});
  }
  expect(find).not.toHaveBeenCalled();
  expect(() => Move.from({ ...given, target: 2 })).toThrow(/target field must be an object/);
});

test('schemas describe the key, and the document each status and the ways to sign in', async () => {
  expect(jsonSchemaOf(loading({ each: true })).properties).toMatchObject({ a: { items: { type: 'integer' } } });
  const Show = classWith({ a: [FromParam(), Load(t.int, find)] });
  const app = express().put('/:blogPost', handle(Move, end)).get('/:a/show', handle(Show, end));
  const securitySchemes = { token: { type: 'http', scheme: 'bearer' } };
  const { paths, components } = await documentOf(app, { securitySchemes });
  const [{ put }, { get }] = Object.values<any>(paths);
  expect([put, get].map(({ responses }) => Object.keys(responses))).toEqual([
    ['401', '403', '404', '422', '2XX'],
    ['404', '2XX'],
  ]);
  expect(put.parameters).toMatchObject([{ name: 'blogPost', in: 'path', schema: { type: 'integer', maximum: 100 } }]);
  expect([put.security, get.security, components.securitySchemes]).toEqual([
    [{ token: [] }],
    undefined,
    securitySchemes,
  ]);
});

test('where it cannot act, it is an error', async () => {
  expect(() => validateBody(loading({}, Cast({ in: Number })))).toThrow(/use @Clean or defineType/);
  expect(() => validateBody(classWith({ b: [Clean((b) => b), Field(loading())] }))).toThrow(
    /before Subject.a is loaded/,
  );
  expect(() => Load(t.int, find, { alow: allow } as any)).toThrow(/no option "alow"/);
  expect(() => Load(t.int, find, { allow: undefined })).toThrow(/must be a function/);
  await expect(new TypedRequestPipe().transform({ a: 1 }, { type: 'body', metatype: loading() })).rejects.toThrow(
    /not given the request/,
  );
});
