import { Validator } from '@seriousme/openapi-schema-validator';
import {
  Field,
  FromHeader,
  FromQuery,
  handle,
  Max,
  t,
  typedRequests,
  validateBody,
  validateParams,
  validateQuery,
} from 'typed-requests';
import { openApi } from 'typed-requests/openapi';
import { describe, expect, test } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

const info = { title: 'Test', version: '1' };
const end = (_req, res) => res.end();

class Post {
  @Max(9) @Field(String) postTitle!: string;
  @FromHeader('x-key') @Field(String) key!: string;
  @FromQuery() @Field(Boolean) dry!: boolean;
}
class Filter {
  @Field([String]) tags!: string[];
  @Field(t.object({ min: t.int })) range!: { min: number };
}
class Id {
  @Field(t.int) id!: number;
}
class Upload {
  @Field(t.file) file: unknown;
  static authorize() {
    return true;
  }
}

describe.each(EXPRESS_VERSIONS)('%s', (version, express: any) => {
  const operations = (app, options?) =>
    Object.entries(openApi(app, info, options).paths).flatMap(([path, item]) =>
      Object.keys(item).map((method) => `${method} ${path}`),
    );

  test('describes parameters, bodies and refusals in a valid document', async () => {
    const app = express();
    app.get('/plain', end);
    app.get('/posts', handle(Filter, end));
    app.put('/posts/:id/:other', validateParams(Id), validateBody(Post), end);
    app.post('/posts', handle(Post, end, { errorFormat: 'problem' }));
    app.use(typedRequests({ naming: 'snake_case' }));
    app.post('/snake', handle(Post, end));
    app.post('/files', handle(Upload, end));
    const document: any = openApi(app, info);
    const summary = ({ parameters }) =>
      parameters.map((each) => `${each.in} ${each.name} ${each.schema.type}${each.required ? '!' : ''}`);

    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(Object.keys(document.paths)).toEqual(['/posts', '/posts/{id}/{other}', '/snake', '/files']);
    expect(summary(document.paths['/posts'].get)).toEqual(['query tags array', 'query range object!']);
    expect(summary(document.paths['/posts/{id}/{other}'].put)).toEqual([
      'path id integer!',
      'path other string!',
      'header x-key string!',
      'query dry boolean',
    ]);
    expect(
      Object.entries<any>(document.components.schemas).map(
        ([name, { properties }]) => `${name} ${Object.keys(properties)}`,
      ),
    ).toEqual(['Post postTitle', 'Post2 post_title', 'Upload file']);
    expect(Object.keys(document.paths['/posts'].post.responses[422].content)).toEqual(['application/problem+json']);
    expect(Object.keys(document.paths['/files'].post.requestBody.content)).toEqual(['multipart/form-data']);
    expect(document.paths['/files'].post.responses).toHaveProperty('403');
  });

  test('gives mounted routers their full path', () => {
    const comments = express.Router().post('/', handle(Post, end));
    const posts = express
      .Router()
      .use('/:postId/comments', comments)
      .use(express.Router().get('/top', validateQuery(Filter), end));
    expect(operations(express().use('/api/v1.0', posts))).toEqual([
      'post /api/v1.0/{postId}/comments',
      'get /api/v1.0/top',
    ]);
  });

  test('a validator in `use` counts for the routes after it and below its path', () => {
    const app = express()
      .post('/a/early', end)
      .use('/a', validateBody(Post))
      .post('/a/late', end)
      .get('/a/late', end)
      .post('/ab', end);
    expect(operations(app)).toEqual(['post /a/late']);
  });

  test('an optional parameter gives both paths, and `all` the usual methods', () => {
    expect(operations(express().get(version === 'Express 4' ? '/a/:id?' : '/a{/:id}', handle(Filter, end)))).toEqual([
      'get /a',
      'get /a/{id}',
    ]);
    expect(operations(express().all('/a', handle(Filter, end)))).toHaveLength(5);
  });

  test('asks for a path that Express does not keep, and takes no wrong one', () => {
    const router = express.Router().post('/x', handle(Post, end));
    const sub = express().post('/y', handle(Post, end));
    const app = express()
      .use(/^\/v\d/, router)
      .use('/sub', sub);
    expect(() => operations(app)).toThrow(/mounts/);
    expect(() => operations(app, { mounts: { '/v1': router } })).toThrow(/sub-app.*mounts/);
    expect(() => operations(app, { mounts: { '/wrong': router, '/sub': sub } })).toThrow(/mounts/);
    expect(operations(app, { mounts: { '/v1': router, '/sub': sub } })).toEqual(['post /v1/x', 'post /sub/y']);
    expect(() => operations(express().post(/a|b/, handle(Post, end)))).toThrow(/no OpenAPI path/);
  });
});
