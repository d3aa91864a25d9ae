import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import express from 'express';
import multer from 'multer';
import { Cast, casts, Field, FromHeader, handle, Split, t } from 'typed-requests';
import { openApi } from 'typed-requests/openapi';
import { beforeAll, describe, expect, test } from 'vitest';
import { classWith } from '../support/check';
import { folder } from '../support/projects';

let SwaggerClient: any;

beforeAll(() => {
  const { root, must } = folder({ 'package.json': { private: true } });
  must('npm', 'install', '--prefer-offline', '--ignore-scripts', 'swagger-client@3.37.3');
  SwaggerClient = createRequire(join(root, 'package.json'))('swagger-client');
});

/** What the handler gets when Swagger UI's client calls the route by its document. */
async function received(Class, from, call) {
  let data: any;
  const app = express().use(express.urlencoded(), multer().any());
  const keep = (input, _req, res) => {
    data = input;
    res.end();
  };
  app.post(from === 'params' ? '/:a' : '/', handle(Class, keep, { from, openapi: { operationId: 'call' } }));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const servers = [{ url: `http://127.0.0.1:${(server.address() as any).port}` }];
  try {
    const client = await new SwaggerClient({ spec: { ...openApi(app, { title: 'Test', version: '1' }), servers } });
    await client.execute({ operationId: 'call', ...call });
    return data;
  } catch (error: any) {
    throw new Error(error.response?.text ?? error.message);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

const Range = t.object({ min: t.int, max: t.optional(t.int) });
const Filter = t.union(t.object({ by: t.literal('id'), id: t.int }), t.object({ by: t.literal('mail'), mail: String }));

/** A name, the field's decorators, what the client is given, and what the handler must get if that differs. */
const VALUES: [string, any, unknown, unknown?][] = [
  ['text', Field(String), 'a, b&c=d'],
  ['zero', Field(t.int), 0],
  ['a boolean', Field(Boolean), true],
  ['a date', Field(Date), '2026-01-15T10:00:00+02:00', new Date('2026-01-15T08:00:00Z')],
  ['a list', Field([String]), ['a', 'b']],
  ['a list of one', Field([String]), ['a']],
  ['a set of numbers', Field(t.set(t.int)), [1, 2], new Set([1, 2])],
  ['a list with separators', [Split(','), Field([t.int])], [1, 2]],
  ['a list that a cast splits', Cast(casts.collection(t.int, { separator: ',' })), [1, 2]],
  ['a URL', Field(URL), 'https://example.com/a?b=c', new URL('https://example.com/a?b=c')],
  ['a tuple', Field(t.tuple(String, t.int)), ['a', 1]],
  ['an object', Field(Range), { min: 1, max: 2 }],
  ['an object that may be null', Field(Range, { nullable: true }), { min: 1 }],
  ['a nested object', Field(t.object({ range: Range, tags: [String] })), { range: { min: 1 }, tags: ['a', 'b'] }],
  ['a list of objects', Field([Range]), [{ min: 1, max: 2 }, { min: 3 }]],
  ['a list of one list', Field([[t.int]]), [[1, 2]]],
  ['a list of objects in an object', Field(t.object({ all: [Range] })), { all: [{ min: 1, max: 2 }, { min: 3 }] }],
  ['a union of objects', Field(Filter), { by: 'mail', mail: 'a@b.c' }],
  ['a record with numbers as keys', Field(t.record(t.int)), { 0: 5, 7: 6 }],
  ['a cast to an object', [Cast(casts.json()), Field(Range)], '{"min":1}', { min: 1 }],
  ['a cast to a date', [Cast(casts.date('d/m/Y')), Field(Date)], '21/02/1933', new Date('1933-02-21')],
];

/** A header's list is split at every comma, so it cannot hold these. */
const WITH_COMMAS: typeof VALUES = [
  ['a list with a comma in an item', Field([String]), ['a,b', 'c']],
  ...['|', ' ', ';'].map((by): any => [`a list split at "${by}"`, [Split(by), Field([String])], ['a,b', 'c']]),
];

const asParameter = (a) => ({ parameters: { a } });
const asBody = (requestContentType) => (a) => ({ requestBody: { a }, requestContentType });
const withFile = { file: Field(t.file, { optional: true }) };

describe.each<any>([
  ['a query', 'query', asParameter, {}],
  ['a path', 'params', asParameter, {}],
  ['a header', 'headers', asParameter, {}],
  ['a URL-encoded form', 'form', asBody('application/x-www-form-urlencoded'), {}],
  ['a multipart form', 'body', asBody('multipart/form-data'), withFile],
])('in %s', (_place, from, callWith, more) => {
  const values = from === 'headers' ? VALUES : [...VALUES, ...WITH_COMMAS];
  test.for(values)('%s arrives as it was meant', async ([, a, given, meant = given]) => {
    expect((await received(classWith({ a, ...more }), from, callWith(given))).a).toEqual(meant);
  });
});

test('files arrive beside a list', async () => {
  const requestBody = { tags: ['a', 'b'], files: [new File(['one'], '1.txt'), new File(['two'], '2.txt')] };
  const { tags, files } = await received(classWith({ tags: Field([String]), files: Field([t.file]) }), 'body', {
    requestBody,
  });
  expect([tags, files.map(({ buffer }) => String(buffer))]).toEqual([requestBody.tags, ['one', 'two']]);
});

test('the authorization header arrives', async () => {
  const securities = { authorized: { authorization: 'Bearer abc' } };
  const Guarded = classWith({ authorization: [FromHeader(), Field(String)] });
  expect((await received(Guarded, 'query', { securities })).authorization).toBe('Bearer abc');
});
