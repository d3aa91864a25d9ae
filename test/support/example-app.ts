import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const samplePost = JSON.parse(readFileSync('example-app/sample-post.json', 'utf8'));
export const newDatabase = () => join(mkdtempSync(join(tmpdir(), 'blog-')), 'blog.sqlite');

/** Starts the example as `npm start` does, on a free port. */
export async function startExample(database = newDatabase()) {
  const env = { ...process.env, PORT: '0', DATABASE: database };
  const child = spawn(process.execPath, ['--import', 'typed-requests/register', 'example-app/server.ts'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise<void>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (/curl .*\n/.test(output)) resolve();
    });
    exited.then(() => reject(new Error('The example app did not start.')));
  });
  const stop = () => child.kill() && exited;
  return { url: /http:\/\/[\d.:]+/.exec(output)?.[0] as string, output, stop };
}
