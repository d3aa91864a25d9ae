import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const order = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `([\w-]+)\/`/gm)].map(
  ([, folder]) => folder,
);

/** Each source file with those that it imports, also for types alone. */
const imports = new Map(
  readdirSync('src', { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => name.endsWith('.ts'))
    .map((name) => {
      const found = readFileSync(`src/${name}`, 'utf8').matchAll(/(?:from |import |import\()'(\.[^']+)\.js'/g);
      return [name, [...found].map(([, path]) => posix.join(name, '..', `${path}.ts`))];
    }),
);

const folderOf = (file) => file.split('/')[0];

test('the architecture page lists every folder', () => {
  expect(order.toSorted()).toEqual(readdirSync('src').filter((name) => !name.endsWith('.ts')));
});

test.each(order)('%s imports only from the folders before it', (folder) => {
  const imported = [...imports].flatMap(([file, others]) => (folderOf(file) === folder ? others : []));
  expect(imported.filter((file) => order.indexOf(folderOf(file)) > order.indexOf(folder))).toEqual([]);
});

test('no file leads back to itself by its imports', () => {
  const leadsBack = (file) => {
    const reached = new Set(imports.get(file));
    for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
    return reached.has(file);
  };
  expect([...imports.keys()].filter(leadsBack)).toEqual([]);
});
