import { expect, test } from 'vitest';
import { printing, project, REGISTER } from '../support/projects';

test('a class that calls decorate keeps its rules through a mapped type', () => {
  const app = project({
    'models.ts': `import { Max } from 'typed-requests';
      export class ByPrototype { zip!: string }
      export class ByClass { zip!: string }
      export class InList { zip!: string }
      export class Child extends ByPrototype {}
      export class ByItself { zip!: string; static { Max(4)(this.prototype, 'zip'); } }
      Max(1)(ByPrototype.prototype, 'zip');
      for (const each of [InList]) Max(3)(each.prototype, 'zip');`,
    'rules.ts': `import { Max } from 'typed-requests';
      import { ByClass as Renamed } from './models.js';
      const limit = (target: { prototype: object }) => Max(2)(target.prototype, 'zip');
      limit(Renamed);`,
    'unused.ts': "export class Plain { zip!: string }\nthrow new Error('A class without rules is not loaded.');",
    'a.ts': printing(
      `class A extends Data {
        a!: Pick<Child, 'zip'>; b!: Pick<ByClass, 'zip'>; c!: Pick<InList, 'zip'>; d!: Pick<ByItself, 'zip'>; e!: Pick<Plain, 'zip'>;
      }`,
      `import './rules.js';
       import type { ByClass, ByItself, Child, InList } from './models.js';
       import type { Plain } from './unused.js';`,
    ),
  });
  const rules = JSON.parse(app.must('node', ...REGISTER, 'a.ts'));
  expect([...'abcde'].map((key) => rules[`${key}.zip`].at(-1))).toEqual(['max:1', 'max:2', 'max:3', 'max:4', 'string']);
});

const usingPackage = (manifest, exported) =>
  project({
    'node_modules/places/package.json': { type: 'module', exports: './index.js', ...manifest },
    'node_modules/places/index.d.ts': `declare class Address { zip: string; city: string } ${exported}`,
    'node_modules/places/index.js': 'export {};',
    'a.ts': printing("class A extends Data { a!: Pick<Address, 'zip'> }", "import type { Address } from 'places';"),
  });

test.each(['export type { Address };', 'export { Address };'])(
  'a class that its package does not export is an error, unless it can have no rules: %s',
  (exported) => {
    const ruled = usingPackage({ peerDependencies: { 'class-validator': '*' } }, exported);
    const { status, output } = ruled.exec('node', ...REGISTER, 'a.ts');
    expect(status).not.toBe(0);
    expect(output).toMatch(/A\.a.*made from Address, .* declare a class with these keys/);
    expect(output).toMatch(/a\.ts:3:\d+/);

    const rules = JSON.parse(usingPackage({}, exported).must('node', ...REGISTER, 'a.ts'));
    expect(rules['a.zip']).toEqual(['required', 'string']);
  },
);
