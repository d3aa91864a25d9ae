import multer from 'multer';
import request from 'supertest';
import {
  DefinitionError,
  errorHandler,
  Field,
  handle,
  t,
  typedRequests,
  Validate,
  ValidationError,
  validateBody,
  verifyEncoding,
} from 'typed-requests';
import { TypedRequestPipe } from 'typed-requests/nest';
import { describe, expect, test } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

class ApiError {
  @Field(t.int) httpStatus!: number;
  @Field([String], { optional: true }) fields?: string[];
}
const write = (error) => ({
  httpStatus: error.status,
  fields: error.errors && Object.keys(error.errors),
  stack: error.stack,
});
const errorFormat = { type: ApiError, write };

class Post {
  @Field(String) title!: string;
  static authorize = (req) => req.get('x-deny') === undefined;
}
@Validate({ errorFormat })
class OwnPost extends Post {}

const taken = () => {
  throw ValidationError.withMessages({ title: 'Taken.' });
};

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const parsers = () => [express.json({ limit: 100, verify: verifyEncoding }), multer().none()];
  const format = () => typedRequests({ errorFormat });
  const posts = (...handlers) => express.Router().post('/posts/:id', ...handlers);

  describe.each<any>([
    ['the app, before the parsers', (app) => app.use(format(), parsers()).use('/api', posts(handle(Post, taken)))],
    ['the app, after the parsers', (app) => app.use(parsers(), format()).use('/api', posts(handle(Post, taken)))],
    ['a router', (app) => app.use(parsers()).use('/api', express.Router().use(format(), posts(handle(Post, taken))))],
    ['the route', (app) => app.use('/api', posts(parsers(), handle(Post, taken, { errorFormat })))],
    ['the class', (app) => app.use(parsers()).use('/api', posts(validateBody(OwnPost), handle(taken)))],
    [
      'a sub-app',
      (app) => app.use('/api', express().use(parsers(), format(), posts(handle(Post, taken)), errorHandler())),
    ],
  ])('{ type, write } on %s', (_, setUp) => {
    const post = () => request(setUp(express()).use(errorHandler())).post('/api/posts/1');

    test.each<any>([
      ['a broken rule', 422, (sent) => sent.send({})],
      ["a handler's error", 422, (sent) => sent.send({ title: 'a' })],
      ['authorize', 403, (sent) => sent.set('x-deny', '1')],
      ['an unread body', 415, (sent) => sent.type('text/plain').send('a')],
      ['malformed JSON', 400, (sent) => sent.type('json').send('{')],
      ['a large body', 413, (sent) => sent.send({ title: 'a'.repeat(100) })],
      ['a file that multer refuses', 400, (sent) => sent.attach('photo', Buffer.from('a'), 'a.txt')],
    ])('writes the refusal for %s', async (_, status, send) => {
      await send(post()).expect(status, { httpStatus: status, ...(status === 422 && { fields: ['title'] }) });
    });
  });

  test('acts only on its own routes', async () => {
    const app = express()
      .use(parsers())
      .use('/a', format(), posts(handle(Post, taken)))
      .put('/b', handle(Post, taken, { errorFormat }))
      .post('/b', handle(Post, taken))
      .use(errorHandler());
    await request(app)
      .post('/b')
      .type('json')
      .send('{')
      .expect(400, /"message"/);
    await request(app).post('/a/posts/%E9').expect(400, { httpStatus: 400 });
  });

  test("errorHandler takes it, and the app's naming applies", async () => {
    const app = express().use(parsers(), typedRequests({ naming: 'snake_case' }), errorHandler({ errorFormat }));
    await request(app).post('/').type('json').send('{').expect(400, { http_status: 400 });
  });

  test("a body that does not fit the type is the server's fault", async () => {
    const app = express().post('/', handle(Post, taken, { errorFormat: { type: ApiError, write: () => ({}) } }));
    await request(app)
      .post('/')
      .expect(500, /httpStatus/);
  });

  test("a Precognition request keeps the protocol's body", async () => {
    const app = express().post('/', handle(Post, taken, { errorFormat, precognition: true }));
    await request(app)
      .post('/')
      .set('Precognition', 'true')
      .expect(422, /"errors"/);
  });
});

test('the Nest pipe writes it too', async () => {
  class Draft {
    @Field(String) title!: string;
  }
  const checking = new TypedRequestPipe({ errorFormat }).transform({}, { type: 'body', metatype: Draft });
  expect(await checking.catch((error) => error.getResponse())).toEqual({ httpStatus: 422, fields: ['title'] });
});

test.each<any>([{ type: ApiError }, { write }, { type: 7, write }])(
  '%o is refused when the route is registered',
  (errorFormat) => {
    expect(() => handle(Post, taken, { errorFormat })).toThrow(DefinitionError);
  },
);
