import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folder, tsconfig } from '../support/projects';

const PAIR = ['class-validator', 'class-transformer'];

/** A copy of the build, so that it finds only the packages that are named. */
function installed(packages, files) {
  const app = folder({ 'tsconfig.json': tsconfig({ experimentalDecorators: true }), ...files });
  onTestFinished(() => rmSync(app.root, { recursive: true }));
  mkdirSync(join(app.root, 'node_modules'), { recursive: true });
  for (const name of ['dist', 'package.json'])
    cpSync(name, join(app.root, 'node_modules/typed-requests', name), { recursive: true });
  for (const name of ['reflect-metadata', 'validator', 'file-type', 'image-size', ...packages])
    symlinkSync(resolve('node_modules', name), join(app.root, 'node_modules', name));
  const bundle = (options = {}) =>
    buildSync({
      absWorkingDir: app.root,
      entryPoints: ['app.ts'],
      outfile: 'app.cjs',
      bundle: true,
      platform: 'node',
      metafile: true,
      ...options,
    });
  return { ...app, bundle };
}

const OWN_CLASS = `import { Field, safeParseSync } from 'typed-requests';
  class User { @Field(Number) age!: number }
  console.log(JSON.stringify([safeParseSync(User, { age: 1 }).data, Object.keys(require.cache).filter((path) => /class-(validator|transformer)/.test(path))]));`;

describe.each([
  ['installed', PAIR],
  ['not installed', []],
])('an app that uses neither library, when they are %s', (_, packages) => {
  test.each([
    ['unbundled', { packages: 'external' }],
    ['bundled', {}],
  ])('runs %s, and loads neither', (_, options) => {
    const app = installed(packages, { 'app.ts': OWN_CLASS });
    const { warnings, metafile } = app.bundle(options);
    expect(warnings).toEqual([]);
    expect(Object.keys(metafile.inputs).filter((path) => /class-\w+\/\w+\/index/.test(path))).toEqual([]);
    expect(JSON.parse(app.must('node', 'app.cjs'))).toEqual([{ age: 1 }, []]);
  });
});

test('class-transformer counts when it is loaded after the first class was read', () => {
  const app = installed(PAIR, {
    'app.cjs': `const { Field, safeParseSync } = require('typed-requests');
      class First {} Field(Number)(First.prototype, 'n'); safeParseSync(First, { n: 1 });
      class Late {} Field(Number)(Late.prototype, 'n');
      require('class-transformer').Transform(({ value }) => value + 1)(Late.prototype, 'n');
      console.log(safeParseSync(Late, { n: 1 }).data.n);`,
  });
  expect(app.must('node', 'app.cjs')).toBe('2\n');
});

describe("class-transformer's decorators in a bundle", () => {
  const files = {
    'app.ts': `import { safeParseSync } from 'typed-requests';
      import { Exclude, Transform } from 'class-transformer';
      import { IsBoolean, IsInt, IsOptional } from 'class-validator';
      class User {
        @Transform(({ value }) => value + 1) @IsInt() age!: number;
        @Exclude() @IsOptional() @IsBoolean() isAdmin?: boolean;
      }
      console.log(JSON.stringify(safeParseSync(User, { age: 1, isAdmin: true })));`,
  };

  test.each([
    { minify: true },
    { mainFields: ['module', 'main'] },
    { mainFields: ['es2015', 'main'] },
    { packages: 'external' },
    { external: PAIR },
    { external: PAIR, format: 'esm', outfile: 'app.mjs' },
  ])('are read with %j', (options) => {
    const app = installed(PAIR, files);
    app.bundle(options);
    expect(JSON.parse(app.must('node', options.outfile ?? 'app.cjs'))).toEqual({ success: true, data: { age: 2 } });
  });

  test('are a DefinitionError where the bundle hides them', () => {
    const app = installed(PAIR, files);
    app.bundle({ external: ['typed-requests'] });
    expect(app.exec('node', 'app.cjs').output).toMatch(/DefinitionError: User: .*Bundle class-validator/);
  });

  test('are a DefinitionError where the app and typed-requests are bundled apart', () => {
    const app = installed(PAIR, { ...files, 'outer.ts': "import './inner.cjs';" });
    app.bundle({ external: ['typed-requests'], outfile: 'inner.cjs' });
    app.bundle({ entryPoints: ['outer.ts'] });
    expect(app.exec('node', 'app.cjs').output).toMatch(/DefinitionError: User: .*Bundle class-validator/);
  });
});

describe('class-transformer counts after require.cache was cleared', () => {
  const body = (validates) => `
    const clear = () => { for (const path of Object.keys(require.cache)) delete require.cache[path]; };
    function declare() {
      class User {}
      for (const name of ['name', 'secret']) ${validates ? 'validator.IsString()' : 'own.Field(String)'}(User.prototype, name);
      transformer.Exclude()(User.prototype, 'secret');
      return User;
    }
    const [First, Second] = [declare(), declare()];
    const read = (User) => own.safeParseSync(User, { name: 'a', secret: 'b' }).data;
    clear();
    const first = read(First);
    require('class-transformer');
    clear();
    console.log(JSON.stringify([first, read(Second), read(declare())]));`;
  const OURS_FIRST = { own: 'typed-requests', validator: 'class-validator', transformer: 'class-transformer' };
  const lines = (line, isReversed = false) => {
    const all = Object.entries(OURS_FIRST).map(([name, id]) => line(name, `'${id}'`));
    return (isReversed ? all.reverse() : all).join(';');
  };
  const required = (name, id) => `const ${name} = require(${id})`;
  const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

  test.each([
    ['required after us', 'app.cjs', lines(required)],
    ['required before us', 'app.cjs', lines(required, true)],
    ['imported', 'app.mjs', REQUIRE + lines((name, id) => `import * as ${name} from ${id}`)],
  ])('where it was %s', (_, file, head) => {
    for (const validates of [true, false]) {
      const app = installed(PAIR, { [file]: `${head};${body(validates)}` });
      expect(JSON.parse(app.must('node', file))).toEqual(Array(3).fill({ name: 'a' }));
    }
  });

  test('where a module that was searched before loads it later, without a pause', () => {
    const app = installed(PAIR, {
      'helper.cjs': "exports.load = () => require('class-transformer');",
      'app.cjs': `const own = require('typed-requests');
        const helper = require('./helper.cjs');
        const [First, Second] = [class {}, class {}];
        for (const User of [First, Second]) for (const name of ['name', 'secret']) own.Field(String)(User.prototype, name);
        const read = (User) => own.safeParseSync(User, { name: 'a', secret: 'b' }).data;
        const first = read(First);
        helper.load().Exclude()(Second.prototype, 'secret');
        for (const path of Object.keys(require.cache)) delete require.cache[path];
        console.log(JSON.stringify([first, read(Second)]));`,
    });
    expect(JSON.parse(app.must('node', 'app.cjs'))).toEqual([{ name: 'a', secret: 'b' }, { name: 'a' }]);
  });

  test('where only a standard decorator of ours ran while it was there', () => {
    const app = installed(PAIR, {
      'app.mjs': `${REQUIRE}${lines(required)};
        const metadata = {};
        for (const name of ['name', 'secret']) own.Field(String)(undefined, { kind: 'field', name, metadata });
        class User { static [Symbol.metadata] = metadata }
        transformer.Exclude()(User.prototype, 'secret');
        for (const path of Object.keys(require.cache)) delete require.cache[path];
        console.log(JSON.stringify(own.safeParseSync(User, { name: 'a', secret: 'b' }).data));`,
    });
    expect(JSON.parse(app.must('node', 'app.mjs'))).toEqual({ name: 'a' });
  });

  test('where nothing leads to it, but a decorator of ours ran while it was there', () => {
    const app = installed(PAIR, { 'app.mjs': `${REQUIRE}${lines(required)};${body(false)}` });
    expect(JSON.parse(app.must('node', 'app.mjs'))).toEqual(Array(3).fill({ name: 'a' }));
  });
});
