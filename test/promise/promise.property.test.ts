import * as api from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classCount, drawTrials, judge, SEED, show, shrink } from './drawn/trials';
import { again } from './mixed/again';
import { canary } from './mixed/canary';
import { declared, told } from './mixed/declared';
import { nothingLost } from './mixed/nothing-lost';
import { type Property, search } from './mixed/search';
import { asked } from './mixed/unmeetable';

test('whatever a class mixes: types and rules hold, nothing sent is lost, and valid input passes', {
  timeout: 0,
}, () => {
  const counts = { json: { all: 0, accepted: 0 }, text: { all: 0, accepted: 0 } };
  for (let index = 0; index < classCount(1000); index++) {
    const { Class, trials } = drawTrials(api, `${SEED}:${index}`);
    for (const trial of trials) {
      const { fault, isAccepted } = judge(api, trial, Class);
      if (fault) {
        const smallest = shrink(trial, (each) => judge(api, each).fault === fault);
        expect.fail(`Seed ${SEED}, class ${index}:\n${show({ ...judge(api, smallest), ...smallest })}`);
      }
      const count = counts[trial.options.from ? 'text' : 'json'];
      count.all++;
      if (isAccepted) count.accepted++;
    }
  }
  for (const { all, accepted } of Object.values(counts)) {
    expect(accepted / all).toBeGreaterThan(0.4);
    expect(accepted / all).toBeLessThan(0.8);
  }
});

describe('with every kind of type, in the engine and on the generated paths', { timeout: 0 }, () => {
  async function expectToHold(property: Property, name: string) {
    const { counts, failure } = await search(property, classCount(500));
    if (failure) expect.fail(failure);
    if (process.env.CLASSES) console.log(`${name}, seed ${SEED}: ${show(counts)}`);
    expect(counts.classes).toBeGreaterThan(classCount(500) * 0.9);
    expect(counts.accepted / counts.inputs).toBeGreaterThan(0.4);
    expect(counts.checks).toBeGreaterThan(counts.accepted);
    expect(counts.generated).toBeGreaterThan(counts.classes / 4);
  }

  test('again: what the handler got, written out and sent again, passes and gives the same', () =>
    expectToHold(again, 'Again'));

  test('nothing lost: every leaf that was sent for a declared field is in the result, or is named by an error', () =>
    expectToHold(nothingLost, 'Nothing lost'));

  test('canary: a marker in every hidden and undeclared place is in no output', () =>
    expectToHold(canary(false), 'Canary'));

  test('canary: nor in what a cast, a getter or a transform gives', () =>
    expectToHold(canary(true), 'Canary in given values'));

  test('declared: what no value can meet refuses the input that reaches it, or the programmer is told', async () => {
    const { counts, failure } = await search(declared, classCount(1000));
    if (failure) expect.fail(failure);
    if (process.env.CLASSES) console.log(`Declared, seed ${SEED}: ${show({ ...counts, asked, told })}`);
    expect(asked.count).toBeGreaterThan(counts.classes);
    expect(told.count).toBeGreaterThan(counts.classes / 4);
  });
});
