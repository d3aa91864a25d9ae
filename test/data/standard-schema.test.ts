import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { Data, type Int, Rule, standardSchema, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';
import { Field } from '../support/field';

class Basket extends Data {
  @Field([t.int]) ids!: Int[];
}

test("a Data class validates in Hono's Standard Schema validator", async () => {
  const app = new Hono()
    .post('/', sValidator('json', Basket), (c) => c.json(c.req.valid('json') instanceof Basket))
    .get('/', sValidator('query', standardSchema(Basket, { from: 'query' })), (c) => c.json(c.req.valid('query')));
  const send = (body) =>
    app.request('/', { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } });
  expect(await (await send({ ids: [1] })).json()).toBe(true);
  const refused = await send({ ids: [1, 'x'] });
  expect(refused.status).toBe(400);
  expect((await refused.json()).error).toEqual([{ path: ['ids', 1], message: 'The ids.1 field must be an integer.' }]);
  expect(await (await app.request('/?ids=1&ids=2')).json()).toEqual({ ids: [1, 2] });
});

test('any class can be wrapped, and is async only where a rule is', async () => {
  expect(standardSchema(classWith({ a: Rule('string') }))['~standard'].validate({ a: 'x' })).toEqual({
    value: { a: 'x' },
  });
  const later = standardSchema(classWith({ a: Rule(['string', async () => 'No.']) }))['~standard'].validate({ a: 'x' });
  await expect(later).resolves.toEqual({ issues: [{ path: ['a'], message: 'No.' }] });
});

test('takes any field type, and a path keeps a key with a dot whole', () => {
  const { validate } = standardSchema([t.record(t.int)])['~standard'];
  expect(validate([{ a: 1 }])).toEqual({ value: [{ a: 1 }] });
  const { issues }: any = validate([{ 'example.com': 'x', 7: 'y' }]);
  expect(issues.map(({ path }) => path)).toEqual([
    [0, '7'],
    [0, 'example.com'],
  ]);
});
