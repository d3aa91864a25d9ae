import { readFileSync } from 'node:fs';
import { ValidationPipe } from '@nestjs/common';
import { TypedRequestPipe } from 'typed-requests/nest';
import { expect, test } from 'vitest';
import { DIFFERENCES } from '../../src/toolchain/command/differences';
import { classify } from './classify';
import { differencesIn, namedFor } from './compare';
import { classOf, optionsOf } from './draw-dto';

// The long run is `npm run test:pair`.
const CLASSES = Number(process.env.CLASSES ?? 1500);
const SEED = process.env.SEED ?? 1;

test('the manual lists the differences that `check` names', () => {
  const listed = [...readFileSync('docs/class-validator.md', 'utf8').matchAll(/^\|[^|]+\| `([a-z-]+)` +\|/gm)].map(
    ([, name]) => name,
  );
  expect(new Set(listed)).toEqual(new Set(Object.keys(DIFFERENCES)));
});

test('each difference from ValidationPipe has a rule, and `check` names it for that class', {
  timeout: 7_200_000,
}, async () => {
  const byRule: Record<string, number> = {};
  const [unexplained, unnamed]: any[][] = [[], []];
  let [inputs, same] = [0, 0];
  for (let index = 0; index < CLASSES; index++) {
    const { cases, Class, plan, forget } = await differencesIn(SEED, index);
    const differing = cases.filter(({ isSame }) => !isSame);
    inputs += cases.length;
    same += cases.length - differing.length;
    unexplained.push(...differing.filter(({ rules }) => !rules?.length));
    const rules = new Set<string>(differing.flatMap((each) => each.rules ?? []));
    if (rules.size > 0) {
      const named = namedFor(Class, plan);
      for (const rule of rules) {
        byRule[rule] = (byRule[rule] ?? 0) + 1;
        if (!named.includes(rule)) unnamed.push({ rule, ...differing.find((each) => each.rules?.includes(rule)) });
      }
    }
    forget();
    if (index % 100 === 0) await new Promise(setImmediate);
  }
  console.info({ classes: CLASSES, inputs, same, unexplained: unexplained.length, unnamed: unnamed.length, byRule });
  expect(unexplained.slice(0, 3).map((each) => JSON.stringify(each))).toEqual([]);
  expect(unnamed.slice(0, 3).map((each) => JSON.stringify(each))).toEqual([]);
  expect(same / inputs).toBeGreaterThan(0.75);
});

test.each([
  ['a skipped constraint', 'a', { refused: true }, { data: { a: 'a' } }],
  ['a lost value', 'ab', { data: { a: 'ab' } }, { data: {} }],
  ['a changed value', 'ab', { data: { a: 'ab' } }, { data: { a: 'AB' } }],
  ['a refusal of good input', 'ab', { data: { a: 'ab' } }, { refused: true }],
  ['a key that whitelist strips', 'ab', { data: { a: 'ab' } }, { data: { a: 'ab', undeclared: 'x' } }],
])('the classifier has no rule for %s', async (_, sent, theirs, ours) => {
  const base = { conditions: [], more: [{ index: 2 }] };
  const plan = { kind: 'text', design: 'own', base, steps: [], options: { whitelist: true } };
  const found = { plan, place: 'body', others: { undeclared: 'x' }, sent, theirs, ours };
  expect(await classify(found, classOf(plan), async () => theirs)).toBeUndefined();
});

test.each([
  [
    'an `each` outside the groups still tells that `@Type` converts a list',
    { kind: 'castInts', design: 'none', base: { conditions: [], more: [{ index: 0, groups: ['user'] }] } },
    { whitelist: true, groups: ['user'] },
    [2],
  ],
  [
    'a hidden property that is exposed is input under excludeExtraneousValues',
    { kind: 'unchecked', design: 'own', exposure: 'hide', excludesExtraneous: true },
    { whitelist: false },
    'ab',
  ],
])('%s', async (_, field, options, a) => {
  const plan = { base: { conditions: [], more: [] }, steps: [], ...field, options: { transform: true, ...options } };
  for (const Pipe of [ValidationPipe, TypedRequestPipe])
    expect((await new Pipe(optionsOf(plan)).transform({ a }, { type: 'body', metatype: classOf(plan) })).a).toEqual(a);
});
