import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const order = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `([\w-]+)\/`/gm)].map(
  ([, folder]) => folder,
);

test('the architecture page lists every folder', () => {
  expect(order.toSorted()).toEqual(readdirSync('src').filter((name) => !name.endsWith('.ts')));
});

test.each(order)('%s imports only from the folders before it', (folder) => {
  const sources = readdirSync(`src/${folder}`)
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(`src/${folder}/${name}`, 'utf8'));
  const imported = new Set([...sources.join().matchAll(/'\.\.\/([\w-]+)\//g)].map(([, name]) => name));
  expect([...imported].filter((name) => order.indexOf(name) > order.indexOf(folder))).toEqual([]);
});
