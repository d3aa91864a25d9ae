import multer from 'multer';
import request from 'supertest';
import {
  Cast,
  Field,
  FromHeader,
  FromParam,
  handle,
  t,
  typedRequests,
  validateBody,
  validateParams,
  validateQuery,
} from 'typed-requests';
import { jsonSchemaOf, openApi } from 'typed-requests/openapi';
import { describe, expect, test } from 'vitest';
import { classWith } from '../support/check';
import { EXPRESS_VERSIONS } from '../support/http';
import { documentOf, end, ref } from '../support/openapi';
import { warningsOf } from '../support/warnings';

class Post {
  @Field(String) title!: string;
}
class Other {
  @Field(String) other!: string;
}
class Key {
  @FromHeader('x-key') @Field(String) key!: string;
}
class Tree {
  @Field([Post]) posts!: Post[];
  @Field([() => Tree]) children!: Tree[];
}

const pathsOf = (app): any => openApi(app, { title: 'Test', version: '1' }).paths;
const echo = (data, _req, res) => res.json(data);
const plain = (_req, res) => res.end();

describe.each(EXPRESS_VERSIONS)('%s', (version, express: any) => {
  describe('a validator in a wrapper', () => {
    const catching = (inner) => (req, res, next) => Promise.resolve(inner(req, res, next)).catch(next);
    const WRAPPERS: any[] = [
      ['catches errors', catching],
      [
        'takes a rest',
        (inner) =>
          (...args) =>
            inner(...args),
      ],
      ['binds', (inner) => inner.bind(null)],
      ['takes its name', (inner) => Object.defineProperty(catching(inner), 'name', { value: inner.name })],
    ];

    test.each(WRAPPERS)('that %s is reported', async (name, wrap) => {
      const path = `/${name}${version}`.replaceAll(' ', '');
      const app = express()
        .get('/plain', plain)
        .post(path, wrap(handle(Post, echo)));
      const warnings = await warningsOf(() => pathsOf(app));
      expect(warnings).toEqual([{ code: 'hidden-route', message: expect.stringContaining(`Look at POST ${path}.`) }]);
    });

    test("is an error each time under warnings: 'throw'", () => {
      const app = express()
        .use(typedRequests({ warnings: 'throw' }))
        .post('/', catching(validateBody(Post)), plain);
      for (let count = 0; count < 2; count++) expect(() => pathsOf(app)).toThrow('hides validateBody(Post)');
    });

    test("is listed with the warning's fix, and a wrapper around another handler is no mistake", () => {
      express().post('/of-another-app', handle(Post, echo));
      const inner = handle(Post, echo);
      const app = express()
        .use(typedRequests({ warnings: 'throw' }))
        .post('/a', Object.assign(catching(inner), inner))
        .post('/b', catching(plain));
      expect(Object.keys(pathsOf(app))).toEqual(['/a']);
    });
  });

  test.each<any>([
    ['a validator alone', () => [validateQuery(classWith({ q: Field(String) }))], ['id', 'q']],
    [
      'a validator and a function',
      () => [validateParams(classWith({ a: Field(t.int) })), (_req, _res, next) => next()],
      ['id'],
    ],
    ['a handler that goes on', () => [handle(Key, (_key, _req, _res, next) => next())], ['id', 'x-key']],
    ['a handler without input', () => [handle((_req, _res, next) => next())], ['id']],
  ])('a first route with %s only guards the second', (_, guard, names) => {
    class Edit extends Post {
      @FromParam('id') @Field(t.int) id!: number;
    }
    const app = express()
      .post('/:a', guard())
      .post('/:id', handle(Edit, end, { returns: Other }));
    const { parameters, requestBody, responses } = pathsOf(app)['/{a}'].post;
    expect(parameters).toMatchObject([
      { name: 'a', schema: { type: 'integer' } },
      ...names.slice(1).map((name) => ({ name })),
    ]);
    expect(requestBody.content['application/json'].schema).toEqual(ref('Edit'));
    expect(Object.keys(responses)).toEqual(['200', '422']);
  });

  test.each([echo, (data, _req, res, _next) => res.json(data)])('a first route that answers wins, case %#', (first) => {
    const app = express().post('/', handle(Post, first)).post('/', handle(Other, echo));
    expect(pathsOf(app)['/'].post.requestBody.content['application/json'].schema).toEqual(ref('Post'));
  });

  test.each([
    [true, ['/a', '/a/', '/r', '/r/b/']],
    [false, ['/a', '/r', '/r/b']],
  ])('with strict routing %s, the paths are %s', async (strict, paths) => {
    const ok = handle(() => 1, { returns: t.int });
    const router = express.Router({ strict }).get('/', ok).get('/b/', ok);
    const app = express().set('strict routing', strict).get('/a', ok).get('/a/', ok).use('/r/', router);
    expect(Object.keys(pathsOf(app))).toEqual(paths);
    for (const path of paths) await request(app).get(path).expect(200);
  });

  test.each(
    version === 'Express 5'
      ? [
          ['/:año', '/{año}'],
          ['/:"a-b"/:$c', '/{a-b}/{$c}'],
          ['/a\\:run', '/a:run'],
        ]
      : [
          ['/:año', '/{a}ño'],
          ['/:1st', '/{1st}'],
        ],
  )('%s is %s', (path, template) => {
    expect(Object.keys(pathsOf(express().get(path, handle(end))))).toEqual([template]);
  });

  test('a body has the media types of the parsers before it', async () => {
    const app = express()
      .use(express.json())
      .post('/early', handle(Post, echo))
      .post('/own', multer().none(), handle(Post, echo))
      .use('/forms', express.urlencoded({ extended: false }))
      .post('/forms/a', handle(Post, echo))
      .post('/forms/list', handle([t.int], echo))
      .post('/late', handle(Post, echo));
    const types = Object.values<any>((await documentOf(app)).paths).map(({ post }) =>
      Object.keys(post.requestBody.content).slice(1),
    );
    expect(types).toEqual([[], ['multipart/form-data'], ['application/x-www-form-urlencoded'], [], []]);
    await request(app).post('/forms/a').type('form').send({ title: 'a' }).expect(200, { title: 'a' });
  });

  test('a list of objects in a query or a header is JSON text', async () => {
    const app = express().get('/', handle(classWith({ posts: Field([Post]) }), echo));
    const [{ content, style }] = (await documentOf(app)).paths['/'].get.parameters;
    expect([Object.keys(content), style]).toEqual([['application/json'], undefined]);
    const posts = [{ title: 'a,b' }, { title: 'c' }];
    await request(app)
      .get('/')
      .query({ posts: JSON.stringify(posts) })
      .expect(200, { posts });
    app.get('/header', handle(classWith({ posts: [FromHeader(), Field([Post])] }), echo));
    await request(app).get('/header').set('posts', JSON.stringify(posts)).expect(200, { posts });
  });

  test.each(['draft-2020-12', 'draft-07'] as const)(
    'the references of an embedded %s schema resolve',
    async (target) => {
      const content = { 'application/json': { schema: jsonSchemaOf(Tree, { target }) } };
      const openapi = { responses: { 200: { content }, 409: { description: 'Taken', content } } };
      const Input = classWith({ a: [Cast({ in: (value) => value, schema: jsonSchemaOf([Other]) }), Field(t.unknown)] });
      const { paths, components } = await documentOf(
        express().post('/', handle(Input, end, { returns: Other, openapi })),
      );
      for (const status of [200, 409])
        expect(paths['/'].post.responses[status].content['application/json'].schema).toEqual(ref('Tree'));
      expect(components.schemas.Tree.properties).toMatchObject({
        posts: { items: ref('Post') },
        children: { items: ref('Tree') },
      });
    },
  );
});
