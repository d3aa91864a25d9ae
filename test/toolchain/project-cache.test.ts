import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { printing, project, REGISTER, tsconfig } from '../support/projects';

const run = ({ must }) => JSON.parse(must('node', ...REGISTER, 'a.ts'));
const withId = (imports) => printing('class A extends Data { id!: Id }', imports);

function editCache({ root }, edit) {
  const directory = join(root, 'node_modules/.cache/typed-requests');
  for (const name of readdirSync(directory))
    writeFileSync(join(directory, name), edit(readFileSync(join(directory, name), 'utf8')));
}

test('a restart keeps the JavaScript of the files that an edit cannot affect', () => {
  const app = project({
    'kept.ts': "export const kept = 'from the source';",
    'edited.ts': 'export const edited = 1;',
    'a.ts':
      "import { kept } from './kept.js'; import { edited } from './edited.js'; console.log(JSON.stringify([kept, edited]));",
  });
  run(app);
  editCache(app, (text) => text.replace('from the source', 'from the cache'));
  app.write({ 'edited.ts': 'export const edited = 2;' });
  expect(run(app)).toEqual(['from the cache', 2]);
  editCache(app, (text) => text.slice(0, 100));
  expect(run(app)).toEqual(['from the source', 2]);
});

const id = (type) => `export type Id = ${type};`;

test.each([
  [
    'an alias behind a barrel',
    {
      'a.ts': withId("import type { Id } from './all.js';"),
      'all.ts': "export * from './id.js';",
      'id.ts': id('string'),
    },
    { 'id.ts': id('number') },
  ],
  [
    'an alias in an import type',
    { 'a.ts': withId("type Id = import('./id.js').Id;"), 'id.ts': id('string') },
    { 'id.ts': id('number') },
  ],
  [
    'an alias that a global type uses',
    {
      'a.ts': withId(''),
      'all.ts': "import type * as ids from './id.js';\ndeclare global { type Id = ids.Id }",
      'id.ts': id('string'),
    },
    { 'id.ts': id('number') },
  ],
  [
    'a global declaration file',
    { 'a.ts': withId(''), 'ids.d.ts': 'type Id = string;' },
    { 'ids.d.ts': 'type Id = number;' },
  ],
  [
    'a declaration file that is a module and a global namespace',
    { 'a.ts': withId('type Id = Ids.Id;'), 'ids.d.ts': `${id('string')} export as namespace Ids;` },
    { 'ids.d.ts': `${id('number')} export as namespace Ids;` },
  ],
  [
    'the folders of global types',
    {
      'tsconfig.json': tsconfig({ types: ['*'], typeRoots: ['typings', 'node_modules/@types'] }, { files: ['a.ts'] }),
      'a.ts': withId('type Id = Ids extends { id: infer Given } ? Given : string;'),
      'typings/one/index.d.ts': 'interface Ids {}',
    },
    { 'typings/two/index.d.ts': 'interface Ids { id: number }' },
  ],
  [
    'a new file that takes over an import, and that the tsconfig does not list',
    {
      'tsconfig.json': tsconfig({ module: 'preserve' }, { files: ['a.ts'] }),
      'a.ts': withId("import type { Id } from './id';"),
      'id/index.ts': id('string'),
    },
    { 'id.d.ts': id('number') },
  ],
  [
    "a package's declarations",
    {
      'a.ts': withId("import type { Id } from 'ids';"),
      'node_modules/ids/package.json': { types: 'index.d.ts' },
      'node_modules/ids/index.d.ts': id('string'),
    },
    { 'node_modules/ids/index.d.ts': id('number') },
  ],
  [
    'a new file that takes over an import',
    {
      'tsconfig.json': tsconfig({ module: 'preserve' }),
      'a.ts': withId("import type { Id } from './id';"),
      'id/index.ts': id('string'),
    },
    { 'id.ts': id('number') },
  ],
  [
    'the paths in the tsconfig',
    {
      'tsconfig.json': tsconfig({ paths: { id: ['./one.ts'] } }),
      'a.ts': withId("import type { Id } from 'id';"),
      'one.ts': id('string'),
      'two.ts': id('number'),
    },
    { 'tsconfig.json': tsconfig({ paths: { id: ['./two.ts'] } }) },
  ],
  [
    'the imports in package.json',
    {
      'package.json': { type: 'module', imports: { '#id': './one.ts' } },
      'a.ts': withId("import type { Id } from '#id';"),
      'one.ts': id('string'),
      'two.ts': id('number'),
    },
    { 'package.json': { type: 'module', imports: { '#id': './two.ts' } } },
  ],
])('a restart sees a change to %s', (_, files, edits) => {
  const app = project({ 'other.ts': 'export {};', ...files });
  expect(run(app)).toEqual({ id: ['required', 'string'] });
  app.write(edits);
  expect(run(app)).toEqual({ id: ['required', 'numeric'] });
});

test('a restart sees the new value of a const enum, which is written into the files that use it', () => {
  const app = project({
    'tsconfig.json': tsconfig({ module: 'preserve' }),
    'size.ts': 'export const enum Size { Most = 1 }',
    'a.ts': "import { Size } from './size';\nconsole.log(JSON.stringify(Size.Most));",
  });
  expect(run(app)).toBe(1);
  app.write({ 'size.ts': 'export const enum Size { Most = 2 }' });
  expect(run(app)).toBe(2);
});

test('a restart reports a type whose file has gone, and takes it when it is back', () => {
  const app = project({ 'a.ts': withId("import type { Id } from './id.js';"), 'id.ts': id('string'), 'other.ts': '' });
  run(app);
  rmSync(join(app.root, 'id.ts'));
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(/a\.ts:3:\d+ - A\.id/);
  app.write({ 'id.ts': id('number') });
  expect(run(app)).toEqual({ id: ['required', 'numeric'] });
});

test('an edit that needs a class which another file does not export changes that file too', () => {
  const app = project({
    'other.ts': 'export {};',
    'b.ts': "import { Data } from 'typed-requests';\nclass B extends Data { n!: number }\nexport type Part = B;",
    'a.ts': printing('class A extends Data { id!: string }', "import './b.js';"),
  });
  run(app);
  app.write({ 'a.ts': printing('class A extends Data { id!: Part }', "import type { Part } from './b.js';") });
  expect(run(app)['id.n']).toEqual(['required', 'numeric']);
});

test('an edited class still finds a defineType in a file that it does not import', () => {
  const request = (more) => `import { Data } from 'typed-requests';
    import type { Money } from './money.js';
    export class A extends Data { price!: Money; ${more} }`;
  const app = project({
    'money.ts': 'export class Money { constructor(readonly cents: number) {} format() { return String(this.cents); } }',
    'types.ts': `import { defineType } from 'typed-requests';
      import { Money } from './money.js';
      defineType(Money, { wire: Number, in: (cents) => new Money(cents), out: ({ cents }) => cents });`,
    'request.ts': request(''),
    'a.ts':
      "import './types.js'; import { A } from './request.js';\nconsole.log(JSON.stringify(A.from({ price: 3 }).price.format()));",
  });
  expect(run(app)).toBe('3');
  app.write({ 'request.ts': request('note?: string') });
  expect(run(app)).toBe('3');
});

test('a restart follows a JavaScript file that has moved into a folder', () => {
  const app = project({
    'package.json': {},
    'db.js': "exports.db = 'file';",
    'a.ts': "import { db } from './db';\nconsole.log(JSON.stringify(db));",
  });
  expect(run(app)).toBe('file');
  rmSync(join(app.root, 'db.js'));
  app.write({ 'db/index.js': "exports.db = 'folder';" });
  expect(run(app)).toBe('folder');
});

test.each([
  ['its name', "import { Address } from './address.js'; Rule('string|max:5')(Address.prototype, 'zip');"],
  [
    'another name',
    "import { Place } from './all.js'; const Same = Place; Rule('string|max:5')(Same.prototype, 'zip');",
  ],
])('a restart sees a class decorated by hand under %s, in a file that the request does not import', (_, call) => {
  const app = project({
    'address.ts': 'export class Address { zip!: string }',
    'all.ts': "export { Address as Place } from './address.js';",
    'request.ts': `import { Data } from 'typed-requests';
      import type { Address } from './address.js';
      export class A extends Data { to!: Pick<Address, 'zip'> }`,
    'rules.ts': 'export {};',
    'a.ts': printing('', "import './rules.js'; import { A } from './request.js';"),
  });
  expect(run(app)['to.zip']).toEqual(['required', 'string']);
  app.write({ 'rules.ts': `import { Rule } from 'typed-requests'; ${call}` });
  expect(run(app)['to.zip']).toEqual(['required', 'string', 'max:5']);
  app.write({ 'request.ts': `${readFileSync(join(app.root, 'request.ts'))}\n// An edit.` });
  expect(run(app)['to.zip']).toEqual(['required', 'string', 'max:5']);
});
