import request from 'supertest';
import { errorHandler, Field, validateBody, verifyEncoding } from 'typed-requests';
import { describe, expect, test } from 'vitest';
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
