import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as api from 'typed-requests';
import { expect, test } from 'vitest';
import { codeBlocks } from './support/docs';
import { folder, REGISTER, tsconfig } from './support/projects';

const pages = readdirSync('docs').filter((name) => name.endsWith('.md'));
const TYPES = ['AfterContext', 'Inferrer', 'Int', 'Lookup', 'RuleContext'];

/** A page's blocks are one program, which leaves out the imports from the package and the app's set-up. */
function programOf(page) {
  const code = codeBlocks(`docs/${page}`).join('\n');
  const isImported = (name) => new RegExp(`^import .*\\b${name}\\b.* from`, 'm').test(code);
  const names = [...Object.keys(api), ...TYPES].filter((name) => !isImported(name));
  return `import express from 'express';
    import { ${names} } from 'typed-requests';
    const app = express();
    const secret = 'a secret';
    declare const pool: { query(sql: string, values: unknown[]): Promise<{ rows: object[] }> };
    declare const rooms: { load(): Promise<object>; save(room: object): Promise<object> };
    ${code}
    for (const declared of [${[...code.matchAll(/^class (\w+) extends (?:Data|TypedRequest|\w+Of)/gm)].map(([, name]) => name)}]) validateBody<object>(declared);`;
}

test("the docs' code compiles, and runs", () => {
  // The guide is a whole app, which runs from the packed package in package/guide.test.ts.
  const withCode = pages.filter((page) => page !== 'guide.md' && codeBlocks(`docs/${page}`).length > 0);
  const root = resolve('test/.scratch/docs');
  rmSync(root, { recursive: true, force: true });
  // Inside the checkout, the package finds itself and the libraries that the docs show.
  const { must } = folder(
    {
      'tsconfig.json': tsconfig({ experimentalDecorators: true, noEmit: true }),
      ...Object.fromEntries(withCode.map((page) => [page.replace('.md', '.mts'), programOf(page)])),
      ...Object.fromEntries(codeBlocks('README.md').map((code, index) => [`readme-${index}.mts`, code])),
    },
    root,
  );
  expect(must('node', resolve('node_modules/typescript/bin/tsc'))).toBe('');
  for (const page of withCode) must('node', ...REGISTER, page.replace('.md', '.mts'));
}, 600_000);

test.each(['README.md', ...pages.map((page) => `docs/${page}`)])('the links in %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
