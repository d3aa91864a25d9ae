import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { templatePattern } from '../../src/model/template-pattern';
import { folder, tsconfig } from '../support/projects';

const CASINGS = ['Uppercase', 'Lowercase', 'Capitalize', 'Uncapitalize'];
const slotOf = (name) => (name === 'string' ? [] : CASINGS.includes(name) ? [name] : name);

/** From a notation such as `<number>px`. */
function templateOf(notation) {
  const parts = notation.split(/<(\w+)>/);
  const typeOf = (name) => `\${${CASINGS.includes(name) ? `${name}<string>` : name}}`;
  return {
    type: `\`${parts.map((part, index) => (index % 2 ? typeOf(part) : part)).join('')}\``,
    pattern: templatePattern([
      { texts: parts.filter((_, index) => index % 2 === 0), slots: parts.filter((_, index) => index % 2).map(slotOf) },
    ]),
  };
}

const NOTATIONS = `a<string> <string>- a<string>a <string>-<string>-<string> <string>--<string>- <string>-<number>
  <number> <number>px <number>-<number> <number>.<number> <number>e<string> <number>0x<string> <bigint> <bigint>-<bigint>
  <string><number> <number><string> <Uppercase>-<Lowercase> <Capitalize>a<Uncapitalize> (<string>]<string>|`.split(
  /\s+/,
);

const PIECES = ['', 'a', 'A', '-', '1', '0', '.', 'e', ' '];
const TEXTS = [
  ...new Set(PIECES.flatMap((a) => PIECES.flatMap((b) => PIECES.map((c) => a + b + c)))),
  ...`1px -1.5e3px 0x1f 0x1fpx -0x1f 0b12 0o17 1e307 1e999 1e-999 Infinity NaN 1_000 1n a-b-1 -1-2 1--2 1.2.3 1.2.3.4 a---
    a--b- a-b-c-d 10x0x1 É-é é-É ß-a 😀1 a😀a (a]b| (]]| (a|`.split(/\s+/),
  'a\na',
  '1\n',
];

test('a pattern takes the strings that TypeScript assigns to the template', () => {
  const cases = NOTATIONS.map(templateOf).flatMap(({ type, pattern }) =>
    TEXTS.map((text) => ({ type, text, matches: pattern.test(text) })),
  );
  const { root, exec } = folder({
    'tsconfig.json': tsconfig({ types: [], noEmit: true }),
    'a.ts': cases.map(({ type, text }, index) => `const v${index}: ${type} = ${JSON.stringify(text)};`).join('\n'),
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  const { output } = exec('node', resolve('node_modules/typescript/bin/tsc'));
  const refused = new Set([...output.matchAll(/^a\.ts\((\d+),/gm)].map(([, line]) => Number(line) - 1));
  expect(cases.filter(({ matches }, index) => matches === refused.has(index))).toEqual([]);
});

// A search for a split that fits would not end on these.
test.each([
  ['<string>-<string>-<string>-<string>-<string>!', '-'],
  ['<string>ab<string>ab<string>ab<string>!', 'ab'],
  ['<number>1<number>1<number>!', '1'],
  ['<number> <number> <number>!', ' '],
  ['<string>.<number>.<string>.<number>!', '1.'],
])('%s refuses a million repeats of "%s"', (notation, piece) => {
  expect(templateOf(notation).pattern.test(piece.repeat(1_000_000))).toBe(false);
});
