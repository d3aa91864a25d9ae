import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runLimited } from '../../src/values/limited';

test('a slow call holds up only its own turn', async () => {
  const ended: number[] = [];
  let [open, most] = [0, 0];
  const work = async (index: number) => {
    most = Math.max(most, ++open);
    await (index === 0 ? tick() : null);
    open--;
    ended.push(index);
  };
  await runLimited(5, work, { atOnce: 2 });
  expect({ most, ended }).toEqual({ most: 2, ended: [1, 2, 3, 4, 0] });
});

test('no call starts after one has thrown', async () => {
  const started: number[] = [];
  const work = async (index: number) => {
    started.push(index);
    if (index === 1) throw new Error('down');
    await tick();
  };
  await expect(runLimited(50, work, { atOnce: 2 })).rejects.toThrow('down');
  await tick();
  expect(started).toEqual([0, 1]);
});

test('no call starts once `until` holds', async () => {
  let calls = 0;
  await runLimited(50, () => calls++, { until: () => calls === 3 });
  expect(calls).toBe(3);
});
