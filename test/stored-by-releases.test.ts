import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { link, project, REGISTER, tsconfig } from './support/projects';

// Each release wrote its own file of rows with `record.mjs`, and b5db03b built `classes.ts`. Users have such files, so none is made again.
const read = (name) => readFileSync(resolve('test/fixtures/stored', name), 'utf8');

function run(program, file = 'classes.ts', text = read(file)) {
  const app = project({
    'tsconfig.json': tsconfig({ experimentalDecorators: true }),
    [file]: text,
    'shown.mjs': read('shown.mjs'),
    'main.mjs': `import { columnCast, safeParseSync } from 'typed-requests';
      import * as classes from './${file}';
      import { shown } from './shown.mjs';
      const print = (value) => console.log(JSON.stringify(value));
      ${program}`,
  });
  for (const name of ['class-validator', 'class-transformer']) link(app, name, resolve('node_modules', name));
  return JSON.parse(app.must('node', ...(file.endsWith('.ts') ? REGISTER : []), 'main.mjs'));
}

test.each([
  ['c02c7f3', "today's transform", []],
  ['b5db03b', "today's transform", []],
  ['b5db03b', 'its own build', ['classes.js', read('b5db03b.js.txt')]],
])('what %s stored opens whole and is stored again whole, with classes from %s', (release, _, built) => {
  const rows = read(`${release}.json`);
  const program = `print(Object.entries(${rows}).map(([name, { stored }]) => {
      const cast = columnCast(classes[name]);
      return [name, shown(cast.from(stored)), shown(cast.from(cast.to(cast.from(stored))))];
    }));`;
  const expected = Object.entries<any>(JSON.parse(rows)).map(([name, { opened }]) => [name, opened, opened]);
  expect(run(program, ...built)).toEqual(expected);
});

test('what only a column may hold is no input, and a new value must have its merged members', () => {
  const program = `const at = '2026-01-05T10:00:00Z';
    const plain = { name: 'n', since: at, days: [at] };
    const ignored = { picked: { seen: at, n: 1 }, list: [{ seen: at }], either: { at }, exposing: { kept: at, n: 1 } };
    const refusal = (store) => { try { store(); } catch (error) { return Object.keys(error.errors); } };
    print([
      shown(safeParseSync(classes.Widened, { plain }).data),
      shown(safeParseSync(classes.Ignored, ignored).data),
      refusal(() => columnCast(classes.Merged).to({ own: 1 })),
      refusal(() => columnCast(classes.Merged).from('{"days":[]}')),
    ]);`;
  expect(run(program)).toEqual([
    { plain: { name: 'n' } },
    { picked: { n: 1 }, list: [{}], either: { at: 'date 2026-01-05T10:00:00.000Z' }, exposing: { n: 1 } },
    ['days', 'token'],
    ['own'],
  ]);
});
