import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folder, REGISTER, tsconfig } from '../support/projects';
import { answersIn, CHECKOUT, DECLARED_EXAMPLE, INFERRED_EXAMPLE, install, pack, README_ANSWERS } from './install';

const NODE_BANNER =
  "--banner:js=import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
const MODES = ['module', 'commonjs'].flatMap((type) =>
  [true, false].map((experimentalDecorators) => ({ type, experimentalDecorators })),
);

const THROW_LINE =
  readFileSync('test/fixtures/inferred/src/inferred.ts', 'utf8')
    .split('\n')
    .findIndex((line) => line.includes('line check')) + 1;

let tarball: string;
const projects: Record<string, ReturnType<typeof install>> = {};
let folders = 0;

/** A package of its own inside an installed project. */
function inside(name, files) {
  const made = folder(files, join(projects[name].root, `case-${folders++}`));
  const bin = (command) => join(projects[name].root, 'node_modules/.bin', command);
  return { ...made, bin };
}

beforeAll(() => {
  tarball = pack();
  projects['TypeScript 7, packed'] = install(tarball, 'typescript@7', 'tsx', 'esbuild', 'rollup@4', 'vite', 'vitest@4');
  projects['TypeScript 5, from git'] = install(
    `git+file://${CHECKOUT}`,
    'typescript@5',
    'tsx',
    'esbuild',
    'jest',
    'ts-jest',
    '@types/jest',
  );
}, 1_200_000);
afterAll(() => {
  for (const { root } of Object.values(projects)) rmSync(root, { recursive: true });
});

test('publint and attw are clean', () => {
  const { must } = folder({}, CHECKOUT);
  expect(must('node_modules/.bin/publint', '--strict', '--level', 'warning', tarball)).toContain('All good');
  expect(must('node_modules/.bin/attw', tarball)).toContain('No problems found');
});

describe.each(['TypeScript 7, packed', 'TypeScript 5, from git'])('%s', (name) => {
  test.each(MODES)(
    "the README's example with @Field runs as $type (experimentalDecorators: $experimentalDecorators)",
    ({ type, experimentalDecorators }) => {
      const config = tsconfig({ experimentalDecorators, outDir: 'out', skipLibCheck: false });
      const { must, bin } = inside(name, {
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

describe('with TypeScript 5', () => {
  const name = 'TypeScript 5, from git';

  test.each([true, false])('the example runs inside Jest (experimentalDecorators: %s)', (experimentalDecorators) => {
    const { must, bin } = inside(name, {
      'package.json': { jest: { preset: 'ts-jest' } },
      'tsconfig.json': tsconfig({ experimentalDecorators, isolatedModules: true, types: ['node', 'jest'] }),
      'app.test.ts': `${DECLARED_EXAMPLE}\ntest('answers', () => new Promise((resolve) => server.on('close', resolve)), 30000);`,
    });
    expect(answersIn(must(bin('jest')))).toEqual(README_ANSWERS);
  });

  test('the transform says what it needs', () => {
    const { exec, bin } = inside(name, { 'app.ts': INFERRED_EXAMPLE });
    for (const { status, output } of [
      exec('node', ...REGISTER, 'app.ts'),
      exec(bin('typed-requests'), 'build'),
      exec('node', '-e', "require('typed-requests/esbuild')()"),
    ]) {
      expect([status, output]).toEqual([
        1,
        expect.stringMatching(/TypeScript 7\.1 or later, but this project has 5.*@Field/),
      ]);
    }
  });
});

describe('with the transform', () => {
  const name = 'TypeScript 7, packed';

  test.each(MODES)(
    "the README's first example runs as $type (experimentalDecorators: $experimentalDecorators)",
    ({ type, experimentalDecorators }) => {
      const { must, bin } = inside(name, {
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
      const project = inside(name, { 'package.json': { type }, ...files });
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

describe("class-transformer's decorators in a bundle", () => {
  const files = {
    'tsconfig.json': tsconfig({ experimentalDecorators: true }),
    'app.ts': `import { safeParseSync } from 'typed-requests';
      import { Exclude, Transform } from 'class-transformer';
      import { IsBoolean, IsInt, IsOptional } from 'class-validator';
      class User {
        @Transform(({ value }) => value + 1) @IsInt() age!: number;
        @Exclude() @IsOptional() @IsBoolean() isAdmin?: boolean;
      }
      console.log(JSON.stringify([safeParseSync(User, { age: 1, isAdmin: true }), safeParseSync(User, { age: 'x' }).error?.message]));`,
  };
  const bundled = (...flags) => {
    const { must, exec, bin } = inside('TypeScript 7, packed', files);
    must(bin('esbuild'), 'app.ts', '--bundle', '--platform=node', '--outfile=bundle.cjs', ...flags);
    return exec('node', 'bundle.cjs').output;
  };

  test.each(['--minify', '--main-fields=module,main', '--main-fields=es2015,main', '--packages=external'])(
    'are read with %s',
    (flag) => {
      expect(JSON.parse(bundled(flag))).toEqual([{ success: true, data: { age: 2 } }, 'age must be an integer number']);
    },
  );

  test('are a DefinitionError where the bundle hides them', () => {
    expect(bundled('--external:typed-requests')).toMatch(/DefinitionError: User: .*Bundle class-validator/);
  });
});
