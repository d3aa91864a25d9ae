import { readFileSync } from 'node:fs';
import examples from '@octokit/webhooks-examples';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { randomOf } from '../promise/drawn/random';
import { assignment, built, IS_WHOLE, leavesOf, library, valueAt, withLeaf } from './program';

const { safeParseSync } = library;
const EXACT = { exact: true };
const HEAD = "import type { EventPayloadMap as Events, WebhookEvent } from '@octokit/webhooks-types';";
const PACKAGES = ['@octokit/webhooks-types'];

const all = examples.flatMap(({ name, examples }) => examples.map((payload) => ({ name, payload })));
const typeOf = ({ name }) => `Events['${name}']`;

let program: any;
let fitting: any;
let types: any;

/** The compiler's verdict on each payload. */
function fit(cases) {
  const { errors, remove } = built(
    { cases: [HEAD, ...cases.map((each) => assignment(each.payload, typeOf(each)))] },
    PACKAGES,
  );
  remove();
  return cases.map((_, index) => !errors.cases.has(index + 1));
}

beforeAll(() => {
  const verdicts = fit(all);
  fitting = all.filter((_, index) => verdicts[index]);
  const names = [...new Set(fitting.map(({ name }) => name))];
  const lines = [
    `${HEAD} import { t, TypedRequest } from 'typed-requests';`,
    'export class Hook extends TypedRequest { event!: WebhookEvent }',
    'export class Two extends TypedRequest { first!: WebhookEvent; second?: WebhookEvent[] }',
    ...names.map((name) => `exports.${name} = t.of<${typeOf({ name })}>();`),
  ];
  program = built({ types: lines }, PACKAGES);
  expect(program.output).toBe('');
  types = program.load('types');
});

afterAll(() => program?.remove());

test('every example that fits its type passes, by itself and as one of all events', () => {
  expect(fitting.length).toBeGreaterThan(250);
  for (const { name, payload } of fitting) {
    const { data, error } = safeParseSync(types[name], payload, EXACT);
    expect(error?.errors, name).toBeUndefined();
    const { event } = safeParseSync(types.Hook, { event: payload }, EXACT).data;
    for (const [path, leaf] of leavesOf(data))
      expect([valueAt(payload, path), valueAt(event, path)]).toEqual([leaf, leaf]);
  }
});

test('a key that the type declares is kept, and a wrong type in it is refused at its path', () => {
  const random = randomOf('github');
  const changed = random.several(...(IS_WHOLE ? [6000, 6000] : [400, 400]), () => {
    const { name, payload } = random.pick(fitting);
    const [path, leaf] = random.pick(leavesOf(payload));
    return {
      name,
      path,
      leaf,
      original: payload,
      payload: withLeaf(payload, path, typeof leaf === 'number' ? 'text' : 7),
    };
  });
  const verdicts = fit(changed);
  const missed = [];
  for (const [index, { name, path, leaf, original, payload }] of changed.entries()) {
    const { success, error } = safeParseSync(types[name], payload, EXACT);
    expect(success, `${name} ${path}`).toBe(verdicts[index]);
    if (success) continue;
    expect(valueAt(safeParseSync(types[name], original, EXACT).data, path), `${name} ${path}`).toBe(leaf);
    if (String(Object.keys(error.errors)) !== path.join('.')) missed.push([name, path.join('.'), error.errors]);
  }
  const refused = verdicts.filter((passes) => !passes).length;
  console.info(`${refused} of ${changed.length} changes are refused, ${missed.length} not at their path`);
  expect(refused).toBeGreaterThan(changed.length / 2);
  expect(missed).toEqual([]);
});

test('a type is written once, however often a file uses it', () => {
  const code = readFileSync(`${program.root}/out/types.js`, 'utf8');
  for (const name of ['User', 'Repository', 'PushEvent']) expect(code.split(`named("${name}"`)).toHaveLength(2);
});
