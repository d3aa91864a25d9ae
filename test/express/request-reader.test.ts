import { parse } from 'node:querystring';
import express from 'express';
import express4 from 'express4';
import request from 'supertest';
import { Field, FromParam, FromQuery, t, validateParams } from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { classWith } from '../support/check';
import { serve } from '../support/http';

async function pathIn(field, setup) {
  const app = serve(classWith({ path: field }), { path: '/files/*path', ...setup });
  await app.get('/files/a/b%20c.txt').expect(200);
  return app.received[0].path;
}

test("a wildcard's segments are joined for a string, as on Express 4, and kept for a list", async () => {
  const options = { from: 'params' };
  expect(await pathIn(Field(String), { options })).toBe('a/b c.txt');
  expect(await pathIn(Field(String), { options, express: express4, path: '/files/:path(*)' })).toBe('a/b c.txt');
  expect(await pathIn([FromParam(), Field(t.union(t.int, String))], {})).toBe('a/b c.txt');
  expect(await pathIn(Field([String]), { options })).toEqual(['a', 'b c.txt']);
  expect(await pathIn([FromParam(), Field([String])], {})).toEqual(['a', 'b c.txt']);
});

test('a second validator still sees the segments', async () => {
  const app = express().get(
    '/*path',
    validateParams(classWith({ path: Field(String) })),
    validateParams(classWith({ path: Field([String]) })),
    (req, res) => res.json(req.params),
  );
  await request(app)
    .get('/a/b')
    .expect(200, { path: ['a', 'b'] });
});

test('the query is parsed once, however many fields come from it', async () => {
  const parser = vi.fn((text) => parse(text));
  const Class = classWith({ a: [FromQuery(), Field(t.int)], b: [FromQuery(), Field(t.int)], c: Field(t.int) });
  await serve(Class, { settings: { 'query parser': parser } })
    .get('/?a=1&b=2&c=3')
    .expect(200);
  expect(parser).toHaveBeenCalledOnce();
});
