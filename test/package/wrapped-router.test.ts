import { beforeAll, describe, expect, test } from 'vitest';
import { folder } from '../support/projects';
import { pack } from './install';

const TRACING = [
  'api@1.9.0',
  'sdk-trace-node@2.12.1',
  'instrumentation-http@0.223.2',
  'instrumentation-express@0.71.1',
];

const FILES = {
  'package.json': { private: true },
  // No exporter: the spans are only counted, to show that the instrumentation is at work.
  'tracing.js': `
    const { NodeTracerProvider } = require('@opentelemetry/sdk-trace-node');
    const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
    const { ExpressInstrumentation } = require('@opentelemetry/instrumentation-express');
    new NodeTracerProvider().register();
    new HttpInstrumentation();
    new ExpressInstrumentation({ requestHook: () => { globalThis.spans = (globalThis.spans ?? 0) + 1; } });`,
  'app.js': `
    const express = require('express');
    const { Field, handle, t, typedRequests, validateBody, validateParams, validateQuery } = require('typed-requests');
    const { openApi } = require('typed-requests/openapi');

    class Id {}
    class Page {}
    class Post {}
    Field(t.int)(Id.prototype, 'id');
    Field(t.int)(Page.prototype, 'perPage');
    Field(String)(Post.prototype, 'postTitle');

    const checksPage = validateQuery(Page);
    const lists = express.Router().use(checksPage).get('/all', (req, res) => res.json(req.query));
    const team = express.Router().post('/posts', handle(Post, (post) => post, { returns: Post, status: 201 }));
    const admin = express().post('/posts', validateBody(Post), (req, res) => res.end());
    const app = express()
      .use(typedRequests({ naming: 'snake_case', precognition: true }))
      .use(express.json())
      .put('/posts/:id', validateParams(Id), handle(Post, () => Promise.reject(new Error('boom'))))
      .use('/lists', lists)
      .use(/^\\/teams\\/\\d+/, team)
      .use('/admin', admin)
      .use((error, req, res, next) => res.status(500).json({ message: error.message }));

    const server = app.listen(0, '127.0.0.1', async () => {
      const send = async (method, path, body, more) => {
        const headers = { 'Content-Type': 'application/json', Connection: 'close', ...more };
        const url = 'http://127.0.0.1:' + server.address().port + path;
        return (await fetch(url, { method, headers, body: JSON.stringify(body) })).status;
      };
      const statuses = [
        await send('PUT', '/posts/1', {}, { Precognition: 'true' }),
        await send('PUT', '/posts/1', { post_title: 'a' }, { Precognition: 'true' }),
        await send('PUT', '/posts/1', { post_title: 'a' }),
        await send('POST', '/teams/1/posts', { post_title: 'a' }),
        await send('GET', '/lists/all'),
      ];
      server.close();
      const mounts = { '/lists': lists, '/teams/:team': team, '/admin': admin };
      const document = openApi(app, { title: 'Blog', version: '1' }, { mounts });
      console.log(JSON.stringify({ statuses, document, isWrapped: lists.stack[0].handle !== checksPage, spans: globalThis.spans }));
    });`,
};

let tarball: string;
beforeAll(() => {
  tarball = pack();
});

describe.each([
  [
    'Express 4',
    ['express@4.22.3', 'express-async-errors@3.1.1'],
    [['express-async-errors'], ['./tracing.js'], ['./tracing.js', 'express-async-errors']],
  ],
  ['Express 5', ['express@5.3.0'], [['./tracing.js']]],
])('%s', (_, packages, preloads) => {
  let run: (...modules: string[]) => any;
  beforeAll(() => {
    const { must } = folder(FILES);
    must(
      'npm',
      'install',
      '--prefer-offline',
      tarball,
      ...packages,
      ...TRACING.map((name) => `@opentelemetry/${name}`),
    );
    run = (...modules) => JSON.parse(must('node', ...modules.flatMap((name) => ['--require', name]), 'app.js'));
  });

  test.each(preloads.map((modules) => [modules]))('answers and documents with %j as without', (modules) => {
    const { statuses, document, isWrapped, spans } = run(...modules);
    expect(isWrapped).toBe(true);
    expect(spans > 0).toBe(modules.includes('./tracing.js'));
    expect(statuses).toEqual([422, 204, 500, 201, 422]);
    expect(Object.keys(document.paths)).toEqual(['/posts/{id}', '/lists/all', '/teams/{team}/posts', '/admin/posts']);
    expect(document.paths['/lists/all'].get.parameters).toMatchObject([{ name: 'per_page' }]);
    expect(document).toEqual(run().document);
  });
});
