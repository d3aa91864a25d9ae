import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Validator } from '@seriousme/openapi-schema-validator';
import { client } from 'laravel-precognition';
import initSqlJs from 'sql.js';
import request from 'supertest';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { newDatabase, samplePost, startExample } from '../support/example-app';
import { png } from '../support/images';

let server: Awaited<ReturnType<typeof startExample>>;
let titles = 0;
const api = () => request(server.url);
const fresh = (changes = {}) => ({ ...samplePost, title: `Post ${++titles}`, ...changes });
const create = async (changes = {}) => (await api().post('/posts').send(fresh(changes)).expect(201)).body;

beforeAll(async () => {
  server = await startExample();
}, 60_000);
afterAll(() => server.stop());

test('the curl line that it prints creates a post', () => {
  expect(execSync(`${/curl .*/.exec(server.output)?.[0]} --silent --noproxy '*'`).toString()).toMatch(/^HTTP\/1.1 201/);
});

test('creates, lists and edits', async () => {
  const post = await create({ status: 'archived' });
  expect(post).toMatchObject({
    color: 'grey',
    date: '2026-01-15',
    author: { name: 'Editorial desk' },
    tags: [{ name: 'dessert' }],
    seo: { noIndex: false },
  });
  await api().get('/posts?status=archived').expect(200, [post]);
  await api().get('/posts?status=lost&page=0').expect(422);
  const edited = await api()
    .put(`/posts/${post.id}`)
    .send(fresh({ authorId: null, seo: undefined }))
    .expect(200);
  expect(edited.body).toMatchObject({ id: post.id, color: 'green', author: null, seo: null });
  await api().put('/posts/9999').send(fresh()).expect(404);
  await api().get('/posts/abc').expect(422);
});

test('a post that was made by a user is theirs to change', async () => {
  const password = 'a long pass phrase';
  const signIn = async (path, name) => ({
    authorization: `Bearer ${(await api().post(path).send({ name, password }).expect(201)).body.token}`,
  });
  const bob = await signIn('/users', 'bob');
  await signIn('/users', 'ann');
  await api().post('/users').send({ name: 'ann', password }).expect(409, { reason: 'name-taken' });
  for (const wrong of [
    { name: 'ann', password: `${password}!` },
    { name: 'eve', password },
  ])
    await api().post('/sessions').send(wrong).expect(401);
  const ann = await signIn('/sessions', 'ann');

  await api().post('/posts').set('authorization', 'Bearer forged').send(fresh()).expect(401);
  const { body: post } = await api()
    .post('/posts')
    .set(ann)
    .send(fresh({ status: 'draft', owner: 'bob' }))
    .expect(201);
  const path = `/posts/${post.id}`;
  for (const other of [{}, bob]) {
    await api().put(path).set(other).send(fresh()).expect(403);
    await api().patch(path).set(other).send({}).expect(403);
  }
  await api()
    .patch(path)
    .set(ann)
    .send({ body: 'Mine' })
    .expect(200, { ...post, body: 'Mine' });

  await api().post(`${path}/publish`).expect(401);
  await api().post(`${path}/publish`).set(bob).expect(403);
  await api().post('/posts/9999/publish').set(ann).expect(404, { message: 'There is no such post.' });
  const published = { ...post, body: 'Mine', status: 'published', color: 'green' };
  await api().post(`${path}/publish`).set(ann).expect(200, published);
  await api().get(path).expect(200, published);
  await api().post(`${path}/publish`).set(ann).expect(409, { reason: 'not-a-draft' });
  await api().get(`${path}/cover`).expect(404);
});

test('a bad post gets every failing path', async () => {
  const { body } = await api()
    .post('/posts')
    .send({ status: 'lost', body: 1, date: '2026-02-30', authorId: 'nobody', tags: [{ name: 'a' }, {}] })
    .expect(422);
  expect(Object.keys(body.errors).sort()).toEqual(['authorId', 'body', 'date', 'status', 'tags.1.name', 'title']);
});

test("refuses another post's title, but not its own", async () => {
  const [first, second] = [await create(), await create()];
  await api()
    .post('/posts')
    .send(fresh({ title: first.title.toUpperCase() }))
    .expect(422, /Another post/);
  await api()
    .put(`/posts/${second.id}`)
    .send(fresh({ title: first.title }))
    .expect(422);
  await api()
    .put(`/posts/${first.id}`)
    .send(fresh({ title: first.title }))
    .expect(200);
});

test('of simultaneous posts with one title, one is saved and the rest get 422', async () => {
  const post = fresh();
  const answers = await Promise.all([1, 2, 3, 4, 5].map(() => api().post('/posts').send(post)));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 422, 422, 422, 422]);
});

test('a PATCH changes only what was sent', async () => {
  const post = await create();
  await api().patch(`/posts/${post.id}`).send({}).expect(200, post);
  await api()
    .patch(`/posts/${post.id}`)
    .send({ status: 'draft' })
    .expect(200, { ...post, status: 'draft', color: 'amber' });
  await api().patch(`/posts/${post.id}`).send({ title: '' }).expect(422);
});

test('stores the same post whatever its encoding, line ends and script, or names the cause', async () => {
  const body = 'Crème, Ελληνικά, 東京, नमस्ते, 😀';
  const send = (encode, type = 'application/json', text = body) =>
    api()
      .post('/posts')
      .type(type)
      .serialize((bytes) => bytes)
      .send(encode(JSON.stringify(fresh({ body: text }), null, 2)));
  const utf16 = (json) => Buffer.from(`\ufeff${json}`, 'utf16le');
  const stored = await Promise.all([
    send((json) => Buffer.from(`\ufeff${json}`)),
    send((json) => Buffer.from(json.replaceAll('\n', '\r\n'))),
    send((json) => Buffer.from(json.replaceAll('\n', '\r'))),
    send(utf16, 'application/json; charset=utf-16'),
    send((json) => utf16(json).swap16(), 'application/json; charset=utf-16'),
  ]);
  expect(stored.map((answer) => answer.body.body)).toEqual(Array(5).fill(body));
  await send(utf16).expect(400, /UTF-16/);
  await send(Buffer.from, undefined, 'cut\0short').expect(422, /NUL/);
  await send((json) => Buffer.from(json, 'latin1'), undefined, 'Crème').expect(400, /not valid UTF-8/);
});

test('a post, its data object and its cover survive a restart', async () => {
  const database = newDatabase();
  const before = await startExample(database);
  const sending = request(before.url).post('/posts').field({
    title: 'Kept',
    status: 'draft',
    body: 'x',
    date: '2026-01-15',
    'seo[description]': 'd',
    'seo[noIndex]': 'on',
  });
  const { body: post } = await Promise.resolve(sending.attach('cover', png(4, 4), 'cover.png').expect(201)).finally(
    before.stop,
  );

  const after = await startExample(database);
  try {
    await request(after.url)
      .get('/posts')
      .expect(200, [{ ...post, seo: { description: 'd', noIndex: true } }]);
    await request(after.url).get(post.coverUrl).expect('Content-Type', 'image/png').expect(200, png(4, 4));
  } finally {
    await after.stop();
  }
});

test('opens a database in the first format', async () => {
  const file = newDatabase();
  const database = new (await initSqlJs()).Database();
  database.run(readFileSync('test/fixtures/blog-format-1.sql', 'utf8'));
  writeFileSync(file, database.export());
  const old = await startExample(file);
  try {
    const { body } = await request(old.url).get('/posts');
    expect(body).toMatchObject([{ ...samplePost, author: { name: 'Editorial desk' } }]);
    await request(old.url)
      .patch(`/posts/${body[0].id}`)
      .send({ body: 'New' })
      .expect(200, { ...body[0], body: 'New' });
  } finally {
    await old.stop();
  }
});

test('its OpenAPI document is valid, and Swagger UI is served locally', async () => {
  const { body } = await api().get('/openapi.json');
  expect(await new Validator().validate(body)).toEqual({ valid: true });
  const config = await createConfig({ extends: ['recommended'] });
  const problems = await lintFromString({ source: JSON.stringify(body), config });
  expect(problems.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  expect(Object.keys(body.paths['/posts/{id}'])).toEqual(['get', 'put', 'patch']);
  expect(body.components.schemas.PostRequest.properties.title.description).toBe(
    'No two posts share a title.\n\nAlso checked: unique.',
  );
  expect(body.components.schemas.PostRequest.properties).not.toHaveProperty('cover');
  await api()
    .get('/docs')
    .expect(200, /swagger-ui-bundle/);
  await api().get('/docs/assets/swagger-ui-bundle.js').expect(200);
});

test('the laravel-precognition client validates against it', async () => {
  const { title } = await create();
  const count = async () => (await api().get('/posts?perPage=100')).body.length;
  const before = await count();
  const ask = (data, only?) =>
    client.post(`${server.url}/posts`, data, {
      only,
      onPrecognitionSuccess: () => 'valid',
      onValidationError: (response) => response.data.errors,
    });
  expect(await ask({ title }, ['title'])).toEqual({ title: ['Another post has this title.'] });
  expect(await ask({ title: 'Unused' }, ['title'])).toBe('valid');
  expect(await ask(fresh())).toBe('valid');
  expect(await count()).toBe(before);
});
