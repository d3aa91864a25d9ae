import { expect, test } from 'vitest';
import { classCount, SEED } from '../promise/drawn/trials';
import { comparer, reproduction } from './compare';
import { NO_HISTORY, releasedBuild } from './released-build';

test('answers as the released build does, on random classes and inputs', { timeout: 0 }, async ({ skip }) => {
  const folder = releasedBuild();
  if (folder === undefined) {
    console.warn(NO_HISTORY);
    return skip(NO_HISTORY);
  }
  const { compareClass, counts, aspects, differences } = await comparer(folder, SEED, 20);
  for (let index = 0; index < classCount(700); index++) await compareClass(index);

  expect(differences.byAspect, `Seed ${SEED}\n${differences.first.map(reproduction).join('\n\n')}\n`).toEqual({});

  // Two sides that only ever throw, or never generate code, would agree too.
  expect(counts.refusedClasses / counts.classes).toBeLessThan(0.2);
  expect(counts.validInputs / counts.inputs).toBeGreaterThan(0.3);
  expect(counts.validInputs / counts.inputs).toBeLessThan(0.8);
  expect(counts.generatedToday).toBeGreaterThan(counts.classes / 10);
  expect(Object.keys(aspects).filter((aspect) => aspects[aspect].gave === 0)).toEqual([]);
});
