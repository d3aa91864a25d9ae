import { randomUUID } from 'node:crypto';
import express from 'express';
import {
  Cast,
  casts,
  Field,
  FromHeader,
  Hidden,
  handle,
  MapName,
  Max,
  t,
  typedRequests,
  Url,
  validateParams,
} from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, oneField } from '../support/check';
import { documentOf, end, ref } from '../support/openapi';

class User {
  @Field(String) @Max(9) fullName!: string;
  @Field(String) @Hidden() password!: string;
}

test('describes what `returns` writes, under its status', async () => {
  class Count {
    @Field(BigInt) total!: bigint;
  }
  const app = express().use(typedRequests({ naming: 'snake_case' }));
  app.get('/users', handle(end, { returns: [User] }));
  app.post('/users', handle(User, end, { returns: User, status: 201 }));
  app.delete('/users', handle(end, { status: 204 }));
  app.get('/count', handle(end, { returns: t.nullable(Count) }));
  const { paths, components } = await documentOf(app);
  const answer = (operation, status) => operation.responses[status].content['application/json'].schema;

  expect(Object.values<any>(paths['/users']).map(({ responses }) => Object.keys(responses))).toEqual([
    ['200'],
    ['201', '422'],
    ['204'],
  ]);
  expect(answer(paths['/users'].get, 200)).toEqual({ type: 'array', items: ref('UserOutput') });
  expect(answer(paths['/users'].post, 201)).toEqual(ref('UserOutput'));
  expect(answer(paths['/count'].get, 200)).toEqual({ anyOf: [ref('Count'), { type: 'null' }] });
  expect(Object.keys(components.schemas)).toEqual(['User', 'UserOutput', 'Count']);
  expect(components.schemas.UserOutput).toEqual({
    type: 'object',
    properties: { full_name: { type: 'string' } },
    required: ['full_name'],
    additionalProperties: false,
  });
});

test("merges a route's `openapi` into its operation", async () => {
  const parameters = [
    { name: 'a', in: 'query', description: 'Added.' },
    { name: 'x-trace', in: 'header', schema: { type: 'string' } },
  ];
  const responses = { 200: { description: 'A file.' }, 422: { description: 'No.' } };
  const openapi = { summary: 'Find', operationId: 'find', tags: ['things'], parameters, responses };
  const { get } = (await documentOf(express().get('/a', handle(oneField(t.int), end, { openapi })))).paths['/a'];

  expect(get).toMatchObject({ summary: 'Find', operationId: 'find', tags: ['things'] });
  expect(get.parameters).toEqual([{ ...parameters[0], required: true, schema: { type: 'integer' } }, parameters[1]]);
  expect(get.responses).toEqual({ 200: responses[200], 422: { description: 'No.', content: expect.any(Object) } });
});

test('gives each operation its own id, whatever the order of the routes', async () => {
  const paths = ['/', '/posts', '/posts/:id', '/a-b', '/a/b', '/aB', '/%E6%97%A5', '/named', '/also'];
  const idsOf = async (order) => {
    const app = express();
    for (const path of order)
      app.get(path, handle(end, { openapi: path === '/named' ? { operationId: 'getAlso' } : {} }));
    const entries = Object.entries<any>((await documentOf(app)).paths);
    return Object.fromEntries(entries.map(([path, { get }]) => [path, get.operationId]));
  };
  const ids = await idsOf(paths);
  expect(ids).toMatchObject({ '/': 'getRoot', '/posts/{id}': 'getPostsById', '/named': 'getAlso' });
  expect(new Set(Object.values(ids)).size).toBe(paths.length);
  expect(await idsOf(paths.toReversed())).toEqual(ids);
});

test('paths that differ only in the names of their parameters are one path', async () => {
  const app = express().get('/u/:id/:part', handle(end));
  app.delete('/u/:part/:id', validateParams(classWith({ part: Field(t.int) })), end);
  const { paths } = await documentOf(app);
  expect(Object.keys(paths)).toEqual(['/u/{id}/{part}']);
  expect(paths['/u/{id}/{part}'].delete.parameters.map(({ name, schema }) => [name, schema.type])).toEqual([
    ['id', 'integer'],
    ['part', 'string'],
  ]);
});

test('an authorization header is a security scheme', async () => {
  const guarded = (optional) => classWith({ token: [FromHeader('Authorization'), Field(String, { optional })] });
  const app = express().get('/must', handle(guarded(false), end));
  const { paths, components } = await documentOf(app.get('/may', handle(guarded(true), end)));
  expect(paths['/must'].get).not.toHaveProperty('parameters');
  expect(paths['/must'].get.security).toEqual([{ authorization: [] }]);
  expect(paths['/may'].get.security).toEqual([{ authorization: [] }, {}]);
  expect(components.securitySchemes).toEqual({
    authorization: { type: 'apiKey', in: 'header', name: 'Authorization' },
  });
});

test('a tagged union has a discriminator, with the names and values of each direction', async () => {
  enum Kind {
    Mail = 'mail',
  }
  const named = MapName({ input: 'type', output: 'channel' });
  class Mail {
    @named @Field(Kind) kind!: Kind;
  }
  class Sms {
    @named @Field(t.literal('sms', 'mms')) kind!: 'sms' | 'mms';
  }
  const side = (tag) => t.object({ side: t.literal(tag) });
  class Send {
    @Field(t.union(Mail, Sms)) via: unknown;
    @Field(t.union(side('left'), side('right'), String)) inline: unknown;
    @Field(t.union(side(1), side(2))) numbered: unknown;
  }
  const { schemas } = (await documentOf(express().post('/', handle(Send, end, { returns: Send, enums: 'name' }))))
    .components;
  const mapping = (names) => Object.fromEntries(Object.entries(names).map(([tag, name]) => [tag, ref(name).$ref]));

  expect(schemas.Send.properties.via).toMatchObject({
    oneOf: [ref('Mail'), ref('Sms')],
    discriminator: { propertyName: 'type', mapping: mapping({ mail: 'Mail', sms: 'Sms', mms: 'Sms' }) },
  });
  expect(schemas.SendOutput.properties.via.discriminator).toEqual({
    propertyName: 'channel',
    mapping: mapping({ Mail: 'MailOutput', sms: 'SmsOutput', mms: 'SmsOutput' }),
  });
  expect(schemas.Send.properties.inline.anyOf).toMatchObject([
    { discriminator: { mapping: mapping({ left: 'SendInlineLeft', right: 'SendInlineRight' }) } },
    { type: 'string' },
  ]);
  expect(schemas.Send.properties.numbered).not.toHaveProperty('discriminator');
});

test('publishes only the defaults that are always the same', async () => {
  const SIZE = 20;
  let count = 0;
  class Draft {
    @Field(t.int) size = SIZE;
    @Field([String]) tags = ['a'];
    @Field(String) epoch = new Date(0).toISOString();
    @Field(String) id = randomUUID();
    @Field(t.int) position = count++;
    @Field(String) day = new Date().toISOString().slice(0, 10);
    @Field(t.int) year = new Date(Date.now()).getFullYear();
    @Field(Boolean) isMonday = new Date().getUTCDay() === 1;
  }
  const RealDate = Date;
  const app = express()
    .post('/a', handle(Draft, end))
    .post('/b', handle(Draft, end, { maxErrors: 5 }));
  const { schemas } = (await documentOf(app)).components;
  const defaults = Object.entries<any>(schemas.Draft.properties).filter(([, schema]) => 'default' in schema);
  expect(defaults.map(([name]) => name)).toEqual(['size', 'tags', 'epoch']);
  expect(Object.keys(schemas)).toEqual(['Draft']);
  expect(Date).toBe(RealDate);
});

test('a cast field has the type and the style that it has on the wire', async () => {
  class Search {
    @Cast(casts.json()) @Field(t.object({ min: t.int })) range = { min: 1 };
    @Url() @Cast({ in: (text) => text.length }) @Field(Number) length!: number;
  }
  const [range, length] = (await documentOf(express().get('/', handle(Search, end)))).paths['/'].get.parameters;
  expect(range).toEqual({
    name: 'range',
    in: 'query',
    required: false,
    schema: { type: 'string', contentMediaType: 'application/json' },
  });
  expect(length.schema).toEqual({ type: 'string' });
});
