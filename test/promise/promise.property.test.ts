import * as api from 'typed-requests';
import { expect, test } from 'vitest';
import { classCount, drawTrials, judge, SEED, show, shrink } from './drawn/trials';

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
