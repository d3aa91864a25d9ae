// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import { expect, test } from 'vitest';
import { CLI, project, REGISTER } from '../support/projects';

const IMPORTS = `import { Data, defineType, Field, Ignore, type Int, Max, PickOf, rulesOf, safeParseSync, t, Url } from 'typed-requests';`;

const HELPERS = `
  enum Computed { A = 'a'.length }
  enum Constant { A = 1 }
  type Endless<T> = { next?: Endless<T[]> };
  type Chain<T> = { next?: Chain<T> };
  interface Counted extends Array<string> { total: Int }
  type Shouted = Uppercase<\`\${number}\`>;
  class Short extends Data { @Max(1) name!: string }
  class Long extends Data { @Max(9) name!: string }
  class Keys extends Data { @Max(9) name!: string }
  const make = () => class extends Data { name!: string };
  class Money { constructor(readonly cents: number) {} }
  class Loose { name!: string }
  class Box<T> extends Data { value!: T }
  class Range extends Data { min!: Int; static after() {} }
  class Stepped extends Range { step!: Int }
  class Names extends Data { @Max(1, { each: true }) name!: string[] }`.replaceAll('\n', ' ');

/** A type, the fix that its error gives, the field after that fix, and a value that the field then takes. */
type Case = [type: string, fix: string, fixed: string, value: unknown];

const TRANSFORM_ERRORS: Case[] = [
  ['() => void', 'Use a type that JSON can hold', 'a!: string', 'a'],
  ['symbol', 'Use a type that JSON can hold', 'a!: string', 'a'],
  ['never', 'Use a type that JSON can hold', 'a!: string', 'a'],
  ['Promise<string>', 'Use a type that JSON can hold', 'a!: string', 'a'],
  ['Iterable<string>', 'Use a type that JSON can hold', 'a!: string[]', ['a']],
  ['typeof Short', 'Use a type that JSON can hold', 'a!: Short', { name: 'a' }],
  ['{ b: { run(): void } }', 'at `b.run`', 'a!: { b: { run: boolean } }', { b: {} }],
  ['Computed', 'Give each member a constant value', 'a!: Constant', 1],
  ['[...string[], Int]', 'Move it to the end', 'a!: [Int, ...string[]]', [1, 'a']],
  ['Endless<Int>', 'refer to itself with the same type arguments', 'a!: Chain<Int>', { next: {} }],
  ['Counted', 'Use a plain list', 'a!: string[]', ['a']],
  ['string[] & { 0: string }', 'the tuple [T, ...T[]]', 'a!: [string, ...string[]]', ['a']],
  ['string & { length: 2 }', 'the plain type with a rule', '@Max(2) a!: string', 'ab'],
  ["URL & { protocol: 'https:' }", 'the plain type with a rule', "@Url('https') a!: URL", 'https://example.com'],
  ['Map<{ id: Int }, string>', '[Key, Value][]', 'a!: [{ id: Int }, string][]', [[{ id: 1 }, 'a']]],
  [
    '{ [key: `a${string}`]: Int; [key: `b${string}`]: string }',
    'the union of both',
    'a!: { [key: `a${string}` | `b${string}`]: Int | string }',
    { a: 1, b: 'b' },
  ],
  ['Shouted', '@Field(t.pattern<Type>(/…/))', '@Field(t.pattern<Shouted>(/^\\d+$/)) a!: Shouted', '1'],
  ["Pick<Short | Long, 'name'>", 'Declare a class with these keys', 'a!: Keys', { name: 'a' }],
  [
    "{ [K in keyof Short & 'name' as `my_${K}`]: Short[K] }",
    'Declare a class with these keys',
    'a!: Keys',
    { name: 'a' },
  ],
  ['InstanceType<ReturnType<typeof make>>', 'Move the class to the top level', 'a!: Short', { name: 'a' }],
];

const REGISTRATION_ERRORS: Case[] = [
  ['Money', 'defineType(Money, { wire, in, out })', 'a!: Money', 5],
  ['Loose', 'let it extend Data', 'a!: Keys', { name: 'a' }],
  [
    "Omit<{ id: Int; price: Money[] }, 'id'>",
    'defineType(Money, ',
    "a!: Omit<{ id: Int; price: Money[] }, 'id'>",
    { price: [5] },
  ],
  ['RegExp', 'defineType(RegExp, ', 'a!: RegExp', 'a+'],
  ['Buffer', 'defineType(Buffer, ', 'a!: Buffer', 'ff'],
  ['Intl.Locale', 'defineType(Intl.Locale, ', 'a!: Intl.Locale', 'de-AT'],
  ['Range & { step: Int }', 'Declare a class that extends Range', 'a!: Stepped', { min: 1, step: 1 }],
  ["{ [K in 'name']: Short[K][] }", 'Declare a class with these keys', 'a!: Names', { name: ['a'] }],
];

const DEFINITIONS = `
  defineType(Money, { wire: t.int, in: (cents) => new Money(cents), out: (money) => money.cents });
  defineType(RegExp, { wire: t.string, in: (source) => new RegExp(source), out: (pattern) => pattern.source });
  defineType(Buffer, { wire: t.string, in: (hex) => Buffer.from(hex, 'hex'), out: (bytes) => bytes.toString('hex') });
  defineType(Intl.Locale, { wire: t.string, in: (tag) => new Intl.Locale(tag), out: String });`;

/** The class `A<n>` is on line n + 3. */
const programOf = (fields: string[], end = '') =>
  [IMPORTS, HELPERS, ...fields.map((field, index) => `class A${index} extends Data { ${field} }`), end].join('\n');

const classesOf = (cases) => `[${cases.map((_, index) => `A${index}`)}]`;

test('a type that cannot be checked is an error with its file, line, field and fix', () => {
  const fields = [...TRANSFORM_ERRORS.map(([type]) => `a!: ${type}`), 'a!: Missing', 'a'];
  const fixes = [...TRANSFORM_ERRORS.map(([, fix]) => fix), 'Import it', 'Write the type that you mean'];
  const app = project({ 'a.ts': programOf(fields) });
  for (const { status, output } of [
    app.exec('node', ...REGISTER, 'a.ts'),
    app.exec('node', CLI, 'build', '--noCheck'),
  ]) {
    expect(status).not.toBe(0);
    for (const [index, fix] of fixes.entries()) {
      const line = new RegExp(`a\\.ts:${index + 3}:\\d+ - A${index}\\.a: .*add @Ignore\\(\\)`).exec(output)?.[0];
      expect(line ?? output, fields[index]).toContain(fix);
    }
  }
});

test('what only the run time can know is an error with the same parts', () => {
  const report = `for (const Class of ${classesOf(REGISTRATION_ERRORS)}) try { rulesOf(Class); } catch (error) { console.log(String(error)); }`;
  const app = project({
    'a.ts': programOf(
      REGISTRATION_ERRORS.map(([type]) => `a!: ${type}`),
      report,
    ),
  });
  const lines = app.must('node', ...REGISTER, 'a.ts').split('\n');
  for (const [index, [, fix]] of REGISTRATION_ERRORS.entries()) {
    expect(lines[index]).toMatch(new RegExp(`^DefinitionError: A${index}\\.a.*\\(a\\.ts:${index + 3}:\\d+\\)$`));
    expect(lines[index]).toContain(fix);
  }
});

test('every fix that an error suggests compiles and runs', () => {
  const cases = [
    ...[...TRANSFORM_ERRORS, ...REGISTRATION_ERRORS].map(([, , fixed, value]) => [fixed, value]),
    ...TRANSFORM_ERRORS.map(([type]) => [`@Ignore() a!: ${type}`, undefined]),
  ];
  const values = JSON.stringify(cases.map(([, a]) => ({ a })));
  const app = project({
    'a.ts': programOf(
      cases.map(([field]) => field as string),
      `${DEFINITIONS}
       class Filled extends Box<Int> {}
       class Picked extends PickOf(Range, 'min') { static after() {} }
       class Merged extends Data { @Ignore() run!: () => void }
       interface Merged extends Record<'run', () => void> {}
       const inputs: object[] = [...${values}, { value: 1 }, { min: 1 }, {}];
       const classes: (new () => Data)[] = [...${classesOf(cases)}, Filled, Picked, Merged];
       console.log(JSON.stringify(classes.map((Class, index) => safeParseSync(Class, inputs[index]).error?.errors ?? 'passed')));`,
    ),
  });
  app.must('node', CLI, 'build', '--outDir', 'dist');
  expect(JSON.parse(app.must('node', 'dist/a.js'))).toEqual(Array(cases.length + 3).fill('passed'));
});

test("a merged member's error points to the interface", () => {
  const app = project({
    'a.ts': `${IMPORTS}\nclass A extends Data {}\ninterface A extends Record<'run', () => void> {}`,
  });
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(
    /a\.ts:3:11 - A\.run: .*declare it in the class with @Ignore/,
  );
});

test('a class that no export leads to is found through its defineType', () => {
  const request = `${IMPORTS} import type { Price } from 'prices';
    export class A extends Data { a!: Price }`;
  const app = project({
    'node_modules/prices/package.json': { type: 'module', exports: './index.js' },
    'node_modules/prices/index.d.ts':
      'declare class Amount { text(): string } export type Price = Amount; export declare const tools: { Amount: new (text: string) => Amount }; export type { Amount };',
    'node_modules/prices/index.js':
      'export const tools = { Amount: class { #text; constructor(text) { this.#text = text; } text() { return this.#text; } } };',
    'a.ts': `${request}\nif (process.argv[2]) await import('./set-up.js');\nconsole.log(A.from({ a: '5' }).a.text());`,
    'set-up.ts': 'export {};',
  });
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(/a\.ts:2:\d+ - A\.a: .*defineType\(Amount, /);
  app.write({
    'set-up.ts': `${IMPORTS} import { tools } from 'prices';
      defineType(tools.Amount, { wire: t.string, in: (text) => new tools.Amount(text), out: (amount) => amount.text() });`,
  });
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(/A\.a: .*set-up\.ts, which has not run yet/);
  expect(app.must('node', ...REGISTER, 'a.ts', 'set-up')).toBe('5\n');
});

test("a generated client's class is found in its namespace, from any folder and beside untyped code", () => {
  const app = project({
    'generated/runtime.d.ts': 'export declare class Amount { constructor(text: string); text: string }',
    'generated/client.d.ts': `import * as runtime from './runtime.js';
      export namespace Db { export import Amount = runtime.Amount }
      export type Product = { id: number; price: Db.Amount };`,
    'generated/client.js': 'export const Db = { Amount: class { constructor(text) { this.text = text; } } };',
    'node_modules/untyped/index.js': '',
    'models.ts': "export type { Product } from './generated/client.js';",
    'requests/a.ts': `import { Cast, Data } from 'typed-requests';
      import untyped from 'untyped';
      import type { Product } from '../models.js';
      const { Db } = await import('../generated/client.js');
      class A extends Data { @Cast({ in: (text) => new Db.Amount(text) }) price!: Product['price'] }
      console.log(A.from({ price: '5' }).price.text);`,
  });
  expect(app.must('node', ...REGISTER, 'requests/a.ts')).toBe('5\n');
});
