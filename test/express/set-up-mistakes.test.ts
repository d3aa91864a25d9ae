import multer from 'multer';
import request from 'supertest';
import {
  DefinitionError,
  errorHandler,
  Field,
  FromParam,
  handle,
  Mimes,
  t,
  typedRequests,
  validateBody,
  validateParams,
  validateQuery,
  verifyEncoding,
} from 'typed-requests';
import { openApi } from 'typed-requests/openapi';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { classWith } from '../support/check';
import { EXPRESS_VERSIONS } from '../support/http';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(String(message)));
});
afterEach(() => vi.restoreAllMocks());

const info = { title: 'Blog', version: '1' };
const strict = { warnings: 'throw' } as const;
const echo = (data, _req, res) => res.json(data);
const done = (_req, res) => res.json({});
const showError = (error, _req, res, _next) => res.status(500).json({ name: error.name, message: error.message });
const Post = classWith({ title: Field(String) });
const fromParam = (name, options?) => classWith({ post: [FromParam(name), Field(t.int, options)] });

describe.each(EXPRESS_VERSIONS)('%s', (version, express: any) => {
  const v = version.at(-1);
  const optional = v === '5' ? '{/:id}' : '/:id?';

  describe('a parameter that the route does not have', () => {
    test.each([
      ['handle', handle(fromParam('postId'), echo)],
      ['validateParams', validateParams(classWith({ postId: Field(t.int) }))],
    ])('is reported once for %s, by requests and by openApi', async (name, validator) => {
      const app = express().get(`/${name}${v}/:id`, validator, done);
      for (const id of [1, 2]) await request(app).get(`/${name}${v}/${id}`).expect(422);
      expect(warnings).toEqual([expect.stringContaining(`GET /${name}${v}/:id has no parameter "postId"`)]);
      openApi(app, info);
      expect(warnings).toHaveLength(1);
    });

    test.each([{}, { optional: true }])('is an error in openApi under warnings: throw, with %o', (options) => {
      const app = express().get('/posts/:id', handle(fromParam('postId', options), echo, strict));
      expect(() => openApi(app, info)).toThrow(/Subject.post: .*"postId"/);
    });

    test('is reported where mergeParams is missing', async () => {
      const router = express.Router().get('/', handle(fromParam('id'), echo, strict));
      await request(express().use('/posts/:id', router).use(showError))
        .get('/posts/1')
        .expect(500, /mergeParams/);
    });

    test('is not an optional one, a merged one, one of a shared validator or of another member', async () => {
      const shared = handle(fromParam('id', { optional: true }), echo);
      const merging = express.Router({ mergeParams: true }).get('/', handle(fromParam('id'), echo));
      const app = express()
        .get(`/a${optional}`, handle(fromParam('id'), echo))
        .get('/b', shared)
        .get('/b/:id', shared)
        .use('/c/:id', merging)
        .get('/d/:id', handle(t.union(fromParam('slug'), fromParam('id')), echo));
      for (const path of ['/a', '/b/x', '/c/x', '/d/x']) await request(app).get(path).expect(422);
      await request(app).get('/b').expect(200);
      openApi(app, info, { mounts: { '/c/:id': merging } });
      openApi(merging, info);
      expect(warnings).toEqual([]);
    });
  });

  test('validateParams outside a route is reported, unless it only guards', async () => {
    const under = (type) =>
      request(
        express()
          .use('/:id', validateParams(classWith({ id: Field(type) }), strict), done)
          .use(showError),
      );
    await under(t.int)
      .get('/1')
      .expect(500, /Put it on each route/);
    await under(String).get('/1').expect(200);
  });

  test('a rule on the content of a file that is stored elsewhere is reported', async () => {
    const storage = {
      _handleFile: (_req, { stream }, stored) => stream.resume().on('end', () => stored(null, { size: 1 })),
      _removeFile() {},
    };
    const Upload = classWith({ a: [Mimes('txt'), Field(t.file)] });
    const app = express()
      .post('/', multer({ storage }).any(), handle(Upload, echo, strict))
      .use(showError);
    await request(app)
      .post('/')
      .attach('a', Buffer.from('a'), 'a.txt')
      .expect(500, /storage engine/);
  });

  test.each([typedRequests, errorHandler, handle, validateBody, validateQuery, validateParams, openApi])(
    '$name, not called, is an error that shows the call',
    async (factory) => {
      const { body } = await request(express().get('/', factory).use(showError)).get('/').expect(500);
      expect(body).toEqual({ name: 'DefinitionError', message: expect.stringContaining(`Write ${factory.name}(`) });
    },
  );

  describe("one router's options on another's route", () => {
    const keep = () => typedRequests({ unknownKeys: 'keep' });
    const posting = (path, ...before) =>
      express
        .Router()
        .use(express.json(), ...before)
        .post(path, handle(Post, echo));
    const sent = { title: 'a', extra: 1 };

    test('still act, are in the document, and are reported once', async () => {
      const [first, second] = [posting('/a', typedRequests({ unknownKeys: 'reject' })), posting('/b')];
      const app = express().use(`/v${v}`, first).use(`/v${v}`, second);
      await request(app).post(`/v${v}/a`).send(sent).expect(422);
      expect(warnings).toEqual([]);
      await request(app).post(`/v${v}/b`).send(sent).expect(422);
      expect(warnings).toEqual([expect.stringContaining(`POST /v${v}/b: It gets unknownKeys`)]);
      const { paths, components } = openApi(app, info);
      expect(paths[`/v${v}/b`].post.requestBody).toEqual(paths[`/v${v}/a`].post.requestBody);
      expect(components.schemas.Subject.additionalProperties).toBe(false);
      expect(warnings).toHaveLength(1);
    });

    test.each<any>([
      ['a router', () => posting('/a', keep())],
      ['a nested router', () => express.Router().use(posting('/a', keep()))],
      ['a sub-app', () => express().use(keep()).post('/a', done)],
    ])("reach the app's later routes from %s", async (_, make) => {
      const inner = make();
      const app = express()
        .use(express.json(), typedRequests(strict), inner)
        .post('/b', handle(Post, echo))
        .use(showError);
      await request(app)
        .post('/b')
        .send(sent)
        .expect(500, /another router/);
      expect(() => openApi(app, info, { mounts: { '/': inner } })).toThrow(/another router/);
    });

    test.each<any>([
      ['is on another path', (app) => app.use('/x', posting('/a', keep())).use(posting('/b')), { title: 'a' }],
      ['comes later', (app) => app.use(posting('/b'), posting('/a', keep())), { title: 'a' }],
      [
        'is overridden',
        (app) => app.use(posting('/a', keep()), posting('/b', typedRequests({ unknownKeys: 'strip' }))),
        { title: 'a' },
      ],
      ["repeats the app's", (app) => app.use(keep(), posting('/a', keep()), posting('/b')), sent],
      ['has no routes', (app) => app.use(express.Router().use(keep()), posting('/b')), sent],
      ['is around it', (app) => app.use(posting('/a', keep()).use(posting('/b'))), sent],
    ])('are not reported where that router %s', async (_, mount, expected) => {
      const app = mount(express().use(typedRequests(strict)));
      await request(app).post('/b').send(sent).expect(200, expected);
      expect(openApi(app, info).paths).toHaveProperty('/b');
    });
  });
});

const [[, express]]: any = EXPRESS_VERSIONS;

test('errorHandler, not called, is reported when it is registered', () => {
  express().use(errorHandler);
  expect(warnings).toEqual([expect.stringContaining('Write errorHandler()')]);
});

test.each<any>([
  [/"return".*"returns"/, () => handle(done, { return: Post } as any)],
  [/"staus".*"status"/, () => handle(Post, echo, { staus: 201 } as any)],
  [/"sumary".*"summary"/, () => validateBody(Post, { openapi: { sumary: 'a', 'x-own': 1 } })],
  [/handle: The option methods/, () => handle(Post, echo, { methods: ['POST'] })],
  [/validateQuery: The option from/, () => validateQuery(Post, { from: 'body' })],
  [/The option trim.*no input/, () => handle(done, { trim: true, naming: 'snake_case' })],
  [/errorHandler: .*"errorformat".*"errorFormat"/, () => errorHandler({ errorformat: 'problem' } as any)],
  [/openApi: .*"mount".*"mounts"/, () => openApi(express(), info, { mount: {} } as any)],
  [/info has no key "mounts"/, () => openApi(express(), { ...info, mounts: {} })],
  [/title and a version/, () => openApi(express(), { title: 'a' } as any)],
])('an option that does nothing is reported: %s', (message, setUp) => {
  setUp();
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test.each<any>([
  () => handle(Post, echo, 'strict' as any),
  () => validateBody(Post, null as any),
  () => typedRequests(true as any),
  () => errorHandler({ errorFormat: 'problems' as any }),
  () => openApi({}, info),
  () => openApi(express(), info, { mounts: [express()] as any }),
  () => (verifyEncoding as any)(),
])('an argument of a wrong type is a DefinitionError, case %#', (setUp) => {
  expect(setUp).toThrow(DefinitionError);
});
