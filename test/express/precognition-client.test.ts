import { once } from 'node:events';
import { client, createValidator } from 'laravel-precognition';
import { errorHandler, Field, handle, Max, t, typedRequests, validateBody } from 'typed-requests';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { classWith } from '../support/check';
import { EXPRESS_VERSIONS } from '../support/http';

const Post = classWith({
  title: Field(String),
  tags: [Max(3, { each: true }), Field([String], { optional: true })],
  address: Field(t.object({ city: String, zip: String })),
  lines: Field([t.object({ sku: String })], { optional: true }),
});
const good = { title: 'a', address: { city: 'Oslo', zip: '1' } };

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  async function start(options = {}, route?) {
    const handler = vi.fn((data, _req, res) => res.json(data));
    const server = express()
      .use(typedRequests({ precognition: true, ...options }), express.json())
      .all('/', route ?? handle(Post, handler))
      .use(errorHandler())
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return { url: `http://127.0.0.1:${server.address().port}/`, handler };
  }

  /** Checks one field after another on one form, and gives the errors that the form then shows. */
  function formAt(url, method = 'post') {
    let data: object;
    const validator = createValidator((asking) => asking[method](url, data)).setTimeout(0);
    return (only, values) => {
      data = values;
      return new Promise<any>((resolve) => validator.validate({ only, onFinish: () => resolve(validator.errors()) }));
    };
  }

  test.each([
    ['problem', { errorFormat: 'problem' }],
    ['a function', { errorFormat: (_error, req) => req.res.status(400) && { failed: true } }],
    ["problem, through onError: 'next'", { errorFormat: 'problem', onError: 'next' }],
  ])('sees the errors where the format is %s', async (_, options) => {
    const { url, handler } = await start(options);
    expect(await formAt(url)(['title'], {})).toEqual({ title: ['The title field is required.'] });
    expect(handler).not.toHaveBeenCalled();
  });

  test('sees the errors of a problem when it submits', async () => {
    const { url } = await start({ errorFormat: 'problem' });
    const { response } = await client.post(url, {}, { precognitive: false }).catch((error): any => error);
    expect(response.data).toMatchObject({ status: 422, errors: { title: [expect.any(String)] } });
  });

  test.each([
    [['tags'], { tags: ['long'] }, ['tags']],
    [['tags', 'tags.1'], { tags: ['long', 'long'] }, ['tags', 'tags.1']],
    [['tags.*'], { tags: ['a', 'long'] }, ['tags.1']],
    [['lines.*'], { lines: [{}] }, ['lines.0']],
    [['lines.*.sku'], { lines: [7] }, ['lines.0.sku']],
    [['address'], { address: {} }, ['address']],
    [['address.city', 'address.zip'], {}, ['address.city', 'address.zip']],
  ])('asked about %j, shows the errors of %j and clears them', async (only, data, names) => {
    const check = formAt((await start()).url);
    expect(Object.keys(await check(only, data))).toEqual(names);
    expect(await check(only, good)).toEqual({});
  });

  test.each([
    ['handle', undefined],
    ['validateBody', [validateBody(Post), (req, res) => res.json(req.body)]],
  ])("a DELETE's data is checked by %s, and arrives when it is submitted", async (_, route) => {
    const { url } = await start({}, route);
    const check = formAt(url, 'delete');
    expect(Object.keys(await check(['title', 'tags'], { ...good, tags: ['long'] }))).toEqual(['tags']);
    expect(await check(['title', 'tags'], good)).toEqual({});
    expect(await client.delete(url, good, { precognitive: false })).toMatchObject({ data: good });
  });

  test("any other client's DELETE is read from its body", async () => {
    const { url } = await start(
      {},
      handle(classWith({ id: Field(t.int) }), (_data, _req, res) => res.end()),
    );
    expect((await fetch(`${url}?id=1`, { method: 'DELETE' })).status).toBe(422);
  });

  test('hears of a 401 from an earlier middleware', async () => {
    const { url } = await start({}, (_req, res) => res.sendStatus(401));
    expect(await client.post(url, {}, { onUnauthorized: () => 'sign in' })).toBe('sign in');
  });

  test.each([
    ['has no validator', (_req, res) => res.json({})],
    ['switches it off', handle(Post, (_data, _req, res) => res.json({}), { precognition: false })],
  ])('is told that a route which %s has run its handler', async (_, route) => {
    const { url } = await start({}, route);
    await expect(client.post(url, good)).rejects.toThrow('Did not receive a Precognition response');
  });
});
