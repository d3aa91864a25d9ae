import { spawn } from 'node:child_process';
import fs from 'node:fs';
import module from 'node:module';
import path from 'node:path';
import url from 'node:url';
import type { Compiler } from '../typescript/compiler.js';

// tsc's exit codes.
const NOTHING_WRITTEN = 1;
export const WRITTEN_WITH_ERRORS = 2;

export function runTsc({ directory }: Compiler, args: readonly string[]): Promise<number> {
  const child = spawn(process.execPath, [path.join(directory, 'bin/tsc'), ...args], { stdio: 'inherit' });
  return new Promise((resolve) =>
    child.on('error', () => resolve(NOTHING_WRITTEN)).on('close', (status) => resolve(status ?? NOTHING_WRITTEN)),
  );
}

/** TypeScript 7's script starts the real compiler, and on Node 20 leaves it running when it is stopped. */
function commandOf({ directory }: Compiler): [command: string, ...args: string[]] {
  const locator = path.join(directory, 'lib/getExePath.js');
  if (fs.existsSync(locator)) return [require(locator).default({ fs, module, path, url })];
  return [process.execPath, path.join(directory, 'bin/tsc')];
}

/** Runs `tsc --watch`, and calls `afterRound` each time that it has compiled, before its report is shown. */
export function watchTsc(
  compiler: Compiler,
  args: readonly string[],
  afterRound: (hasErrors: boolean) => void,
): Promise<number> {
  const [command, ...first] = commandOf(compiler);
  const pretty = process.stdout.isTTY && !args.includes('--pretty') ? ['--pretty'] : [];
  const child = spawn(command, [...first, ...args, ...pretty], { stdio: ['inherit', 'pipe', 'inherit'] });
  // In another language the last line of a round cannot be told from the others.
  const endOfRound = args.some((argument) => /^--?locale$/i.test(argument)) ? /\n/ : /Watching for file changes/;
  let report = '';
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
    report += chunk;
    if (endOfRound.test(report)) {
      afterRound(/TS\d+:/.test(report));
      report = '';
    }
    process.stdout.write(chunk);
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => child.on('error', reject).on('close', (status) => resolve(status ?? 0)));
}
