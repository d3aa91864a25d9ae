import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, printing, project, REGISTER, tsconfig } from '../support/projects';

const rulesFrom = ({ must }, ...flags) => JSON.parse(must('node', ...(flags.length ? flags : REGISTER), 'a.ts'));

test('every type in the fixture gives the rules and verdicts of its twin', () => {
  const { root, must } = project({});
  cpSync('test/fixtures/inferred', root, { recursive: true });
  const { inferred, declared } = JSON.parse(must('node', ...REGISTER, 'src/main.ts'));
  expect(inferred).toEqual(declared);
  expect(
    Object.values<any>(inferred).map(({ verdicts }) => verdicts.map((verdict) => 'plain' in verdict).join()),
  ).toEqual(Array(8).fill('true,false'));
});

test('an alias that changes in another file takes effect on the next run, and under --watch', async () => {
  const app = project({
    'id.ts': 'export type Id = string;',
    'a.ts': printing('class A extends Data { id!: Id }', "import type { Id } from './id.js';"),
  });
  const { until } = app.start('node', '--watch', ...REGISTER, 'a.ts');
  await until(/"string".*Completed/s);
  app.write({ 'id.ts': 'export type Id = number;' });
  await until(/"numeric"/);
  expect(rulesFrom(app)).toEqual({ id: ['required', 'numeric'] });
});

describe.each(['module', 'commonjs'])('in a %s package', (type) => {
  const files = {
    'package.json': { type },
    'tsconfig.json': tsconfig({ module: 'preserve', strict: false }),
    'parts/index.ts': "import { Data } from 'typed-requests';\nexport class B extends Data { genre: string | null }",
    'a.ts': printing('class A extends Data { b!: B }', "import { B } from './parts';"),
  };

  test.each([
    ['alone', REGISTER],
    ['before tsx', [...REGISTER, '--import', 'tsx']],
    ['after tsx', ['--import', 'tsx', ...REGISTER]],
  ])('runs %s, with bundler-style imports and without strict', (_, flags) => {
    expect(rulesFrom(project(files), ...flags)).toEqual({
      b: ['required', 'object'],
      'b.genre': ['nullable', 'string'],
    });
  });
});

test('needs no tsconfig, and works with standard decorators, mixins and text beyond ASCII', () => {
  const app = project({
    'a.ts': `\ufeff// 東京 😀\n${printing(
      `const Stamped = <Base extends abstract new (...args: any[]) => object>(base: Base) => { abstract class Mixed extends base { at!: Date } return Mixed; };
       class A extends Stamped(Data) { @Max(3) 'naïve name'!: string & { brand?: 1 }; rest!: [boolean, string?, ...number[]]; accessor seen = 1 }`,
      "import { Max } from 'typed-requests';",
    )}`,
  });
  rmSync(join(app.root, 'tsconfig.json'));
  expect(rulesFrom(app)).toEqual({
    at: ['required', 'date'],
    'naïve name': ['required', 'string', 'max:3'],
    rest: ['present', 'array'],
    'rest.0': ['boolean'],
    'rest.1': ['string'],
    'rest.*': ['numeric'],
  });
});

test('takes decorators on constructor parameters, and classes from a built package', () => {
  const app = project({
    'tsconfig.json': tsconfig({ experimentalDecorators: true }),
    'node_modules/parts/package.json': { type: 'module', exports: './index.js' },
    'node_modules/parts/index.d.ts': 'export declare class Part { id: number }',
    'node_modules/parts/index.js':
      "import { Field, t } from 'typed-requests'; export class Part {} Field(t.int)(Part.prototype, 'id');",
    'a.ts': printing(
      'class A extends Data { constructor(@Max(3) readonly name: string, readonly part: Part) { super(); } }',
      "import { Max } from 'typed-requests'; import type { Part } from 'parts';",
    ),
  });
  expect(rulesFrom(app)).toEqual({
    name: ['required', 'string', 'max:3'],
    part: ['required', 'object'],
    'part.id': ['required', 'integer'],
  });
});

test('a rule that can leave a field out needs an optional field', () => {
  const app = project({
    'a.ts': printing(
      "class A extends Data { @RequiredIf('kind', 'card') number!: string }",
      "import { RequiredIf } from 'typed-requests';",
    ),
  });
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(/DefinitionError: A\.number.*Mark it optional/);
});

test.each([true, false])(
  'without the transform a class says how to turn it on (useDefineForClassFields: %s)',
  (useDefineForClassFields) => {
    const app = project({
      'tsconfig.json': tsconfig({ useDefineForClassFields }),
      'a.ts': printing('class A extends Data { name!: string }'),
    });
    expect(app.exec('node', '--import', 'tsx', 'a.ts').output).toMatch(/DefinitionError: A.*typed-requests\/register/);
  },
);

describe('build', () => {
  const filesIn = (root, directory) => readdirSync(join(root, directory), { recursive: true }).sort();
  const source = printing('export class A extends Data { name!: string }');

  test.each([
    ['a clean project', source, {}],
    ['a type error', `${source}\nconst n: number = 'x';`, {}],
    ['noEmitOnError', `${source}\nconst n: number = 'x';`, { noEmitOnError: true }],
    ['noEmit', source, { noEmit: true }],
  ])("has tsc's diagnostics, exit code and layout: %s", (_, text, options) => {
    const config = tsconfig(
      { rootDir: '../src', declaration: true, sourceMap: true, inlineSources: true, ...options },
      { include: ['../src'] },
    );
    const app = project({ 'src/deep/a.ts': text, 'config/build.json': config, 'ours/.keep': '', 'tscs/.keep': '' });
    const ours = app.exec('node', CLI, 'build', '-p', 'config/build.json', '--outDir', 'ours');
    expect(ours).toEqual(
      app.exec('node', 'node_modules/typescript/bin/tsc', '-p', 'config/build.json', '--outDir', 'tscs'),
    );
    expect(filesIn(app.root, 'ours')).toEqual(filesIn(app.root, 'tscs'));
    if (Object.keys(options).length > 0) return;

    const read = (path) => readFileSync(join(app.root, path), 'utf8');
    expect(read('ours/deep/a.d.ts')).toBe(read('tscs/deep/a.d.ts'));
    expect(JSON.parse(read('ours/deep/a.js.map')).sourcesContent).toEqual([text]);
    expect(app.must('node', 'ours/deep/a.js')).toBe('{"name":["required","string"]}\n');
  });
});

test.each(['module', 'commonjs'])("`rules` prints a %s file's exported classes", (type) => {
  const app = project({
    'package.json': { type },
    'a.ts':
      "import { Data } from 'typed-requests';\nexport class A extends Data { n?: number }\nexport const other = 1;\nsetInterval(() => {}, 1000);",
  });
  expect(JSON.parse(app.must('node', CLI, 'rules', 'a.ts'))).toEqual({ A: { n: ['sometimes', 'numeric'] } });
  expect(app.exec('node', CLI, 'rules', 'b.ts')).toMatchObject({ status: 1, output: 'There is no file b.ts.\n' });
});
