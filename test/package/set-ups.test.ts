import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, link, printing, REGISTER, tsconfig } from '../support/projects';
import { answersIn, beside, EXPRESS, INFERRED_EXAMPLE, nodeAt, pack, README_ANSWERS, tool } from './install';

const LINT = ['eslint@10.17.0', 'typescript-eslint@8.76.0'];
const LINT_FILES = {
  'eslint.config.mjs': `import typescript from 'typescript-eslint';
    export default [typescript.configs.base, {
      files: ['*.ts'],
      languageOptions: { parserOptions: { projectService: true } },
      rules: { '@typescript-eslint/no-floating-promises': 'error' },
    }];`,
  'floating.ts': 'Promise.resolve();',
};

const yarn4 = () => join(tool('@yarnpkg/cli-dist', '4.18.1'), 'bin/yarn.js');

/** Each gives the command, and the words that install packages and that run a program. */
const MANAGERS = {
  npm: () => ({ command: 'npm', add: ['install', '--prefer-offline'], run: ['exec', '--no', '--'] }),
  pnpm: () => ({ command: join(tool('pnpm', '12.29.0'), '../.bin/pnpm'), add: ['add'], run: ['exec'] }),
  'Yarn 1': () => ({ command: join(tool('yarn', '1.22.22'), 'bin/yarn.js'), add: ['add'], run: ['--silent'] }),
  'Yarn 4': () => ({ command: yarn4(), add: ['add'], run: [] }),
  "Yarn 4 with Plug'n'Play": () => ({ command: yarn4(), add: ['add'], run: [] }),
};

// Each package manager, TypeScript and module format is here at least once, and each way in which Node runs hooks.
test.each([
  { manager: 'npm', node: '20.19.0', typescript: '6.0.3', type: 'module', lints: true },
  { manager: 'pnpm', node: '24.21.0', typescript: '5.9.3', type: 'module', lints: true },
  { manager: 'Yarn 1', node: '22.18.0', typescript: '5.9.3', type: 'module', lints: false },
  { manager: 'Yarn 4', node: '26.10.0', typescript: '7.1.2', type: 'commonjs', lints: false },
  { manager: "Yarn 4 with Plug'n'Play", node: '24.21.0', typescript: '5.9.3', type: 'module', lints: false },
])(
  "the README's first example runs with $manager, Node $node and TypeScript $typescript, as $type",
  ({ manager, node, typescript, type, lints }) => {
    const { command, add, run } = MANAGERS[manager]();
    const app = folder({ 'package.json': { private: true, type }, 'app.ts': INFERRED_EXAMPLE });
    const registry = app.must('npm', 'config', 'get', 'registry').trim();
    Object.assign(app.env, { PATH: dirname(nodeAt(node)) + delimiter + app.env.PATH });
    if (manager === 'Yarn 1') app.write({ '.yarnrc': `registry "${registry}"` });
    if (manager.startsWith('Yarn 4')) {
      const nodeLinker = manager === 'Yarn 4' ? 'node-modules' : 'pnp';
      const settings = {
        nodeLinker,
        npmRegistryServer: registry,
        enableTelemetry: false,
        enableImmutableInstalls: false,
      };
      app.write({ '.yarnrc.yml': settings, 'yarn.lock': '' });
    }
    app.must(
      command,
      ...add,
      `typed-requests@file:${pack()}`,
      ...EXPRESS,
      `typescript@${typescript}`,
      ...(lints ? LINT : []),
    );
    const program = (...args) => app.exec(command, ...run, ...args);
    const answers = (...args) => {
      const { output } = manager.startsWith('Yarn 4') ? program('node', ...args) : app.exec('node', ...args);
      expect(output).not.toMatch(/DeprecationWarning/);
      return answersIn(output) ?? output;
    };

    expect(answers(...REGISTER, 'app.ts')).toEqual(README_ANSWERS);

    expect(program('tsc', '--version').output).toContain(typescript);
    program('tsc', '--init');
    // Under the tsconfig of `tsc --init`, tsc itself refuses `import` in a CommonJS package.
    const flags = type === 'commonjs' ? ['--verbatimModuleSyntax', 'false'] : [];
    expect(program('typed-requests', 'build', ...flags)).toMatchObject({ status: 0, stdout: '' });
    expect(answers('app.js')).toEqual(README_ANSWERS);
    expect(answers(...REGISTER, 'app.ts')).toEqual(README_ANSWERS);

    if (!lints) return;
    app.write(LINT_FILES);
    expect(program('eslint', 'floating.ts').output).toMatch(/1:1 +error.*no-floating-promises/);
  },
);

test.each(['20.19.0', '22.18.0', '24.21.0', '26.10.0'])(
  'Node %s runs the example in both module formats',
  (version) => {
    for (const type of ['module', 'commonjs']) {
      const { exec } = beside('TypeScript 5', { 'package.json': { type }, 'app.ts': INFERRED_EXAMPLE });
      const { output } = exec(nodeAt(version), ...REGISTER, 'app.ts');
      expect(answersIn(output) ?? output).toEqual(README_ANSWERS);
      expect(output).not.toContain('Warning');
    }
  },
);

test("an old tsconfig means what it does to the project's TypeScript 5", () => {
  const { must, exec, bin, root, write } = beside('TypeScript 5', {
    'tsconfig.json': {
      compilerOptions: {
        target: 'es2017',
        module: 'commonjs',
        baseUrl: 'src',
        outDir: 'out',
        experimentalDecorators: true,
        skipLibCheck: true,
      },
    },
    'src/types/id.ts': 'export type Id = number;',
    'src/app.ts': `import * as express from 'express';
      import { Data, Max, rulesOf } from 'typed-requests';
      import { Id } from 'types/id';
      class A extends Data { @Max(3) id: Id; name: string | null }
      console.log(JSON.stringify([rulesOf(A), typeof express(), Object.keys(new A())]));`,
  });
  const expected = [{ id: ['required', 'numeric', 'max:3'], name: ['nullable', 'string'] }, 'function', []];
  expect(JSON.parse(must('node', ...REGISTER, 'src/app.ts'))).toEqual(expected);
  expect(must(bin('typed-requests'), 'build')).toBe('');
  expect(JSON.parse(must('node', 'out/app.js'))).toEqual(expected);

  write({ 'src/wrong.ts': "export const n: number = 'x';" });
  const ours = exec(bin('typed-requests'), 'build');
  expect(readFileSync(join(root, 'out/app.js'), 'utf8')).toContain('~types');
  expect(ours).toEqual(exec(bin('tsc')));
  expect(ours.output).toContain('TS2322');
});

test('a workspace package works from an app, as source and built with --build by TypeScript 5', async () => {
  const options = tsconfig({ target: 'esnext', composite: true, rootDir: 'src', outDir: 'dist' }, { include: ['src'] });
  const manifest = (entry) => ({ 'lib/package.json': { name: 'lib', type: 'module', exports: entry } });
  const app = beside('TypeScript 5', {
    ...manifest('./src/index.ts'),
    'lib/tsconfig.json': options,
    'lib/src/id.ts': 'export type Id = string;',
    'lib/src/index.ts': `import { Data, Max } from 'typed-requests';
      import type { Id } from './id.js';
      export class B extends Data { @Max(3) id!: Id }`,
    'app/package.json': { type: 'module' },
    'app/tsconfig.json': { ...options, references: [{ path: '../lib' }] },
    'app/src/a.ts': printing('class A extends Data { b!: B }', "import type { B } from 'lib';"),
  });
  link(app, 'lib', 'lib');
  const rules = (...args) => JSON.parse(app.must('node', ...args))['b.id'];
  expect(rules(...REGISTER, 'app/src/a.ts')).toEqual(['required', 'string', 'max:3']);

  app.write(manifest('./dist/index.js'));
  const { until } = app.start(app.bin('typed-requests'), 'build', '--build', 'app', '--watch');
  await until(/Found 0 errors/);
  expect(rules('app/dist/a.js')).toEqual(['required', 'string', 'max:3']);
  app.write({ 'lib/src/id.ts': 'export type Id = number;' });
  await until(/Found 0 errors/);
  expect(rules('app/dist/a.js')).toEqual(['required', 'numeric', 'max:3']);
});
