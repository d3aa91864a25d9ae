import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as api from 'typed-requests';
import { onTestFinished } from 'vitest';
import { codeBlocks } from './docs';
import { project, REGISTER } from './projects';

/** Serves the recipe that has a path until the test ends, and gives its address. */
export async function startRecipe(path): Promise<string> {
  const { root } = project({
    'a.ts': `import express from 'express';
      import { type Int, ${Object.keys(api)} } from 'typed-requests';
      const app = express();
      const secret = 'a secret';
      ${codeBlocks('docs/recipes.md').find((code) => code.includes(`'${path}'`))}
      const server = app.listen(0, '127.0.0.1', () => console.log(String((server.address() as { port: number }).port)));`,
  });
  symlinkSync(resolve('node_modules/express'), join(root, 'node_modules/express'));
  const child = spawn(process.execPath, [...REGISTER, 'a.ts'], { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const failing = once(child, 'exit').then(() => Promise.reject(new Error('The recipe did not start.')));
  const [port] = await Promise.race([once(child.stdout, 'data'), failing]);
  return `http://127.0.0.1:${Number(String(port))}`;
}
