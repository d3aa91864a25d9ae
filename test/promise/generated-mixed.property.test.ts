import * as api from 'typed-requests';
import { expect, test } from 'vitest';
import { snapshot } from '../differential/snapshot';
import { randomOf } from './drawn/random';
import { classCount, SEED, show } from './drawn/trials';
import { buildClass, kitOf, lookup } from './mixed/build-class';
import { drawClass } from './mixed/draw-class';
import { copyFor, drawInput, mended } from './mixed/draw-input';
import { withGeneration } from './mixed/surroundings';

test('the generated path and the engine agree on casts, unions, conditions and hooks', { timeout: 0 }, async () => {
  const kit = await kitOf(api);
  let accepted = 0;
  const classes = classCount(800);
  for (let index = 0; index < classes; index++) {
    const random = randomOf(`${SEED}:${index}:generated`);
    const drawn = drawClass(random);
    // With fewer fields, a class is more often one that generated code takes whole.
    if (drawn.root.fields && !drawn.root.derived && index % 2) drawn.root.fields.splice(2);
    const trials: any[] = [];
    const answers = (isAllowed) =>
      withGeneration(isAllowed, async () => {
        const type = buildClass(kit, drawn.root, new Map());
        const results: string[] = [];
        let last: any;
        for (let turn = 0; turn < 16; turn++) {
          const options = turn < 10 ? drawn.options : { ...drawn.options, from: 'form' };
          if (isAllowed) {
            const fresh = drawInput(random, drawn.root, options, last?.issues ? 0 : random.pick([0, 0.05, 0.15]));
            trials.push({
              options,
              input: last?.issues && turn !== 10 ? mended(last.input, last.issues, fresh) : fresh,
            });
          }
          const { input } = trials[turn];
          const { data, error } = await api.safeParse(type, copyFor(kit, input), { ...options, lookup });
          last = { input, issues: error?.issues };
          if (!error) accepted++;
          results.push(snapshot({ data, issues: error?.issues }));
        }
        return results;
      }).catch((error) => [String(error)]);
    const [fast, slow] = [await answers(true), await answers(false)];
    const turn = fast.findIndex((result, at) => result !== slow[at]);
    if (turn >= 0)
      expect.fail(`Class ${index}:\n${show({ root: drawn.root, ...trials[turn] })}\n${fast[turn]}\n${slow[turn]}`);
    await new Promise(setImmediate);
  }
  expect(accepted).toBeGreaterThan(classes * 8);
});
