import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const REGISTER = ['--import', 'typed-requests/register'];

export const script = (name: string): string => join(__dirname, `${name}.ts`);

/** Runs a script in a process of its own, and reads the JSON that it prints. */
export function measure<T>(name: string, ...args: string[]): T {
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', ...REGISTER, script(name), ...args], { encoding: 'utf8' }),
  );
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}
