// Run as `time-output <standard|experimental>`. Prints the nanoseconds that each way of writing takes for each workload.
import assert from 'node:assert';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import type { NextFunction, Request, Response } from 'express';
import fastJson from 'fast-json-stringify';
import { type Data, handle } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { IS_BRIEF } from './processes.js';
import { order } from './workloads.js';

const OTHER_CLASSES = 100;
const SAMPLE_NS = IS_BRIEF ? 2e6 : 10e6;
const ROUNDS = IS_BRIEF ? 20 : 40;

function loadClasses(mode: string): typeof import('./output-classes.js') {
  const { outputFiles } = buildSync({
    entryPoints: [join(__dirname, 'output-classes.ts')],
    tsconfigRaw: {
      compilerOptions: { experimentalDecorators: mode === 'experimental', useDefineForClassFields: true },
    },
    format: 'cjs',
    target: 'es2022',
    write: false,
  });
  const loaded = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(loaded, require);
  return loaded.exports as never;
}

const { classes, otherClass } = loadClasses(process.argv[2]);
type Target = (typeof classes)[keyof typeof classes] | ReturnType<typeof otherClass>;

const member = (n: number): object => ({
  name: `Member ${n}`,
  email: `member.${n}@example.com`,
  age: 18 + n,
  newsletter: n % 2 === 0,
  referral: n % 3 === 0 ? `REF${n}` : undefined,
  password: 'correct horse',
});

const post = (n: number): object => ({
  id: n,
  title: `The post with the number ${n}`,
  status: n % 2 ? 'draft' : 'published',
  publishedAt: new Date(1_780_000_000_000 + n * 987_654_321),
  author: n % 8 ? { id: `a${n}`, name: `Author ${n}` } : null,
  tags: ['news', `tag-${n}`],
  price: n + 0.25,
});

const WORKLOADS: Record<string, [Target, (n: number) => object, dateKey?: string]> = {
  member: [classes.Member, member],
  'order, 3 lines': [classes.Order, (n) => order(n, 3)],
  'order, 100 lines': [classes.Order, (n) => order(n, 100)],
  'post with a date, an enum and a cast': [classes.Post, post, 'publishedAt'],
  'the same, against a date that is text already': [classes.Post, post],
};

/** What a route hands to `res.json`, as text. Without a `target`, the handler calls that itself. */
function throughRoute(target?: Target): (value: unknown) => string {
  let current: unknown;
  let text = '';
  const route = target
    ? handle(() => current as never, { returns: target })
    : handle((_req, res) => res.json(current), { status: 200 });
  const req = { method: 'GET', headers: {} } as Request<Record<string, string>>;
  const res = {
    listenerCount: () => 0,
    json: (plain: unknown) => (text = JSON.stringify(plain)),
  } as unknown as Response;
  const next: NextFunction = (error?: unknown) => assert.fail(error as Error);
  return (value) => {
    current = value;
    route(req, res, next);
    return text;
  };
}

function warmUp(): void {
  for (let index = 0; index < OTHER_CLASSES; index++) {
    const Other = otherClass(index);
    const write = throughRoute(Other);
    const other = Other.from({
      id: 'a',
      name: 'b',
      [`count${index}`]: index,
      lines: [{ sku: 'a', quantity: 1, price: 2 }],
    });
    for (let call = 0; call < 500; call++) assert.equal(write(other), JSON.stringify(other));
  }
}

function time(write: (value: unknown) => string, values: unknown[], calls: number): number {
  const start = process.hrtime.bigint();
  // Reading a character joins a string that was made of pieces, as sending it would.
  for (let call = 0; call < calls; call++) assert(write(values[call & 63]).charCodeAt(0));
  return Number(process.hrtime.bigint() - start);
}

function timesOf(target: Target, make: (n: number) => object, dateKey?: string): Record<string, number> {
  const from = target.from.bind(target) as (input: unknown) => Data;
  const instances = Array.from({ length: 64 }, (_, n) => from(JSON.stringify(make(n))));
  const texts = instances.map((instance) => JSON.stringify(instance));
  const plain = texts.map((text) => JSON.parse(text));
  if (dateKey) for (const each of plain) each[dateKey] = new Date(each[dateKey]);
  const ways: [string, (value: never) => string, unknown[]][] = [
    ['plain', (value) => JSON.stringify(value), plain],
    ['route', throughRoute(), plain],
    ['returns', throughRoute(target), instances.map((instance) => Object.assign({}, instance, { internal: 1 }))],
    ['instance', (value) => JSON.stringify(value), instances],
    ['fast-json-stringify', fastJson(jsonSchemaOf(target, { io: 'output', target: 'draft-07' }) as never), plain],
  ];
  for (const [name, write, values] of ways)
    assert.deepStrictEqual(
      values.map((value) => JSON.parse(write(value as never))),
      texts.map((text) => JSON.parse(text)),
      name,
    );

  let calls = 64;
  while (time(JSON.stringify, plain, calls) < SAMPLE_NS) calls *= 2;
  const best: Record<string, number> = {};
  // The ways take turns, so that a slow moment on the machine does not fall on one of them.
  for (let round = 0; round < ROUNDS; round++)
    for (const [name, write, values] of ways)
      best[name] = Math.min(best[name] ?? Infinity, time(write as never, values, calls) / calls);
  // The writer has no export of its own, so it is timed in a route, less what the route takes without it.
  const { route, ...times } = best;
  return { ...times, returns: best.returns - (route - best.plain) };
}

warmUp();
const times = Object.entries(WORKLOADS).map(([name, workload]) => [name, timesOf(...workload)]);
console.log(JSON.stringify(Object.fromEntries(times)));
