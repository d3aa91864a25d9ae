import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, link, printing, project, REGISTER, tsconfig } from '../support/projects';

const TSC = 'node_modules/typescript/bin/tsc';
const LIBRARY = "import { Data } from 'typed-requests';\nexport class B extends Data { n!: number }";
const rulesFrom = ({ must }, file) => JSON.parse(must('node', file));

test('with the target esnext, standard decorators are compiled, and other files stay as tsc wrote them', () => {
  const app = project({
    'tsconfig.json': tsconfig({ target: 'esnext', outDir: 'out' }),
    'b.ts': "import { Field } from 'typed-requests';\nexport class B { /** Any. */@Field(Number) n!: number }",
    'c.ts': "/** @see 'a @b' */\nexport function f(open: () => Disposable) { using _ = open(); }",
    'a.ts': printing(
      'class A extends Data { @Max(3) name!: string; b!: B }',
      "import { Max } from 'typed-requests'; import type { B } from './b.js';",
    ),
  });
  app.must('node', CLI, 'build');
  expect(rulesFrom(app, 'out/a.js')).toMatchObject({
    name: ['required', 'string', 'max:3'],
    'b.n': ['required', 'numeric'],
  });
  expect(readFileSync(join(app.root, 'out/c.js'), 'utf8')).toContain('using _ = open()');
});

test('--build adds the types in every project that is referred to, also after tsc has overwritten them', () => {
  const options = tsconfig({ composite: true, rootDir: 'src', outDir: 'dist' }, { include: ['src'] });
  const app = project({
    'tsconfig.json': { files: [], references: [{ path: 'app' }] },
    'lib/package.json': { name: 'lib', type: 'module', exports: './dist/index.js' },
    'lib/tsconfig.json': options,
    'lib/src/index.ts': LIBRARY,
    'app/tsconfig.json': { ...options, references: [{ path: '../lib' }] },
    'app/src/a.ts': printing('class A extends Data { b!: B }', "import type { B } from 'lib';"),
  });
  link(app, 'lib', 'lib');
  const expected = { b: ['required', 'object'], 'b.n': ['required', 'numeric'] };
  app.must('node', CLI, 'build', '--build', '--verbose');
  expect(rulesFrom(app, 'app/dist/a.js')).toEqual(expected);

  // The loader takes the class from the package's output too, and not a second time from its source.
  app.write({ 'lib/src/index.ts': `${LIBRARY}\nconsole.log('source');` });
  expect(JSON.parse(app.must('node', ...REGISTER, 'app/src/a.ts'))).toEqual(expected);
  app.write({ 'lib/src/index.ts': LIBRARY });

  app.must('node', TSC, '-b', '--force');
  expect(app.exec('node', 'app/dist/a.js').output).toContain('DefinitionError');
  app.must('node', CLI, 'build', '-b', 'app');
  expect(rulesFrom(app, 'app/dist/a.js')).toEqual(expected);

  app.must('node', CLI, 'build', '-b', '--clean');
  expect(app.exec('node', 'app/dist/a.js').output).toContain('Cannot find module');
});

test.each([[['--watch']], [['--build', '--watch']]])('%j follows an alias in another file', async (flags) => {
  const app = project({
    'tsconfig.json': tsconfig({ outDir: 'out' }),
    'id.ts': 'export type Id = string;',
    'a.ts': printing('class A extends Data { id!: Id }', "import type { Id } from './id.js';"),
  });
  const { child, until } = app.start('node', CLI, 'build', ...flags);
  await until(/Watching for file changes/);
  expect(rulesFrom(app, 'out/a.js')).toEqual({ id: ['required', 'string'] });
  app.write({ 'id.ts': 'export type Id = () => void;' });
  await until(/error: A\.id.*Watching for file changes/s);
  app.write({ 'id.ts': 'export type Id = number;' });
  await until(/Watching for file changes/);
  expect(rulesFrom(app, 'out/a.js')).toEqual({ id: ['required', 'numeric'] });
  child.kill();
  await once(child, 'close');
});

test.each(['commonjs', 'module'])('after --init, a class builds and runs in a package of the type %s', (type) => {
  const app = project({
    'package.json': { type },
    'a.ts': printing('class A extends Data { @Max(3) id!: string }', "import { Max } from 'typed-requests';"),
  });
  rmSync(join(app.root, 'tsconfig.json'));
  app.must('node', CLI, 'build', '--init');
  app.must('node', CLI, 'build');
  expect(rulesFrom(app, 'a.js')).toEqual({ id: ['required', 'string', 'max:3'] });
});

test('after --init, Vitest without the plugin says what is missing', () => {
  const app = project({
    'a.test.ts': `import { Data, Max, rulesOf } from 'typed-requests';
      class A extends Data { @Max(3) name!: string }
      rulesOf(A);`,
  });
  rmSync(join(app.root, 'tsconfig.json'));
  link(app, 'vitest', resolve('node_modules/vitest'));
  app.must('node', CLI, 'build', '--init');
  expect(app.exec('node', 'node_modules/vitest/vitest.mjs', 'run').output).toMatch(
    /DefinitionError: A\.name: .* the plugin for Vite/,
  );
});

test('under noEmitOnError, a build that fails leaves the earlier output as it is', () => {
  const app = project({ 'tsconfig.json': tsconfig({ noEmitOnError: true }), 'a.ts': LIBRARY });
  const output = () => readFileSync(join(app.root, 'a.js'), 'utf8');
  app.must('node', CLI, 'build');
  const before = output();
  app.write({ 'a.ts': `${LIBRARY.replace('n!', 'm!')}\nexport const n: number = 'x';` });
  expect(app.exec('node', CLI, 'build')).toMatchObject({ status: 1, output: expect.stringContaining('TS2322') });
  expect(output()).toBe(before);
});
