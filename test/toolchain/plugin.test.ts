import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { link, project, tsconfig } from '../support/projects';

const SOURCES = {
  'id.ts': 'export type Id = string;',
  'b.ts': "import { Field } from 'typed-requests';\nexport class B { @Field(Number) n!: number }",
  'ids.ts': "import { t } from 'typed-requests';\nimport type { Id } from './id.js';\nexport const Ids = t.of<Id[]>();",
  'a.ts': `import { Data, Max, rulesOf } from 'typed-requests';
    import type { B } from './b.js';
    import type { Id } from './id.js'; import { Ids } from './ids.ts';
    class A extends Data { @Max(3) id!: Id; b!: B }
    export const rules = rulesOf(A);
    console.log(JSON.stringify([rules.id, rules['b.n'], rulesOf(Ids)['*'], /a\\.ts:\\d+/.exec(new Error().stack ?? '')?.[0]]));`,
};
const printed = (type) => [['required', type, 'max:3'], ['required', 'numeric'], [type], 'a.ts:6'];

/** Each defines `bundle`, which keeps whatever the bundler can keep between builds. */
const BUNDLERS = {
  esbuild: `import { context } from 'esbuild';
    const builder = await context({ entryPoints: ['a.ts'], bundle: true, format: 'esm', packages: 'external', sourcemap: true, outdir: 'out', plugins: [plugin()] });
    const bundle = () => builder.rebuild();`,
  vite: `import { build } from 'vite';
    const plugins = [plugin()];
    const bundle = () => build({ plugins, logLevel: 'error', build: { ssr: 'a.ts', outDir: 'out', sourcemap: true, rolldownOptions: { external: ['typed-requests'] } } });`,
  rollup: `import { rollup } from 'rollup';
    import { transform } from 'esbuild';
    import { readFileSync } from 'node:fs';
    const typescript = { transform: (code) => transform(code, { loader: 'ts', sourcemap: true, tsconfigRaw: { compilerOptions: { experimentalDecorators: readFileSync('tsconfig.json', 'utf8').includes('Decorators":true') } } }) };
    const plugins = [plugin(), typescript];
    let cache;
    const bundle = async () => {
      const built = await rollup({ input: 'a.ts', external: ['typed-requests'], plugins, cache });
      cache = built.cache;
      await built.write({ dir: 'out', sourcemap: true });
    };`,
};

function withTools(files) {
  const app = project({ ...SOURCES, ...files });
  for (const name of ['esbuild', 'vite', 'rollup', 'vitest']) link(app, name, resolve('node_modules', name));
  return app;
}

describe.each([false, true])('with the target esnext (experimentalDecorators: %s)', (experimentalDecorators) => {
  test.each(Object.entries(BUNDLERS))(
    '%s writes code that runs, and follows an alias when it builds again',
    (name, script) => {
      const app = withTools({
        'tsconfig.json': tsconfig({ target: 'esnext', experimentalDecorators }),
        'bundle.mjs': `import plugin from 'typed-requests/${name}';
        import { execFileSync } from 'node:child_process';
        import { writeFileSync } from 'node:fs';
        ${script}
        for (const type of ['string', 'number']) {
          writeFileSync('id.ts', \`export type Id = \${type};\`);
          await bundle();
          execFileSync(process.execPath, ['--enable-source-maps', 'out/a.js'], { stdio: 'inherit' });
        }
        process.exit();`,
      });
      const runs = app.must('node', 'bundle.mjs').trim().split('\n');
      expect(runs.map((line) => JSON.parse(line))).toEqual([printed('string'), printed('numeric')]);
    },
  );
});

test.each([
  ['standard decorators', tsconfig()],
  [
    'experimental decorators in files that the tsconfig leaves out',
    tsconfig({ experimentalDecorators: true }, { files: ['id.ts'] }),
  ],
])('Vitest runs %s, and its cache follows an alias', (_, config) => {
  const app = withTools({
    'tsconfig.json': config,
    'vitest.config.mjs': `import plugin from 'typed-requests/vite';
      export default { plugins: [plugin()], test: { server: { deps: { external: [/dist/] } }, experimental: { fsModuleCache: true } } };`,
    'a.test.ts': "import { test } from 'vitest';\nimport './a.js';\ntest('loads', () => {});",
  });
  const run = () => app.must('node', 'node_modules/vitest/vitest.mjs', 'run', '--reporter=default');
  expect(run()).toContain('["required","string","max:3"]');
  app.write({ 'id.ts': 'export type Id = number;' });
  expect(run()).toContain('["required","numeric","max:3"]');
});
