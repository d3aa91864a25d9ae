import childProcess from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { API } from 'typescript/sync';
import { plugAndPlayFiles } from './plug-and-play.js';

function openPipe(): { read: number; write: number } {
  const directory = mkdtempSync(join(tmpdir(), 'typed-requests-'));
  const path = join(directory, 'pipe');
  childProcess.execFileSync('mkfifo', [path]);
  // Opening one end waits for the other, unless both are open already.
  const both = openSync(path, 'r+');
  const ends = { read: openSync(path, 'r'), write: openSync(path, 'w') };
  closeSync(both);
  rmSync(directory, { recursive: true });
  return ends;
}

/** As much of a child's stream as the API uses. */
const streamOf = (fd: number): object => ({ _handle: { fd }, pause() {}, unref() {}, destroy: () => closeSync(fd) });

/** The API talks to the compiler through the descriptors behind a child's streams. Bun hides those, so it gets ours. */
function withOwnPipes(start: () => API): API {
  const { spawn } = childProcess;
  const spawnWithPipes = (command: string, args: string[]): object => {
    const [requests, answers] = [openPipe(), openPipe()];
    const child = spawn(command, args, { stdio: [requests.read, answers.write, 'inherit'] });
    closeSync(requests.read);
    closeSync(answers.write);
    const streams = { stdin: streamOf(requests.write), stdout: streamOf(answers.read) };
    return { ...streams, kill: () => child.kill(), unref: () => child.unref() };
  };
  Object.assign(childProcess, { spawn: spawnWithPipes });
  try {
    return start();
  } finally {
    Object.assign(childProcess, { spawn });
  }
}

/** Starts the compiler, which runs in a process of its own. */
export function startApi(): API {
  const start = (): API => new API({ cwd: process.cwd(), fs: plugAndPlayFiles() });
  return process.versions.bun && process.platform !== 'win32' ? withOwnPipes(start) : start();
}
