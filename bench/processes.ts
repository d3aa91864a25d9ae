import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const REGISTER = ['--import', 'typed-requests/register'];

const folderIn = (root?: string): string => (root ? join(root, 'bench') : __dirname);

export const script = (name: string, root?: string): string => join(folderIn(root), `${name}.ts`);

/** In a process that was started with the setting `brief`. */
export const IS_BRIEF = process.env.BENCH_BRIEF === 'true';

/** How a process differs from the usual one. */
export interface Setting {
  /** Standard decorators, as in a project with no tsconfig.json, in place of `experimentalDecorators`. */
  readonly standard?: boolean;
  readonly flags?: readonly string[];
  /** A project with a copy of this folder, and a build of the library of its own. */
  readonly root?: string;
  /** Shorter timing, for a caller that starts the process several times. */
  readonly brief?: boolean;
}

export const environmentFor = ({ standard, root, brief = false }: Setting): NodeJS.ProcessEnv => ({
  ...process.env,
  BENCH_BRIEF: String(brief),
  TYPED_REQUESTS_TSCONFIG: join(folderIn(root), standard ? 'tsconfig.standard.json' : 'tsconfig.json'),
});

/** Runs a script in a process of its own, and reads the JSON that it prints. */
export function measureWith<T>(setting: Setting, name: string, ...args: string[]): T {
  const command = ['--expose-gc', ...(setting.flags ?? []), ...REGISTER, script(name, setting.root), ...args];
  return JSON.parse(
    execFileSync(process.execPath, command, { cwd: setting.root, encoding: 'utf8', env: environmentFor(setting) }),
  );
}

export const measure = <T>(name: string, ...args: string[]): T => measureWith({}, name, ...args);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}
