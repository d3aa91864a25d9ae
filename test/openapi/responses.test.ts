import express from 'express';
import request from 'supertest';
import { Field, handle, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { documentOf, end, ref } from '../support/openapi';

class Post {
  @Field(String) title!: string;
}
class Conflict {
  @Field(String) lockedBy!: string;
}
class Guarded extends Post {
  static authorize = () => true;
}

const json = (schema) => ({ 'application/json': { schema } });
const responsesOf = async (...handlers) =>
  (await documentOf(express().post('/', ...handlers))).paths['/'].post.responses;

test('lists `responses`, each with its type or its description', async () => {
  const responses = { 200: 'The post', 404: 'No such post', 409: Conflict };
  expect(await responsesOf(handle(end, { returns: Post, responses }))).toEqual({
    200: { description: 'The post', content: json(ref('Post')) },
    404: { description: 'No such post' },
    409: { description: 'Conflict', content: json(ref('Conflict')) },
  });
  expect(Object.keys(await responsesOf(handle(end, { responses: { 201: Post } })))).toEqual(['201']);
});

test('a status that both the handler and the library give has both bodies', async () => {
  const responses = await responsesOf(handle(Guarded, end, { responses: { 403: Conflict, 422: 'A bad post' } }));
  expect(responses[403].content).toMatchObject(json({ anyOf: [{ required: ['message'] }, ref('Conflict')] }));
  expect(responses[422]).toMatchObject({
    description: 'A bad post',
    content: json({ required: ['message', 'errors'] }),
  });
});

test('an optional type has an answer with a body and one without', async () => {
  const handler = handle(() => undefined, { returns: t.optional(Post) });
  await request(express().post('/', handler)).post('/').expect(200, '');
  expect(await responsesOf(handler)).toEqual({
    200: { description: expect.any(String), content: json(ref('Post')) },
    '2XX': { description: expect.stringContaining('empty body') },
  });
});

test('a function as errorFormat may give any JSON', async () => {
  expect((await responsesOf(handle(Post, end, { errorFormat: () => 1 })))[422].content).toEqual(json({}));
});

test('every refusal has the type of { type, write }, and a page may be anything', async () => {
  const errorFormat = { type: Conflict, write: end };
  const typed = await responsesOf(handle(Guarded, end, { errorFormat }));
  expect([typed[403].content, typed[422].content]).toEqual([json(ref('Conflict')), json(ref('Conflict'))]);
  const page = await responsesOf(handle(Guarded, end, { errorFormat, onError: end }));
  expect([page[403].content, page[422].content]).toEqual([json(ref('Conflict')), { '*/*': { schema: {} } }]);
});
