import { execFileSync } from 'node:child_process';
import type { Answer } from './answer-hostile.js';
import { HOSTILE_INPUTS } from './hostile-inputs.js';
import { REGISTER, script } from './processes.js';

/** How much longer 1 MB of each hostile input takes than 100 kB, under a 256 MB heap. Linear work gives about 10. */
export function measureGrowth(): string[][] {
  return Object.keys(HOSTILE_INPUTS).map(rowOf);
}

function rowOf(name: string): string[] {
  // The first size only warms the code up.
  const args = ['--max-old-space-size=256', ...REGISTER, script('answer-hostile'), '2', '200000,100000,1000000', name];
  const [, [, small, large]]: [string, [Answer, Answer, Answer]] = JSON.parse(
    execFileSync(process.execPath, args, { encoding: 'utf8' }),
  );
  const figures = [small.milliseconds, large.milliseconds, large.milliseconds / small.milliseconds];
  return [name, ...figures.map((figure) => figure.toFixed(1)), String(large.status), String(large.length)];
}
