import { describe, expect, test } from 'vitest';
import { link, printing, project, REGISTER, tsconfig } from '../support/projects';

const run = ({ must }, file = 'a.ts') => JSON.parse(must('node', ...REGISTER, file));

describe('a CommonJS file', () => {
  const files = {
    'b.cts': `import { Data } from 'typed-requests';
      export class B extends Data { n!: number }
      export * from './c.cjs';
      export const isWhole = Boolean(require.cache && require.extensions);`,
    'c.cts': "const odd = 3;\nexport { odd as 'odd name' };",
  };

  test('has its named exports under import, and runs once for import and require', () => {
    const app = project({
      ...files,
      'a.ts': `import { createRequire } from 'node:module';
        import { rulesOf } from 'typed-requests';
        import all, { B, isWhole, 'odd name' as odd } from './b.cjs';
        console.log(JSON.stringify([rulesOf(B), odd, isWhole, all === createRequire(import.meta.url)('./b.cts')]));`,
    });
    expect(run(app)).toEqual([{ n: ['required', 'numeric'] }, 3, true, true]);
  });

  test.each([[REGISTER], [['--require', 'typed-requests/register']]])(
    'is require.main as the entry point of node %j, and can import an ES module',
    (flags) => {
      const app = project({
        'a.ts': 'export const n: number = 1;',
        'main.cts': "import('./a.js').then(({ n }) => console.log(require.main === module, n));",
      });
      expect(app.must('node', ...flags, 'main.cts')).toBe('true 1\n');
    },
  );
});

test('reads baseUrl, the old module resolution and the target ES5 from a tsconfig that is extended', () => {
  const old = { baseUrl: '../src', paths: { '@ids': ['lib/id'] }, target: 'es5', module: 'commonjs' };
  const app = project({
    'package.json': {},
    'config/base.json': tsconfig({ ...old, moduleResolution: 'node', lib: ['es2020'] }),
    'tsconfig.json': { extends: './config/base.json' },
    'src/lib/id.ts': 'export type Id = number;',
    'src/parts/b.ts': "import { Data } from 'typed-requests';\nexport class B extends Data { on!: Date }",
    'src/a.ts': printing(
      'class A extends Data { id!: Id; b = new B() }',
      "import type { Id } from '@ids'; import { B } from 'parts/b';",
    ),
  });
  expect(run(app, 'src/a.ts')).toMatchObject({ id: ['required', 'numeric'], 'b.on': ['required', 'date'] });
});

test.each([
  ['a tsconfig of its own', { experimentalDecorators: true, paths: { '~/*': ['./src/*'] } }, '~/id.js', 'string'],
  ['no tsconfig', undefined, './id.js', 'object'],
])('runs the source of a workspace package with %s', (_, options, idPath, decoratorGets) => {
  const app = project({
    'lib/package.json': { name: 'lib', type: 'module', exports: './src/index.ts' },
    ...(options && { 'lib/tsconfig.json': tsconfig(options) }),
    'lib/src/id.ts': 'export type Id = number;',
    'lib/src/index.ts': `import { Data } from 'typed-requests';
      import type { Id } from '${idPath}';
      export let mode = '';
      const Noted = (_: unknown, key: unknown) => { mode = typeof key; };
      export class B extends Data { @Noted id!: Id }`,
    'app/package.json': { type: 'module' },
    'app/tsconfig.json': tsconfig(),
    'app/a.ts': `import { Data, rulesOf } from 'typed-requests';
      import { type B, mode } from 'lib';
      class A extends Data { b!: B }
      console.log(JSON.stringify([rulesOf(A)['b.id'], mode]));`,
  });
  link(app, 'lib', 'lib');
  expect(run(app, 'app/a.ts')).toEqual([['required', 'numeric'], decoratorGets]);
});
