import request from 'supertest';
import {
  errorHandler,
  Field,
  FromHeader,
  FromParam,
  FromQuery,
  FromRequest,
  handle,
  MapName,
  RequiredIf,
  Rule,
  safeParseSync,
  t,
  typedRequests,
  Validate,
  ValidationError,
  validateBody,
  validateParams,
  validateQuery,
} from 'typed-requests';
import { de, fr } from 'typed-requests/locales';
import { describe, expect, test, vi } from 'vitest';
import { classWith, oneField } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';

class Post {
  @Field(String) title!: string;
}
const Page = classWith({ page: Field(t.int) });

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const appWith = (build) => {
    const app = express().use(express.json());
    build(app);
    return request(
      app.use((error, _req, res, _next) =>
        res.status(error.status ?? 500).json({ caught: error.name, message: error.message }),
      ),
    );
  };

  test('validateBody, validateQuery and validateParams put instances on the request', async () => {
    const Id = classWith({ id: Field(t.int) });
    const app = appWith((app) =>
      app.put('/:id', validateParams(Id), validateQuery(Page), validateBody(Post), ({ params, query, body }, res) =>
        res.json({ params, query, body, typed: [params instanceof Id, query instanceof Page, body instanceof Post] }),
      ),
    );
    await app
      .put('/7?page=2&x=1')
      .send({ title: 'a', admin: true })
      .expect(200, { params: { id: 7 }, query: { page: 2 }, body: { title: 'a' }, typed: [true, true, true] });
    await app
      .put('/7?page=2')
      .expect(422, { message: 'The title field is required.', errors: { title: ['The title field is required.'] } });
    await app.put('/x?page=2').send({ title: 'a' }).expect(422);
  });

  test('app-wide, validateBody lets requests without a body pass, and `methods` narrows it', async () => {
    const app = (options?) => appWith((app) => app.use(validateBody(Post, options), (_req, res) => res.end()));
    for (const method of ['get', 'head', 'options']) await app()[method]('/').expect(200);
    await app().get('/').send({ title: 1 }).expect(422);
    await app().delete('/').expect(422);
    await app({ methods: ['post'] })
      .delete('/')
      .expect(200);
    await app({ methods: ['post'] })
      .post('/')
      .expect(422);
    await appWith((app) => app.get('/', validateQuery(Page, { methods: ['GET'] }), (_req, res) => res.end()))
      .head('/')
      .expect(422);
  });

  test('a second validator reads what the client sent', async () => {
    const Author = classWith({ authorId: [MapName('author_id'), Field(t.int)] });
    const app = appWith((app) =>
      app.use(validateBody(Post)).post('/', validateBody(Author), (req, res) => res.json(req.body)),
    );
    await app.post('/').send({ title: 'a', author_id: 1 }).expect(200, { authorId: 1 });
  });

  test('handle reads the query on GET and the body otherwise, unless `from` says', async () => {
    await serve(Page, { express }).get('/?page=1').expect(200);
    await serve(Page, { express }).post('/?page=1').expect(422);
    await serve(Page, { express, options: { from: 'query' } })
      .post('/?page=1')
      .expect(200);
    await serve(Page, { express, options: { from: 'params' }, path: '/:page' })
      .post('/1')
      .expect(200);
    await serve(Page, { express, options: { from: 'headers', unknownKeys: 'reject' } })
      .post('/')
      .set('Page', '1')
      .expect(200);
  });

  const boom = () => {
    throw new TypeError('boom');
  };
  const lateBoom = async () => boom();
  const hooked = (hooks) => Object.assign(classWith({ a: Field(String) }), hooks);

  test.each([
    ['a handler', oneField(String), boom],
    ['an async handler', oneField(String), lateBoom],
    ['a rule', oneField(String, boom)],
    ['an async rule', oneField(String, lateBoom)],
    ...['authorize', 'prepare', 'after'].flatMap((name) => [
      [name, hooked({ [name]: boom })],
      [`async ${name}`, hooked({ [name]: lateBoom })],
    ]),
    ['@FromRequest', classWith({ a: [FromRequest(boom), Field(String)] })],
  ])('an error from %s goes to next', async (_, Class, handler: any = (_data, _req, res) => res.end()) => {
    await appWith((app) => app.post('/', handle(Class, handler)))
      .post('/')
      .send({ a: 'x' })
      .expect(500, { caught: 'TypeError', message: 'boom' });
  });

  test.each([undefined, 'route'])('a rule that rejects with %j does not let the request through', async (reason) => {
    const reached = (_req, res) => res.end();
    const app = appWith((app) =>
      app.post('/', validateBody(oneField(String, () => Promise.reject(reason))), reached).post('/', reached),
    );
    await app.post('/').send({ a: 'x' }).expect(500);
  });

  test('`authorize` answers 403 before any rule', async () => {
    const rule = vi.fn(() => true);
    const Class = Object.assign(oneField(String, rule), { authorize: async (req) => req.get('x-role') === 'admin' });
    await serve(Class, { express }).post('/').send({ a: 'x' }).expect(403);
    expect(rule).not.toHaveBeenCalled();
    await serve(Class, { express }).post('/').set('x-role', 'admin').send({ a: 'x' }).expect(200);
  });

  test('the error has other formats', async () => {
    const answer = (options) => serve(Post, { express, options }).post('/').send({});
    const problem = await answer({ errorFormat: 'problem' }).expect('Content-Type', /^application\/problem\+json/);
    expect(problem.body).toEqual({
      type: 'about:blank',
      title: 'Unprocessable Content',
      status: 422,
      detail: 'The title field is required.',
      errors: { title: [expect.any(String)] },
    });
    await answer({ errorFormat: (error) => ({ failed: error.issues.map(({ rule }) => rule) }) }).expect(422, {
      failed: ['required'],
    });
    await answer({ errorFormat: boom }).expect(500);
    await appWith((app) => app.post('/', validateBody(Post, { onError: 'next' })))
      .post('/')
      .expect(422, { caught: 'ValidationError', message: 'The title field is required.' });
  });

  test("errorHandler answers for a handler's ValidationError, and passes other errors on", async () => {
    const thrower = (error) =>
      appWith((app) =>
        app
          .use(typedRequests({ errorFormat: 'problem' }))
          .post(
            '/',
            handle(Post, async () => Promise.reject(error)),
          )
          .use(errorHandler()),
      );
    const { body } = await thrower(ValidationError.withMessages({ title: 'Taken.' }))
      .post('/')
      .send({ title: 'a' })
      .expect(422);
    expect(body).toMatchObject({ status: 422, errors: { title: ['Taken.'] } });
    await thrower(Object.assign(new Error('gone'), { status: 410 }))
      .post('/')
      .send({ title: 'a' })
      .expect(410, { caught: 'Error', message: 'gone' });
  });

  test('a route beats its class, a class beats the app, and apps do not share options', async () => {
    const Lenient = classWith({ title: Field(String) }, Validate({ unknownKeys: 'strip' }));
    const before = [typedRequests({ unknownKeys: 'reject' }), typedRequests({ trim: true })];
    const send = (Class, setup) =>
      serve(Class, { express, ...setup })
        .post('/')
        .send({ title: 'a', extra: 1 });
    await send(Post, { before }).expect(422);
    await send(Post, {}).expect(200);
    await send(Lenient, { before }).expect(200);
    await send(Lenient, { before, options: { unknownKeys: 'reject' } }).expect(422);
  });

  describe('fields from elsewhere', () => {
    class Edit {
      @FromParam() @Field(t.int) id!: number;
      @FromQuery('dry_run') @Field(Boolean) dryRun!: boolean;
      @FromHeader('X-Api-Key') @Field(String) key!: string;
      @FromHeader() @Field([String]) ifMatch!: string[];
      @FromRequest((req: any) => req.userId) @Field(t.int, { optional: true }) userId?: number;
      @RequiredIf('dryRun', true) @Field(String) reason?: string;
    }
    const forged = { id: 9, dry_run: true, dryRun: true, key: 'forged', 'x-api-key': 'forged', userId: 9 };

    test('are converted as text, and the body cannot supply them', async () => {
      const app = serve(Edit, { express, path: '/:id' });
      await app.put('/7').set('x-api-key', 'k').set('If-Match', 'a, b').send(forged).expect(200);
      expect({ ...app.received[0] }).toStrictEqual({ id: 7, dryRun: false, key: 'k', ifMatch: ['a', 'b'] });
      const { body } = await app.put('/x?dry_run=on').send(forged);
      expect(Object.keys(body.errors)).toEqual(['id', 'x-api-key', 'reason']);
      expect(safeParseSync(Edit, forged).success).toBe(false);
    });

    test('can come from other middleware', async () => {
      const app = serve(Edit, {
        express,
        path: '/:id',
        before: [(req, _res, next) => next(void Object.assign(req, { userId: 3 }))],
      });
      await app.put('/7').set('x-api-key', 'k').send(forged).expect(200);
      expect(app.received[0].userId).toBe(3);
    });
  });

  test('200 interleaved requests each get their own answer', async () => {
    const waiting: (() => void)[] = [];
    // Holds every request until all have arrived, then lets them go in reverse.
    const owns = async (value, { req }) => {
      await new Promise<void>(
        (resolve) => waiting.push(resolve) === 200 && waiting.reverse().map((release) => release()),
      );
      return value === req.get('x-user');
    };
    const Class = classWith({ owner: [Rule(owns), Field(String)], user: [FromHeader('x-user'), Field(String)] });
    const app = express()
      .use(express.json(), typedRequests({ locales: { de, fr }, labels: {} }))
      .post(
        '/',
        handle(Class, (data, _req, res) => res.json(data)),
      );
    const server = app.listen(0, '127.0.0.1');
    await new Promise((resolve) => server.once('listening', resolve));
    const invalid = {
      en: 'The owner field is invalid.',
      de: 'Das Feld owner ist ungültig.',
      fr: 'Le champ owner n’est pas valide.',
    };

    const answers = Array.from({ length: 200 }, (_, index) => {
      const [user, language] = [`user${index}`, Object.keys(invalid)[index % 3]];
      const sent = request(server)
        .post('/')
        .set('x-user', user)
        .set('Accept-Language', language)
        .send({ owner: index % 2 ? user : 'other' });
      return index % 2
        ? sent.expect(200, { owner: user, user })
        : sent.expect(422, { message: invalid[language], errors: { owner: [invalid[language]] } });
    });
    await Promise.all(answers).finally(() => server.close());
  });
});
