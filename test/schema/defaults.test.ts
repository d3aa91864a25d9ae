import { OmitType } from '@nestjs/mapped-types';
import { IsInt } from 'class-validator';
import { buildSync } from 'esbuild';
import { Field, OmitOf, PickOf, safeParseSync } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { CLI, project, REGISTER, tsconfig } from '../support/projects';

const defaultsOf = (Class) =>
  Object.fromEntries(
    Object.entries<any>((jsonSchemaOf(Class) as any).properties).flatMap(([name, schema]) =>
      'default' in schema ? [[name, schema.default]] : [],
    ),
  );

const SOURCE = `
  import { Data, Field, t } from 'typed-requests';
  import { jsonSchemaOf } from 'typed-requests/openapi';
  enum Status { Draft = 'draft', live = 'LIVE' }
  let count = 0;
  const nextId = () => Math.floor(count++ / 100);
  const clock = { get year() { return new Date().getFullYear(); } };
  const state = { last: 0 };
  class Base extends Data {
    @Field(t.int) inherited = 1;
    @Field(t.int) replaced = 2;
  }
  class Draft extends Base {
    @Field(t.int) override replaced = nextId();
    @Field(t.int) size = 2 * 10;
    @Field(t.int) low = -1;
    @Field(Boolean) open = true;
    @Field(t.enum(Status)) status: Status = Status.Draft;
    @Field([t.enum(Status)]) states: Status[] = [Status.Draft, Status.live];
    @Field([String]) tags: string[] = [];
    @Field(String) region = process.env.NO_SUCH_REGION ?? 'eu';
    @Field(t.int) id = nextId();
    @Field([t.int]) ids: number[] = [1, nextId()];
    @Field(t.int) position = count;
    @Field(t.int) last = state.last;
    @Field(t.int) year = clock.year;
    @Field(Boolean) isLate = Date.now() > 0;
    @Field(Boolean) isLucky = Math.random() < 2;
    @Field(String) day = new Date().toISOString().slice(0, 10);
    @Field(t.int) copy = this.id;
  }
  class Built extends Data {
    @Field(t.int) size = 20;
    @Field(t.int) id = 0;
    @Field([t.int]) ids: number[] = [];
    constructor() { super(); this.id = nextId(); if (count) this.ids.push(count); }
  }
  const defaultsOf = (Class: any) => Object.fromEntries(
    Object.entries<any>((jsonSchemaOf(Class) as any).properties).map(([name, schema]) => [name, schema.default]));
  const RealDate = Date;
  Object.defineProperty(globalThis, 'Date', { get: () => RealDate, set() { process.exit(3); } });
  console.log(JSON.stringify([defaultsOf(Draft), defaultsOf(Built)]));`;

const EXPECTED = [
  { inherited: 1, size: 20, low: -1, open: true, status: 'draft', states: ['draft', 'LIVE'], tags: [], region: 'eu' },
  { size: 20 },
];

const MODES = [false, true].flatMap((experimentalDecorators) =>
  ['es2022', 'es2020'].map((target) => ({ experimentalDecorators, target })),
);

test.each(MODES)('only constant defaults are published, however the class is compiled with %j', (options) => {
  const app = project({ 'tsconfig.json': tsconfig({ ...options, outDir: 'out' }), 'a.ts': SOURCE });
  const printedBy = (file) => JSON.parse(app.must('node', file));
  app.must('node', 'node_modules/typescript/bin/tsc');
  expect(printedBy('out/a.js')).toEqual(EXPECTED);
  app.must('node', CLI, 'build');
  expect(printedBy('out/a.js')).toEqual(EXPECTED);
  for (const minify of [false, true]) {
    buildSync({ absWorkingDir: app.root, entryPoints: ['a.ts'], outfile: 'es.js', target: options.target, minify });
    expect(printedBy('es.js')).toEqual(EXPECTED);
  }
});

test('the transform knows a constant whatever its name, also for a type that is made from the class', () => {
  const app = project({
    'limits.ts': 'export const pageSize = 20; export const limits = { max: 9 } as const; export let COUNT = 0;',
    'a.ts': `import { Data } from 'typed-requests';
      import { jsonSchemaOf } from 'typed-requests/openapi';
      import { COUNT, limits, pageSize } from './limits.js';
      class Search extends Data {
        static readonly first: number = 1;
        static get NEXT() { return Date.now(); }
        size = pageSize; max: number = limits.max; page = Search.first; count = COUNT; next = Search.NEXT;
      }
      class Saved extends Data { search!: Pick<Search, 'size' | 'count'> }
      const defaultsIn = (schema: any) => Object.values<any>(schema.properties).map((each) => each.default ?? null);
      console.log(JSON.stringify([jsonSchemaOf(Search), (jsonSchemaOf(Saved) as any).properties.search].map(defaultsIn)));`,
  });
  expect(JSON.parse(app.must('node', ...REGISTER, 'a.ts'))).toEqual([
    [20, 9, 1, null, null],
    [20, null],
  ]);
});

test('making a schema uses up no id', () => {
  let count = 0;
  class Ticket {
    @Field(Number) id = ++count;
  }
  const before = safeParseSync(Ticket, {}).data?.id as number;
  expect(defaultsOf(Ticket)).toEqual({});
  expect(safeParseSync(Ticket, {}).data?.id).toBe(before + 1);
});

test('a derived class has the defaults of its source', () => {
  class Page {
    size = 20;
    seed = Math.floor(Math.random());
    other = 1;
  }
  for (const name of ['size', 'seed', 'other']) IsInt()(Page.prototype, name);
  for (const Derived of [PickOf(Page, 'size', 'seed'), OmitOf(Page, 'other'), OmitType(Page, ['other'])])
    expect(defaultsOf(class extends (Derived as any) {})).toEqual({ size: 20 });
});

test('a constructor may copy its argument, but a method that it calls may set anything', () => {
  class Copying {
    size = 20;
    constructor(given?) {
      Object.assign(this, given);
    }
  }
  class Calling {
    size = 0;
    constructor() {
      this.start();
    }
    start() {
      this.size = Math.floor(Math.random());
    }
  }
  for (const { prototype } of [Copying, Calling]) IsInt()(prototype, 'size');
  expect([Copying, Calling].map(defaultsOf)).toEqual([{ size: 20 }, {}]);
});
