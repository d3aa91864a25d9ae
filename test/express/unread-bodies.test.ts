import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import request from 'supertest';
import { errorHandler, Field, validateBody, verifyEncoding } from 'typed-requests';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

class Post {
  @Field(String) title!: string;
}

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const post = (...parsers) =>
    request(
      express()
        .post('/', ...parsers, validateBody(Post), (req, res) => res.json(req.body))
        .use(errorHandler()),
    ).post('/');
  const refusal = async (sending, status) => (await sending.expect(status).expect('Content-Type', /json/)).body;

  test('JSON without its parser says so', async () => {
    expect(await refusal(post().send({ title: 'a' }), 415)).toEqual({
      message: expect.stringContaining('express.json() is missing'),
    });
    await post(express.urlencoded({ extended: false }))
      .send({ title: 'a' })
      .expect(415);
  });

  test.each(['text/plain', 'application/xml', 'application/x-www-form-urlencoded', 'multipart/form-data'])(
    '%s is named',
    async (type) => {
      expect((await refusal(post(express.json()).type(type).send('title=a'), 415)).message).toContain(type);
    },
  );

  test('raw bytes are no input, but an empty object is', async () => {
    await post(express.raw({ type: '*/*' }))
      .send({ title: 'a' })
      .expect(415);
    await post(express.json()).send({}).expect(422);
  });

  test.each([
    ['application/json', () => express.json()],
    ['application/x-www-form-urlencoded', () => express.urlencoded({ extended: false })],
    ['text/plain', () => express.text()],
    ['application/octet-stream', () => express.raw()],
  ])('an empty chunked body of %s is no body', async (type, parser) => {
    const server = express()
      .use(parser(), validateBody(Post), (_req, res) => res.end())
      .listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const send = async (method) => {
      const headers = { 'Content-Type': type, 'Transfer-Encoding': 'chunked' };
      const [response] = await once(
        httpRequest({ host: '127.0.0.1', port: server.address().port, method, headers }).end(),
        'response',
      );
      return [response.statusCode, (await response.toArray()).join('')];
    };
    expect(await send('POST')).toEqual([422, expect.stringContaining('The title field is required.')]);
    expect(await send('GET')).toEqual([200, '']);
  });

  describe.each([false, true])('a form (extended: %s)', (extended) => {
    const send = (text, verify?) => post(express.urlencoded({ extended, verify })).type('form').send(text);

    test.each([
      '{"title":"a"}',
      '{}',
      '{\n  "title": "a=b&1"\n}',
      '{"tags":["a"],"lines":[{"n":1}]}',
      '[{"title":"a"}]',
      '["a"]',
      "'{title:a}'",
    ])('that is the JSON text %j names the content type', async (text) => {
      expect((await refusal(send(text), 415)).message).toMatch(/looks like JSON.*x-www-form-urlencoded/);
    });

    test('may have JSON as a value, and braces in a name', async () => {
      await send('title={"a":1}&{id}=1').expect(200, { title: '{"a":1}' });
    });

    test('is refused by verifyEncoding where its escapes would be garbled', async () => {
      for (const text of ['title=caf%E9', 'title=a&caf%e9=1', 'title=%ED%A0%80', 'title=%C3&%A9'])
        expect((await refusal(send(text, verifyEncoding), 400)).message).toMatch(/not valid UTF-8/);
      expect((await refusal(send('title=5%=caf%C3%A9', verifyEncoding), 400)).message).toMatch(/%25/);
      await send('title=caf%C3%A9+%25E9&rate=5%', verifyEncoding).expect(200, { title: 'café %E9' });
      await post(express.json({ verify: verifyEncoding }))
        .send({ title: 'caf%E9' })
        .expect(200);
    });
  });

  test("the parser's errors are JSON, without a trace or the body", async () => {
    expect(await refusal(post(express.json()).type('json').send('{"password":hunter2}'), 400)).toEqual({
      message: 'The body is not valid JSON.',
    });
    expect(await refusal(post(express.json()).type('application/json; charset=latin1').send('{}'), 415)).toEqual({
      message: expect.stringMatching(/charset.*LATIN1/),
    });
    expect(await refusal(post(express.json({ limit: 10 })).send({ title: 'far too long' }), 413)).toEqual({
      message: expect.stringContaining('10 bytes'),
    });
    expect(await refusal(post(express.json()).set('Content-Encoding', 'gzip').send({ title: 'a' }), 400)).toEqual({
      message: expect.stringContaining('Content-Encoding'),
    });
  });

  test('text in another encoding is read or named, never garbled', async () => {
    const send = (bytes, type = 'application/json', parser = express.json({ verify: verifyEncoding })) =>
      post(parser)
        .type(type)
        .serialize((body) => body)
        .send(bytes);
    const json = '{"title":"Café"}';
    await send(Buffer.from(`\ufeff${json}`)).expect(200, { title: 'Café' });
    await send(Buffer.from(`\ufeff${json}`, 'utf16le'), 'application/json; charset=utf-16').expect(200, {
      title: 'Café',
    });
    expect((await refusal(send(Buffer.from(json, 'latin1')), 400)).message).toMatch(/not valid UTF-8/);
    expect(
      (await refusal(send(Buffer.from(`\ufeff${json}`, 'utf16le'), undefined, express.json()), 400)).message,
    ).toMatch(/UTF-16/);
  });
});
