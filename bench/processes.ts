import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const REGISTER = ['--import', 'typed-requests/register'];

export const script = (name: string): string => join(__dirname, `${name}.ts`);

/** How a process differs from the usual one. */
export interface Setting {
  /** Standard decorators, as in a project with no tsconfig.json, in place of `experimentalDecorators`. */
  readonly standard?: boolean;
  readonly flags?: readonly string[];
}

export const environmentFor = ({ standard }: Setting): NodeJS.ProcessEnv => ({
  ...process.env,
  TYPED_REQUESTS_TSCONFIG: join(__dirname, standard ? 'tsconfig.standard.json' : 'tsconfig.json'),
});

/** Runs a script in a process of its own, and reads the JSON that it prints. */
export function measureWith<T>(setting: Setting, name: string, ...args: string[]): T {
  const command = ['--expose-gc', ...(setting.flags ?? []), ...REGISTER, script(name), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8', env: environmentFor(setting) }));
}

export const measure = <T>(name: string, ...args: string[]): T => measureWith({}, name, ...args);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}
