import { describe, expect, test } from 'vitest';
import { tsconfig } from '../support/projects';
import { answersIn, beside, INFERRED_EXAMPLE, nodeAt, README_ANSWERS } from './install';

const PARTS = {
  'id.ts': 'export type Id = string;',
  'b.ts': "import { Field } from 'typed-requests';\nexport class B { @Field(Number) n!: number }",
  'ids.ts': "import { t } from 'typed-requests';\nimport type { Id } from './id.js';\nexport const Ids = t.of<Id[]>();",
  'app.ts': `import { Data, Max, rulesOf } from 'typed-requests';
    import type { B } from './b.js';
    import type { Id } from './id.js';
    import { Ids } from './ids.js';
    class A extends Data {
      @Max(3) id!: Id;
      b!: B;
    }
    console.log(\`\${rulesOf(A).id} \${rulesOf(A)['b.n']} \${rulesOf(Ids)['*']} \${/app\\.ts:\\d+/.exec(new Error().stack ?? '')}\`);`,
};
const printed = (type) => `required,${type},max:3 required,numeric ${type} app.ts:9\n`;

function expectAnswers({ output }) {
  expect(answersIn(output) ?? output).toEqual(README_ANSWERS);
}

describe.each([
  ['alone', [], '20.19.0'],
  ['alone, where it can strip types itself', [], '26.10.0'],
  ['before ts-loader', [{ test: 'TS', loader: 'ts-loader' }], '20.19.0'],
  ['before swc-loader', [{ test: 'TS', loader: 'swc-loader' }], '20.19.0'],
])('webpack %s', (_, rules, node) => {
  function withWebpack(files, settings) {
    const app = beside('TypeScript 5', {
      'tsconfig.json': tsconfig({ target: 'esnext', module: 'preserve', sourceMap: true }),
      'bundle.cjs': `const typedRequests = require('typed-requests/webpack');
        const rules = ${JSON.stringify(rules).replace('"TS"', '/\\.ts$/')};
        const config = { entry: './app.ts', target: 'node', module: { rules }, plugins: [typedRequests()], ...${JSON.stringify(settings)} };
        const compiler = require('webpack')(config);
        compiler.run((error, stats) => compiler.close(() => {
          if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
        }));`,
      ...files,
    });
    return { ...app, bundle: () => app.must(nodeAt(node), 'bundle.cjs') };
  }

  test("bundles the README's first example", () => {
    const { bundle, exec } = withWebpack(
      { 'app.ts': INFERRED_EXAMPLE },
      { mode: 'production', optimization: { minimize: false } },
    );
    bundle();
    expectAnswers(exec('node', 'dist/main.js'));
  });

  test('keeps lines, and its cache follows an alias', () => {
    const { bundle, must, write } = withWebpack(PARTS, {
      mode: 'development',
      devtool: 'source-map',
      cache: { type: 'filesystem' },
      resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
    });
    bundle();
    expect(must('node', '--enable-source-maps', 'dist/main.js')).toBe(printed('string'));
    write({ 'id.ts': 'export type Id = number;' });
    bundle();
    expect(must('node', '--enable-source-maps', 'dist/main.js')).toBe(printed('numeric'));
  });
});

describe('Bun', () => {
  const PRELOAD = ['--preload', 'typed-requests/bun'];

  test("runs the README's first example, and bundles it", () => {
    const { exec, must, bin } = beside('TypeScript 5', {
      'app.ts': INFERRED_EXAMPLE,
      'bundle.mjs': `import typedRequests from 'typed-requests/bun';
        await Bun.build({ entrypoints: ['app.ts'], target: 'bun', outdir: 'out', plugins: [typedRequests()] });`,
    });
    expectAnswers(exec(bin('bun'), ...PRELOAD, 'app.ts'));
    must(bin('bun'), 'bundle.mjs');
    expectAnswers(exec(bin('bun'), 'out/app.js'));
  });

  test.each([true, false])(
    'follows an alias, also in `bun test` (experimentalDecorators: %s)',
    (experimentalDecorators) => {
      const { must, bin, write } = beside('TypeScript 5', {
        ...PARTS,
        'tsconfig.json': tsconfig({ experimentalDecorators }),
        'bunfig.toml': '[test]\npreload = ["typed-requests/bun"]',
        'app.test.ts': "import { test } from 'bun:test';\nimport './app.js';\ntest('loads', () => {});",
      });
      expect(must(bin('bun'), ...PRELOAD, 'app.ts')).toBe(printed('string'));
      write({ 'id.ts': 'export type Id = number;' });
      expect(must(bin('bun'), 'test')).toContain(printed('numeric'));
    },
  );

  test.each([true, false])(
    'keeps the decorator mode under the plugin (experimentalDecorators: %s)',
    (experimentalDecorators) => {
      const { must, bin } = beside('TypeScript 5', {
        'tsconfig.json': tsconfig({ experimentalDecorators }),
        'app.ts': `import { Data } from 'typed-requests';
        class A extends Data { @((_: unknown, key: unknown) => console.log(typeof key)) n!: number }`,
      });
      expect(must(bin('bun'), ...PRELOAD, 'app.ts')).toBe(experimentalDecorators ? 'string\n' : 'object\n');
    },
  );

  test("finds class-transformer's decorators", () => {
    const { must, bin } = beside('TypeScript 5', {
      'tsconfig.json': tsconfig({ experimentalDecorators: true }),
      'app.ts': `import { safeParseSync } from 'typed-requests';
        import { Transform } from 'class-transformer';
        import { IsInt } from 'class-validator';
        class User { @Transform(({ value }) => value + 1) @IsInt() age!: number }
        console.log(safeParseSync(User, { age: 1 }).data?.age);`,
    });
    expect(must(bin('bun'), 'app.ts')).toBe('2\n');
  });
});

describe("the README's first example, with no tsconfig and no other setting", () => {
  test('in esbuild', () => {
    const { must, exec } = beside('TypeScript 7', {
      'app.ts': INFERRED_EXAMPLE,
      'bundle.mjs': `import { build } from 'esbuild';
        import typedRequests from 'typed-requests/esbuild';
        await build({ entryPoints: ['app.ts'], bundle: true, platform: 'node', outdir: 'out', plugins: [typedRequests()] });`,
    });
    must('node', 'bundle.mjs');
    expectAnswers(exec('node', 'out/app.js'));
  });

  test('in Vitest', () => {
    const { exec, bin } = beside('TypeScript 7', {
      'vitest.config.mts': "import plugin from 'typed-requests/vite';\nexport default { plugins: [plugin()] };",
      'app.test.ts': `import { test } from 'vitest';\n${INFERRED_EXAMPLE}
        test('answers', () => new Promise((resolve) => server.on('close', resolve)), 30000);`,
    });
    expectAnswers(exec(bin('vitest'), 'run'));
  });
});
