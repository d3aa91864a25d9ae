import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { CLI, link, linkedProject, tsconfig } from '../support/projects';

/** Set by `npm run test:types`. Without it, each test takes a part. */
export const IS_WHOLE = process.env.WHOLE === '1';

const require = createRequire(import.meta.url);

// The built library, as the programs here load it.
export const library = require(resolve('dist/index.js'));
export const schemas = require(resolve('dist/openapi.js'));

/** Builds files with `typed-requests build`, and gives what it says of each file's lines, and a way to load one. */
export function built(files: Record<string, string[]>, packages: string[] = [], options = {}) {
  const texts = Object.entries(files).map(([name, lines]) => [`${name}.ts`, lines.join('\n')]);
  const app = linkedProject({
    'package.json': { type: 'commonjs' },
    'tsconfig.json': tsconfig({ outDir: 'out', ...options }),
    ...Object.fromEntries(texts),
  });
  for (const name of packages) link(app, name, resolve('node_modules', name));
  const { output } = app.exec('node', CLI, 'build');
  const errors = Object.fromEntries(Object.keys(files).map((name) => [name, new Map<number, string>()]));
  for (const [, name, line, message] of output.matchAll(/^(\w+)\.ts[(:](\d+)\S* (.*)$/gm))
    errors[name].set(Number(line) - 1, message);
  const load = (name) => require(join(app.root, 'out', `${name}.js`));
  return { errors, output, load, root: app.root, remove: () => rmSync(app.root, { recursive: true }) };
}

/** JSON text is a type, too. Unlike a literal, a value of it may have more keys than it is assigned to. */
export const assignment = (value, type) => `null! as ${JSON.stringify(value)} satisfies ${type};`;

export function leavesOf(value, path: (string | number)[] = []): [(string | number)[], unknown][] {
  if (typeof value !== 'object' || value === null) return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, Array.isArray(value) ? +key : key]));
}

export const valueAt = (value, path) => path.reduce((inner, key) => inner?.[key], value);

export function withLeaf(value, path, leaf) {
  if (path.length === 0) return leaf;
  const copy = Array.isArray(value) ? [...value] : { ...value };
  copy[path[0]] = withLeaf(value[path[0]], path.slice(1), leaf);
  return copy;
}
