import express from 'express';
import request from 'supertest';
import { Field, Rule, t, typedRequests, validateBody, validateParams, validateQuery } from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { classWith } from '../support/check';
import { serve } from '../support/http';

const lookUp = vi.fn(async (_value) => true);
const Post = classWith({
  title: Field(String),
  slug: [Rule(async (value) => lookUp(value)), Field(String)],
  tags: Field([t.object({ name: String, id: t.int })]),
});
const good = { title: 'a', slug: 'a', tags: [] };
const ask = (app, path = '/') => app.post(path).set('Precognition', 'true');

test('is off unless asked for', async () => {
  const response = await ask(serve(Post)).send(good).expect(200);
  expect(response.headers).not.toHaveProperty('precognition');
});

test('runs the rules and not the handler', async () => {
  const app = serve(Post, { before: [typedRequests({ precognition: true })] });
  await ask(app)
    .send(good)
    .expect(204)
    .expect('Precognition', 'true')
    .expect('Precognition-Success', 'true')
    .expect('Vary', 'Precognition');
  const refused = await ask(app).send({}).expect(422).expect('Precognition', 'true');
  expect(refused.headers).not.toHaveProperty('precognition-success');
  expect(app.received).toEqual([]);
  await app.post('/').send(good).expect(200).expect('Vary', 'Precognition');
});

test('Precognition-Validate-Only narrows the errors and the look-ups', async () => {
  const only = (fields) =>
    ask(serve(Post, { options: { precognition: true } }))
      .set('Precognition-Validate-Only', fields)
      .send({ slug: 'a', tags: [{}, { name: 'a' }] });
  lookUp.mockClear();
  expect(Object.keys((await only('title,tags.*.name')).body.errors)).toEqual(['title', 'tags.0.name']);
  await only('tags.1.name').expect(204);
  expect(lookUp).not.toHaveBeenCalled();
  await only('slug').expect(204);
  expect(lookUp).toHaveBeenCalledOnce();
});

test("waits for a route's last validator", async () => {
  const handler = vi.fn();
  const app = request(
    express().post(
      '/:id',
      validateParams(classWith({ id: Field(t.int) }), { precognition: true }),
      express.json(),
      validateBody(Post),
      handler,
    ),
  );
  await ask(app, '/1').send({}).expect(422);
  await ask(app, '/1').send(good).expect(204);
  expect(handler).not.toHaveBeenCalled();
});

test('a validator that stands twice on a route does not let the handler run', async () => {
  const handler = vi.fn();
  const twice = validateBody(Post, { precognition: true });
  await ask(request(express().post('/', express.json(), twice, twice, handler)))
    .send(good)
    .expect(204);
  expect(handler).not.toHaveBeenCalled();
});

test("a HEAD request waits for the GET route's last validator", async () => {
  const Id = classWith({ id: Field(t.int) });
  const app = express().get('/:id', validateParams(Id, { precognition: true }), validateQuery(Id), vi.fn());
  await request(app).head('/1').set('Precognition', 'true').expect(422);
});
