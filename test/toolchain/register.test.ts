import { describe, expect, test } from 'vitest';
import { CLI, link, printing, project, REGISTER, tsconfig } from '../support/projects';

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

describe.each(['module', 'commonjs'])('in a %s package, Node chooses the file', (type) => {
  const saying = (word) => `export const chosen = '${word}';`;
  const built = (word) => `exports.chosen = '${word}';`;
  const main = (...specifiers) =>
    `${specifiers.map((specifier, index) => `import { chosen as c${index} } from '${specifier}';`).join('')}
     console.log(JSON.stringify([${specifiers.map((_, index) => `c${index}`)}]));`;

  test('by --conditions, also where the target is a source or the JavaScript that it stands for', () => {
    const targets = (folder, ending) => ({ test: `./${folder}/fake.${ending}`, default: `./${folder}/real.${ending}` });
    const app = project({
      'package.json': {
        type,
        imports: { '#a': targets('src', 'ts'), '#b': targets('src', 'js'), '#c': targets('out', 'js') },
      },
      'tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'out' }, { include: ['src'] }),
      'src/fake.ts': saying('fake'),
      'src/real.ts': saying('real'),
      'out/real.js': built('an old build'),
      'src/a.ts': main('#a', '#b', '#c'),
    });
    expect(run(app, 'src/a.ts')).toEqual(['real', 'real', 'real']);
    expect(JSON.parse(app.must('node', '--conditions=test', ...REGISTER, 'src/a.ts'))).toEqual([
      'fake',
      'fake',
      'fake',
    ]);
  });

  test('of a linked package, whatever TypeScript reads its types from', () => {
    const manifests = {
      browser: { exports: { browser: './other.ts', node: './node.js', default: './other.ts' } },
      typed: { exports: { types: './other.ts', default: './node.js' } },
      old: { types: './other.ts', main: './node.js' },
      unbuilt: { exports: { types: './other.ts', default: './dist/index.js' } },
    };
    const app = project({
      'package.json': { type },
      'tsconfig.json': tsconfig(
        { module: 'preserve', customConditions: ['browser'], baseUrl: '.' },
        { files: ['a.ts'] },
      ),
      'a.ts': main(...Object.keys(manifests)),
    });
    for (const [name, manifest] of Object.entries(manifests)) {
      app.write({
        [`libs/${name}/package.json`]: manifest,
        [`libs/${name}/other.ts`]: saying('source'),
        [`libs/${name}/node.js`]: built('node'),
      });
      link(app, name, `libs/${name}`);
    }
    expect(run(app)).toEqual(['node', 'node', 'node', 'source']);
  });

  test("for a field's class too, so that no file is loaded twice", () => {
    const part = (type) => `import { Data } from 'typed-requests';\nexport class B extends Data { n!: ${type} }`;
    const app = project({
      'package.json': { type, imports: { '#c': { test: './fake.ts', default: './real.ts' } } },
      'tsconfig.json': tsconfig({}, { include: ['*.ts'] }),
      'lib/package.json': { type, exports: { types: './src/index.ts', default: './dist/index.js' } },
      'lib/tsconfig.json': tsconfig({ rootDir: 'src', outDir: 'dist' }),
      'lib/src/index.ts': part('number'),
      'fake.ts': part('number'),
      'real.ts': `${part('number')}\nthrow new Error('The real one was loaded.');`,
      'request.ts': `import { Data } from 'typed-requests';
        import type { B } from 'lib';
        import type { B as C } from '#c';
        export class A extends Data { b!: B; c!: C }`,
      'a.ts': `import { B } from 'lib';
        import { B as C } from '#c';
        import { A } from './request.js';
        const { b, c } = A.from({ b: { n: 1 }, c: { n: 1 } });
        console.log(b instanceof B, c instanceof C);`,
    });
    link(app, 'lib', 'lib');
    app.must('node', CLI, 'build', '-p', 'lib');
    expect(app.must('node', '--conditions=test', ...REGISTER, 'a.ts')).toBe('true true\n');
  });
});
