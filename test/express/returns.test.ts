import { Readable } from 'node:stream';
import request from 'supertest';
import { DefinitionError, errorHandler, Field, Hidden, handle, t, typedRequests, validateBody } from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { validatedRoutes } from '../../src/express/routes/route-table';
import { EXPRESS_VERSIONS } from '../support/http';

class CreatePost {
  @Field(String) title!: string;
}
class PostView {
  @Field(t.int) postId!: number;
  @Hidden() @Field(String, { optional: true }) token?: string;
}
const row = { postId: 1, token: 'secret', passwordHash: 'secret' };
const created = { returns: PostView, status: 201 };

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const post = (...handlers) => {
    const errors: any[] = [];
    const app = express()
      .post('/', express.json(), ...handlers)
      .use(errorHandler(), (error, _req, res, _next) => {
        errors.push(error);
        res.status(500).json({ message: error.message });
      });
    return Object.assign(request(app).post('/').send({ title: 'a' }), { errors });
  };

  test.each([
    ['a value', () => row],
    ['a promise', async () => row],
    // biome-ignore lint/suspicious/noThenProperty: query builders are such objects
    ['a thenable', () => ({ then: (resolve) => resolve(row) })],
  ])('%s is written through the type', async (_, handler: any) => {
    await post(handle(CreatePost, handler, created)).expect(201, { postId: 1 });
    await post(handle(handler, { returns: PostView })).expect(200, { postId: 1 });
  });

  test("without a class, the handler gets Express's arguments, and no body is read", async () => {
    const handler = handle((req, res, next) => res.json([req.method, typeof next]));
    await request(express().post('/', handler)).post('/').type('text').send('x').expect(200, ['POST', 'function']);
    await post(handle(() => Promise.reject(new Error('boom')))).expect(500, { message: 'boom' });
  });

  test("the app's naming holds for the answer, app by app", async () => {
    const handler = handle(() => [row], { returns: [PostView] });
    await post(typedRequests({ naming: 'snake_case' }), handler).expect(200, [{ post_id: 1 }]);
    await post(handler).expect(200, [{ postId: 1 }]);
  });

  test('a value that does not fit is a 500 that names the path', async () => {
    const { body } = await post(handle((): any => [row, { postId: 'x' }], { returns: [PostView] })).expect(500);
    expect(body.message).toContain('1.postId');
  });

  test('returning nothing is a 500, unless the handler has `res` to answer with', async () => {
    await post(handle(CreatePost, async () => {}, created)).expect(500);
    await post(handle((_req) => {}, created)).expect(500);
    await post(handle(() => null, { returns: t.nullable(PostView) })).expect(200, 'null');
    await post(handle((_req, res) => void setImmediate(() => res.status(202).send('late')), created)).expect(
      202,
      'late',
    );
  });

  test.each([
    ['sends', (_req, res) => res.status(404).send('own'), 404],
    ['sends, and returns a value too', (_req, res) => res.status(404).send('own') && row, 404],
    ['pipes', (req) => void Readable.from(['o', 'wn']).pipe(req.res), 201],
    ['returns `res`, and sends later', (req) => setImmediate(() => req.res.send('own')) && req.res, 201],
  ])('a handler that %s is left alone', async (_, handler: any, status) => {
    const sending = post(handle(handler, created));
    await sending.expect(status, 'own');
    expect(sending.errors).toEqual([]);
  });

  const rows = [row];
  const find = (id) => rows.find(({ postId }) => postId === id);
  const soon = (work) => void setImmediate(work);
  const answerSoon = (res) => soon(() => res.send('own'));

  test.each<any>([
    ['does not use `res`', (_req, _res) => find(2)],
    ['gives a promise', (_req, _res, _next) => Promise.resolve(find(2))],
    ['sets a header', (_req, res) => res.set('X-Note', 'res => (') && find(2)],
    [
      'answers only in another branch',
      (req, res, next) => {
        const found = rows.find(({ postId }) => postId === 2);
        if (req.query.file) {
          return res.sendFile('LICENSE', { root: '.' });
        }
        return req.query.skip ? next() : found;
      },
    ],
  ])('a handler that finds nothing and %s is a 500', async (_, handler) => {
    const { body } = await post(handle(handler, created)).expect(500);
    expect(body.message).toContain('does not fit');
  });

  test('so is one that takes input', async () => {
    await post(handle(CreatePost, (_post, _req, _res): any => find(2), created)).expect(500);
  });

  test.each<any>([
    ['from a callback', (_req, res) => soon(() => res.send('own'))],
    ['from a callback, after its promise', async (_req, res) => soon(() => res.send('own'))],
    [
      'from a method',
      async (_req, res) => {
        const observer = {
          done() {
            res.send('own');
          },
        };
        soon(observer.done);
      },
    ],
    ['through a helper', (_req, res) => answerSoon(res)],
    ['through a bound helper', ((_req, res) => answerSoon(res)).bind(null)],
    ['through a helper, after its promise', async (_req, res) => answerSoon(res)],
    ['through a helper, and resolves to `res`', async (_req, res) => answerSoon(res) ?? res],
    ['by calling `next`', async (_req, _res, next) => soon(() => next())],
    ['by handing `next` on', async (_req, _res, next) => soon(next)],
  ])('a handler that answers later %s is left alone', async (_, handler) => {
    await post(handle(handler, { returns: PostView }), (_req, res) => res.send('own')).expect(200, 'own');
  });

  test('a download is sent after the promise has resolved', async () => {
    const handler = handle(async (_req, res) => res.download('LICENSE'), { returns: PostView });
    expect(String((await post(handler).expect(200)).body)).toContain('MIT');
  });

  test('a file is sent whole', async () => {
    const handler = handle((_req, res) => res.sendFile('LICENSE', { root: '.' }), { returns: PostView });
    expect(String((await post(handler).expect(200)).body)).toContain('MIT');
  });

  test('after `next`, neither the value nor the status is used', async () => {
    const passOn = handle(async (_req, _res, next) => {
      next();
      return row;
    }, created);
    await post(passOn, (_req, res) => setImmediate(() => res.send('later'))).expect(200, 'later');
  });

  test("an error handler does not inherit the route's status", async () => {
    const report = (_error, _req, res, _next) => res.send(`${res.statusCode}`);
    await post(
      handle(() => Promise.reject(new Error('boom')), created),
      report,
    ).expect('200');
  });

  test("the handler's own status wins", async () => {
    const withStatus = (status) => handle((_req, res) => res.status(status) && row, created);
    await post(withStatus(200)).expect(200, { postId: 1 });
    await post(withStatus(204)).expect(204, '');
  });

  test('status 204 answers once the handler is done', async () => {
    await post(handle(CreatePost, async () => row, { status: 204 })).expect(204, '');
    await post(handle((_req, res) => void res.set('X-Gone', '1'), { status: 204 }))
      .expect('X-Gone', '1')
      .expect(204);
    await post(handle(() => Promise.reject(new Error('boom')), { status: 204 })).expect(500);
  });

  test('without `returns`, a returned value is not sent', async () => {
    const handler = (_req, res) => setImmediate(() => res.send('own')) && row;
    await post(handle(handler)).expect(200, 'own');
    await post(handle(handler, { status: 201 })).expect(201, 'own');
  });

  test('bad input is still a 422, and a Precognition request runs no handler', async () => {
    const handler = vi.fn(() => row);
    const route = [typedRequests({ precognition: true }), validateBody(CreatePost), handle(handler, created)];
    await post(handle(CreatePost, handler, created))
      .send({ title: 1 })
      .expect(422);
    await post(...route)
      .set('Precognition', 'true')
      .expect(204);
    expect(handler).not.toHaveBeenCalled();
  });

  test('the route table has the route options apart from the others', () => {
    const openapi = { summary: 'One' };
    const app = express().get(
      '/',
      handle(() => row, { ...created, openapi, trim: true }),
    );
    const [{ spec }] = validatedRoutes(app, {})[0].checks;
    expect(spec).toMatchObject({ ...created, openapi });
    expect(spec.options).toEqual({ trim: true });
  });
});

test.each([
  [/needs a function/, CreatePost],
  [/needs a function/, CreatePost, created],
  [/needs a function/, [CreatePost], undefined, created],
  [/import cycle/, undefined, () => row],
  [/import cycle/, () => row, { returns: undefined }],
  [/not a field type/, () => row, { returns: 7 }],
  [/200 to 399/, () => row, { status: 404 }],
  [/200 to 399/, () => row, { status: '201' }],
  [/has no body/, () => row, { returns: PostView, status: 204 }],
  [/must be an object/, () => row, { openapi: 'One' }],
  [/onError/, () => row, { onError: 'nxet' }],
])('a mistake shows when the route is registered: %s, case %#', (message, ...args) => {
  expect(() => (handle as any)(...args)).toThrow(DefinitionError);
  expect(() => (handle as any)(...args)).toThrow(message);
});

test('a middleware that does not answer refuses `returns`', () => {
  expect(() => validateBody(CreatePost, created as any)).toThrow(/Only handle\(\) answers/);
});
