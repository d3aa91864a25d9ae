import { describe, expect, test } from 'vitest';
import { tsconfig } from '../support/projects';
import { answersIn, beside, DECLARED_EXAMPLE, INFERRED_EXAMPLE, README_ANSWERS } from './install';

const asTest = (example) =>
  `${example}\ntest('answers', () => new Promise((resolve) => server.on('close', resolve)), 30000);`;

function withJest(options, files, compilerOptions = {}) {
  const app = beside('TypeScript 5', {
    'package.json': { jest: { transform: { '\\.ts$': ['typed-requests/jest', options] } } },
    'tsconfig.json': tsconfig({
      target: 'esnext',
      module: 'commonjs',
      esModuleInterop: true,
      types: ['node', 'jest'],
      ...compilerOptions,
    }),
    ...files,
  });
  return { ...app, jest: (...args) => app.exec(app.bin('jest'), ...args) };
}

const PARTS = {
  'id.ts': 'export type Id = string;',
  'b.ts': "import { Data } from 'typed-requests';\nexport class B extends Data { n!: number }",
  'clock.ts': "export const now = () => 'real';",
  'a.ts': `import { Data, Max, t } from 'typed-requests';
import type { B } from './b.js';
import type { Id } from './id.js';

export class A extends Data {
  @Max(3) id!: Id;
  b!: B;
}
export const here = () => new Error().stack; export const Ids = t.of<Id[]>();`,
  'a.test.ts': `import { rulesOf } from 'typed-requests';
    import { A, here, Ids } from './a.js';
    import { now } from './clock.js';
    jest.mock('./clock', () => ({ now: () => 'mocked' }));
    test('rules', () => {
      expect(rulesOf(Ids)['*']).toEqual([rulesOf(A).id?.[1]]);
      process.stdout.write(\`RULES \${rulesOf(A).id} \${rulesOf(A)['b.n']} \${now()} \${/a\\.ts:\\d+/.exec(here() ?? '')}\\n\`);
    });`,
};

describe.each([
  ['alone', {}],
  ['before ts-jest', { next: 'ts-jest' }],
  ['before @swc/jest', { next: ['@swc/jest', {}] }],
])('%s', (_, options) => {
  test("runs the README's first example", () => {
    const { output } = withJest(options, { 'app.test.ts': asTest(INFERRED_EXAMPLE) }).jest();
    expect(answersIn(output) ?? output).toEqual(README_ANSWERS);
  });

  test('keeps mocks, lines and coverage, and its cache follows an alias', () => {
    const { jest, write } = withJest(options, PARTS, { experimentalDecorators: true });
    expect(jest().output).toContain('RULES required,string,max:3 required,numeric mocked a.ts:9');
    write({ 'id.ts': 'export type Id = number;' });
    expect(jest().output).toContain('RULES required,numeric,max:3');
    expect(jest('--coverage', '--coverageReporters=text').output).toMatch(/ a\.ts +\| +100 /);
  });
});

test('alone, it also moves up the mocks of an imported `jest`, in their order', () => {
  const { jest } = withJest(
    {},
    {
      'clock.ts': PARTS['clock.ts'],
      'a.test.ts': `import { jest } from '@jest/globals';
      import { now } from './clock.js';
      jest.mock('./clock.js', () => ({ now: () => 'first' }))
      jest.mock('./clock.js', () => ({ now: () => 'second' }))
      test('mocks', () => expect([now(), './clock.js']).toEqual(['second', './clock.' + 'js']));`,
    },
  );
  expect(jest().output).toMatch(/Tests: +1 passed/);
});

test('runs ES modules, with no tsconfig of its own', () => {
  const { exec, bin } = beside('TypeScript 5', {
    'package.json': {
      type: 'module',
      jest: { transform: { '\\.ts$': 'typed-requests/jest' }, extensionsToTreatAsEsm: ['.ts'] },
    },
    'app.test.ts': asTest(INFERRED_EXAMPLE),
  });
  const { output } = exec('node', '--experimental-vm-modules', bin('jest'));
  expect(answersIn(output) ?? output).toEqual(README_ANSWERS);
});

test("ts-jest reports the file's own type errors on their lines, and none in what is added", () => {
  const { jest } = withJest(
    { next: 'ts-jest' },
    { ...PARTS, 'a.ts': `${PARTS['a.ts']}\nexport const n: number = 'x';` },
  );
  expect(jest().output.match(/a\.ts.*TS\d+/g)).toEqual([expect.stringMatching(/^a\.ts\D.*10.*14.*TS2322/)]);
});

test.each([true, false])(
  'the example with @Field needs only ts-jest (experimentalDecorators: %s)',
  (experimentalDecorators) => {
    const { must, bin } = beside('TypeScript 5', {
      'package.json': { jest: { preset: 'ts-jest' } },
      'tsconfig.json': tsconfig({ experimentalDecorators, isolatedModules: true, types: ['node', 'jest'] }),
      'app.test.ts': asTest(DECLARED_EXAMPLE),
    });
    expect(answersIn(must(bin('jest')))).toEqual(README_ANSWERS);
  },
);
