import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { transformSync } from 'esbuild';
import request from 'supertest';
import { Data, errorHandler, Field, Hidden, handle, MapName, reply, t, validateBody } from 'typed-requests';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

class View {
  @Field(t.int) postId!: number;
  @Hidden() @Field(String, { optional: true }) token?: string;
}
const row = { postId: 1, token: 'secret', passwordHash: 'secret' };
const view = Object.assign(new View(), { postId: 1, token: 'secret' });
const soon = (work) => void setImmediate(work);
const turn = () => new Promise(setImmediate);
const raise = (thrown) => {
  throw thrown;
};

let warnings: string[];
let routes = 0;
beforeEach(() => {
  warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(String(message)));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** A handler as a build tool leaves it. */
function compiled(source, options) {
  const { code } = transformSync(`module.exports = ${source}`, options);
  const module = { exports: undefined };
  new Function('module', 'find', 'soon', code)(module, async () => undefined, soon);
  return module.exports;
}
const BUILDS = [{}, { target: 'es2016' }, { minify: true }, { target: 'es2016', minify: true }];

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  function route(...handlers) {
    const path = `/r${routes++}`;
    const arrivals = new EventEmitter();
    const arrive = (_req, res, next) => {
      soon(() => arrivals.emit('request', res));
      next();
    };
    const app = express()
      .get(path, arrive, ...handlers)
      .use(errorHandler(), (error, _req, res, _next) => res.status(500).json({ message: error.message }));
    const get = () => request(app).get(path);
    /** Sends a request, and lets time pass once its handler has ended. */
    async function after(milliseconds) {
      const response = get().then((each) => each);
      const [res] = await once(arrivals, 'request');
      vi.advanceTimersByTime(milliseconds);
      return { res, response };
    }
    return { path, get, after };
  }
  const get = (...handlers) => route(...handlers).get();

  describe('a reply', () => {
    const found = reply(409, { post: view, list: [view], big: 1n }, { 'Retry-After': 3, Unset: undefined });
    const written = { post: { postId: 1 }, list: [{ postId: 1 }], big: '1' };

    describe.each([{}, { returns: View }, { status: 204 }])('under %o', (options: any) => {
      test.each<any>([
        ['returned', () => found],
        ['resolved, by a handler that keeps `res`', async (_req, res) => soon(() => res.listeners('x')) ?? found],
        ['thrown', () => raise(found)],
        ['rejected', async () => raise(found)],
        ['given to `next`', (_req, _res, next) => soon(() => next(found))],
      ])('answers when it is %s', async (how, handler) => {
        const isLate = options.status === 204 && how === 'given to `next`';
        const sending = get(handle(isLate ? (...args) => handler(...args) ?? args[1] : handler, options));
        const { headers } = await sending.expect(409, written).expect('Retry-After', '3');
        expect(headers).not.toHaveProperty('unset');
        expect(warnings).toEqual([]);
      });
    });

    test.each(['authorize', 'prepare', 'after'])('answers from the hook %s', async (hook) => {
      class Input {
        @Field(String, { optional: true }) a?: string;
      }
      const handler = vi.fn();
      for (const give of [() => found, async () => found, () => raise(found), async () => raise(found)]) {
        Input[hook] = give;
        await get(handle(Input, handler, { onError: 'next' })).expect(409, written);
      }
      await request(express().post('/', validateBody(Input), handler))
        .post('/')
        .expect(409, written);
      expect(handler).not.toHaveBeenCalled();
    });

    test('answers from other middleware, through errorHandler', async () => {
      await get(() => raise(found)).expect(409, written);
    });

    test("goes through `returns` for the route's status", async () => {
      const created = { returns: View, status: 201 };
      await get(handle(() => reply(201, row), created)).expect(201, { postId: 1 });
      await get(handle(() => raise(reply(200, row)), { returns: View })).expect(200, { postId: 1 });
      await get(handle(() => reply(204), created)).expect(204, '');
      await get(handle(() => reply(303, undefined, { Location: '/a' }), created))
        .expect(303, '')
        .expect('Location', '/a');
      const { headers } = await get(handle(() => reply(201, {}, { Location: '/a' }), created)).expect(500, /postId/);
      expect(headers.location).toBeUndefined();
    });

    test("writes a data object as toPlain does, with the route's naming", async () => {
      class Conflict extends Data {
        @MapName('why') @Field(String) reason!: string;
        @Field(t.int) postId!: number;
      }
      const body = Conflict.from({ why: 'locked', postId: 1 } as any);
      await get(handle(() => reply(409, [body]), { naming: 'snake_case' })).expect(409, [
        { why: 'locked', post_id: 1 },
      ]);
    });
  });

  const later = async (_req, res) => soon(() => res.send('own'));

  describe.each([View, t.optional(View)])('under `returns`, case %#', (returns) => {
    test.each<any>([
      ['is wrapped', (...args) => (later as any)(...args)],
      ['is wrapped in an async function', async (req, res) => later(req, res)],
      ['is bound', later.bind(null)],
      ['is a mock', vi.fn(later)],
      ['uses `req.res`', async (req) => soon(() => req.res.send('own'))],
      ['takes `res` out of `req`', ({ res }) => soon(() => res.send('own'))],
      ['holds `//` in a template', async (req, res) => void [`http://${req.hostname}`, soon(() => res.send('own'))]],
      ['has a default for `res`', async (_req, res: any = {}) => soon(() => res.status(200).send('own'))],
      ['returns its timer', (_req, res) => setImmediate(() => res.send('own'))],
      [
        'returns an emitter',
        (_req, res) =>
          Readable.from([])
            .resume()
            .on('end', () => soon(() => res.send('own'))),
      ],
      [
        'lets a promise float',
        async (_req, res, next) =>
          void turn()
            .then(() => res.send('own'))
            .catch(next),
      ],
      ...BUILDS.map((build) => [
        `is built with ${JSON.stringify(build)}`,
        compiled("async ({ query }, res) => { await find(query); soon(() => res.send('own')); }", build),
      ]),
    ])('a handler that answers later and %s answers', async (_, handler) => {
      await get(handle(handler, { returns })).expect(200, 'own');
      expect(warnings).toEqual([]);
    });

    test.each([
      'async (req, res) => { await find([1].map(() => res.locals.user)); }',
      "async ({ query }, res) => { res.set('A', '1'); const found = await find(query); if (found) res.json(found); }",
      '(req, res, next) => find().then((found) => found && res.json(found)).catch(next)',
      'async (req, res) => { soon((res) => res?.json()); soon(() => { const { res } = {}; res?.end(); }); }',
      'async (req, { locals }) => find(locals.user, req, { res: req.query.res })',
    ])('a handler that finds nothing is answered at once: %s', async (source) => {
      for (const build of BUILDS)
        await get(handle(compiled(source, build) as any, { returns })).expect(returns === View ? 500 : 200);
      expect(warnings).toEqual([]);
    });
  });

  test('a value is judged at once, also from a wrapped handler', async () => {
    const giving = (value) => handle((..._args): any => value, { returns: View });
    await get(giving(row)).expect(200, { postId: 1 });
    await get(giving({ postId: 'x' })).expect(500);
    await get(giving(null)).expect(500);
  });

  test.each<any>([
    ['gives nothing', /reply\(204\)/, (..._args) => undefined, { returns: View }],
    ['forgets to answer', /reply\(204\)/, async (_req, _res) => undefined, {}],
    ['only returns a value', /`returns`.*reply\(200/, () => row, {}],
    ['only resolves to a value', /`returns`.*reply\(200/, async (_req, res) => res.status(201) && row, {}],
  ])('a handler that %s is waited for, with one warning', async (_, message, handler, options) => {
    const { path, after } = route(handle(handler, options));
    for (const { res, response } of [await after(5000), await after(5000)]) {
      res.send('own');
      expect((await response).text).toBe('own');
    }
    expect(warnings).toEqual([expect.stringMatching(message)]);
    expect(warnings[0]).toContain(`GET ${path}`);
  });

  test("under warnings: 'throw', the silence is an error", async () => {
    const { response } = await route(handle((_req, _res) => undefined, { warnings: 'throw' })).after(5000);
    expect((await response).body.message).toContain('without an answer');
  });

  test('where nothing fits and the handler cannot be read, that is the answer after a second', async () => {
    const { response } = await route(handle((..._args) => undefined, { returns: t.optional(View) })).after(1000);
    expect((await response).status).toBe(200);
    expect(warnings).toEqual([expect.stringContaining('reply(404)')]);
  });

  test.each<any>([
    ['returns what `res.json` gives', (_req, res) => res.json(1)],
    ['returns a pipe', (_req, res) => Readable.from(['1']).pipe(res)],
    ['returns a timer', (_req, res) => setTimeout(() => res.json(1), 10)],
    ['returns a value and sends a file', (_req, res) => res.sendFile('LICENSE', { root: '.' }) ?? row],
    ['passes the request on', (_req, _res, next) => next() ?? row],
    ['returns `res` and takes a minute', (_req, res) => setTimeout(() => res.json(1), 60_000) && res],
  ])('a handler that %s gives no warning', async (name, handler) => {
    const { res, response } = await route(handle(handler), (_req, res) => res.json(1)).after(
      name.includes('minute') ? 60_000 : 10,
    );
    expect((await response).status).toBe(200);
    if (!res.closed) await once(res, 'close');
    expect(vi.getTimerCount()).toBe(0);
    expect(warnings).toEqual([]);
  });

  // Vitest fails the run on an uncaught error.
  describe.each<any>([
    ['a value', row, { returns: View }, 200],
    ['a value that does not fit', {}, { returns: View }, 500],
    ['a reply', reply(202), {}, 202],
    ['status 204', undefined, { status: 204 }, 204],
  ])('after %s', (_, result, options, status) => {
    test.each<any>([
      ['json', (res) => res.status(404).json({})],
      ['redirect', (res) => res.cookie('a', 'b').redirect('/')],
      ['writeHead', (res) => res.writeHead(200).end('late')],
    ])('a late %s is dropped and reported', async (_, answer) => {
      const { res, response } = await route(handle(() => result, options)).after(0);
      await turn();
      answer(res);
      expect((await response).status).toBe(status);
      expect(warnings).toEqual([expect.stringContaining('dropped')]);
    });
  });

  test('a busy route is still guarded where its handler hands `req` on', async () => {
    const answerSoon = (req) => soon(() => req.res.json({}));
    const busy = route(handle((req) => answerSoon(req) ?? row, { returns: View }));
    for (let count = 0; count < 110; count++) await busy.get().expect(200, { postId: 1 });
    expect(warnings).toEqual([expect.stringContaining('dropped')]);
  });

  test('a write right after our answer is dropped too', async () => {
    const handler = (_req, res) => process.nextTick(() => res.write('late')) ?? row;
    await get(handle(handler, { returns: View, warnings: 'throw' })).expect(200, { postId: 1 });
    expect(warnings).toEqual([expect.stringContaining('dropped')]);
  });
});

test.each<any>([[199], [600], ['200'], [204, {}], [200, {}, new Headers()]])('reply refuses %s, case %#', (...args) => {
  expect(() => (reply as any)(...args)).toThrow(TypeError);
});

test('a wait keeps no process alive, and a value that fits loads no parser', () => {
  const script = `
    const { handle, t } = require('typed-requests');
    const run = (handler) => {
      const req = { method: 'GET', headers: {} };
      const res = Object.assign(new (require('node:events'))(), { json() {} });
      handle(handler, { returns: t.int })(req, res, () => {});
      return Object.keys(require.cache).some((path) => path.includes('acorn'));
    };
    console.log(run((req, res) => 1), run((...args) => {}), process.getActiveResourcesInfo().includes('Timeout'));`;
  expect(String(execFileSync(process.execPath, ['-e', script], { env: {} }))).toBe('false true false\n');
});
