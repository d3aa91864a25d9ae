import { cpSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, REGISTER, tsconfig } from '../support/projects';
import {
  answersIn,
  beside,
  CHECKOUT,
  DECLARED_EXAMPLE,
  INFERRED_EXAMPLE,
  install,
  pack,
  README_ANSWERS,
} from './install';

const NODE_BANNER =
  "--banner:js=import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
const MODES = ['module', 'commonjs'].flatMap((type) =>
  [true, false].map((experimentalDecorators) => ({ type, experimentalDecorators })),
);

const THROW_LINE =
  readFileSync('test/fixtures/inferred/src/inferred.ts', 'utf8')
    .split('\n')
    .findIndex((line) => line.includes('line check')) + 1;

test('publint and attw are clean', () => {
  const { must } = folder({}, CHECKOUT);
  expect(must('node_modules/.bin/publint', '--strict', '--level', 'warning', pack())).toContain('All good');
  expect(must('node_modules/.bin/attw', pack())).toContain('No problems found');
});

describe.each(['TypeScript 7', 'TypeScript 5'] as const)('%s', (name) => {
  test.each(MODES)(
    "the README's example with @Field runs as $type (experimentalDecorators: $experimentalDecorators)",
    ({ type, experimentalDecorators }) => {
      const config = tsconfig({ experimentalDecorators, outDir: 'out', skipLibCheck: false });
      const { must, bin } = beside(name, {
        'package.json': { type },
        'tsconfig.json': config,
        'app.ts': DECLARED_EXAMPLE,
      });
      must(bin('tsc'));
      must(
        bin('esbuild'),
        'app.ts',
        '--bundle',
        '--minify',
        '--platform=node',
        '--target=node20',
        '--outfile=bundle.js',
        ...(type === 'module' ? ['--format=esm', NODE_BANNER] : []),
      );
      for (const output of [must('node', 'out/app.js'), must(bin('tsx'), 'app.ts'), must('node', 'bundle.js')])
        expect(answersIn(output)).toEqual(README_ANSWERS);
    },
  );
});

test("from git, in a project with nothing else, the README's first example runs", () => {
  const { must, write } = install(`git+file://${CHECKOUT}`);
  write({ 'app.ts': INFERRED_EXAMPLE });
  expect(answersIn(must('node', ...REGISTER, 'app.ts'))).toEqual(README_ANSWERS);
});

test('without optional dependencies, built code runs and the transform says how to get its compiler', () => {
  const { must, exec, write } = install(pack());
  write({ 'package.json': { ...JSON.parse(must('npm', 'pkg', 'get')), type: 'module' }, 'app.ts': INFERRED_EXAMPLE });
  must('npx', 'typed-requests', 'build', '--init');
  must('npx', 'typed-requests', 'build');
  must('npm', 'ci', '--omit=optional', '--prefer-offline');
  expect(must('npm', 'ls', '--all', '--parseable')).not.toMatch(/node_modules.@?typescript/);
  expect(answersIn(must('node', 'app.js'))).toEqual(README_ANSWERS);

  const refusals = [exec('node', ...REGISTER, 'app.ts'), exec('npx', 'typed-requests', 'build')];
  for (const refusal of [...refusals, exec('node', '-e', "require('typed-requests/esbuild')()")])
    expect(refusal).toMatchObject({
      status: 1,
      output: expect.stringMatching(/`npm install --include=optional`.*@Field/),
    });
  must('npm', 'install', '--include=optional', '--prefer-offline');
  expect(answersIn(must('node', ...REGISTER, 'app.ts'))).toEqual(README_ANSWERS);
});

describe('with the transform', () => {
  const name = 'TypeScript 7';

  test.each(MODES)(
    "the README's first example runs as $type (experimentalDecorators: $experimentalDecorators)",
    ({ type, experimentalDecorators }) => {
      const { must, bin } = beside(name, {
        'package.json': { type },
        'tsconfig.json': tsconfig({ experimentalDecorators, outDir: 'out' }),
        'app.ts': INFERRED_EXAMPLE,
      });
      must(bin('typed-requests'), 'build');
      for (const output of [must('node', ...REGISTER, 'app.ts'), must('node', 'out/app.js')])
        expect(answersIn(output)).toEqual(README_ANSWERS);
    },
  );

  describe.each(['module', 'commonjs'])('the fixture, as %s, is the same as its twin', (type) => {
    const format = type === 'module' ? 'esm' : 'cjs';
    const rollupOptions = "{ input: 'src/main.ts', external: ['typed-requests'] }";
    const BUNDLERS = {
      esbuild: `import { build } from 'esbuild';
        await build({ entryPoints: ['src/main.ts'], bundle: true, platform: 'node', external: ['typed-requests'], format: '${format}', sourcemap: true, outfile: 'out/main.js', plugins: [plugin()] });`,
      vite: `import { build } from 'vite';
        await build({ plugins: [plugin()], build: { ssr: true, outDir: 'out', sourcemap: true, rolldownOptions: { ...${rollupOptions}, output: { format: '${format}', entryFileNames: 'main.js' } } } });`,
      rollup: `import { rollup } from 'rollup';
        import { transform } from 'esbuild';
        import { resolve } from 'node:path';
        const typescript = {
          resolveId: (id, importer) => (importer && id.startsWith('.') ? resolve(importer, '..', id.replace(/js$/, 'ts')) : null),
          transform: (code) => transform(code, { loader: 'ts', sourcemap: true, tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } }),
        };
        await (await rollup({ ...${rollupOptions}, plugins: [plugin(), typescript] })).write({ file: 'out/main.js', format: '${format}', sourcemap: true });`,
    };

    function fixture(files = {}) {
      const project = beside(name, { 'package.json': { type }, ...files });
      cpSync('test/fixtures/inferred', project.root, { recursive: true });
      return project;
    }

    function expectTwins(output) {
      const { inferred, declared, thrownAt } = JSON.parse(output);
      expect(Object.keys(inferred)).toHaveLength(8);
      expect(inferred).toEqual(declared);
      expect(thrownAt).toBe(`inferred.ts:${THROW_LINE}`);
    }

    test('through register', () => expectTwins(fixture().must('node', ...REGISTER, 'src/main.ts')));

    test('through build, with TypeScript then removed', () => {
      const { must, bin, root } = fixture();
      must(bin('typed-requests'), 'build');
      const typescript = join(root, '../node_modules/typescript');
      renameSync(typescript, `${typescript}-away`);
      try {
        expectTwins(must('node', '--enable-source-maps', 'out/main.js'));
      } finally {
        renameSync(`${typescript}-away`, typescript);
      }
    });

    test.each(Object.entries(BUNDLERS))('through %s', (bundler, script) => {
      const { must } = fixture({ 'bundle.mjs': `import plugin from 'typed-requests/${bundler}';\n${script}` });
      must('node', 'bundle.mjs');
      expectTwins(must('node', '--enable-source-maps', 'out/main.js'));
    });

    test('through Vitest', () => {
      const { must, bin } = fixture({
        'vitest.config.mts': "import plugin from 'typed-requests/vite';\nexport default { plugins: [plugin()] };",
        'twins.test.ts': `import { expect, test } from 'vitest';
          import { declared } from './src/declared.js';
          import { inferred } from './src/inferred.js';
          import { report } from './src/report.js';
          test('twins', () => expect(report(inferred)).toEqual(report(declared)));`,
      });
      expect(must(bin('vitest'), 'run')).toMatch(/Tests +1 passed/);
    });
  });
});
