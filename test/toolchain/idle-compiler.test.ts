import { expect, test } from 'vitest';
import { project, REGISTER } from '../support/projects';

const main = (late) => `import { readdirSync, readFileSync } from 'node:fs';
  import { setTimeout } from 'node:timers/promises';
  import { rulesOf } from 'typed-requests';
  function isChild(id: string) {
    try {
      return readFileSync('/proc/' + id + '/status', 'utf8').includes('PPid:\\t' + process.pid + '\\n');
    } catch {
      return false;
    }
  }
  const hasCompiler = () => readdirSync('/proc').some(isChild);
  async function untilIdle() {
    const hadCompiler = hasCompiler();
    for (let tries = 0; hasCompiler() && tries < 300; tries++) await setTimeout(100);
    return [hadCompiler, hasCompiler()];
  }
  (async () => {
    const first = await untilIdle();
    const { Late } = ${late};
    console.log(JSON.stringify([first, rulesOf(Late), await untilIdle()]));
  })();`;

test.runIf(process.platform === 'linux').each([
  ['module', "await import(['./late', 'js'].join('.'))"],
  ['commonjs', "require(['./late', 'js'].join('.'))"],
])('the compiler ends once an app of the type %s has started, and comes back for a late file', (type, late) => {
  const app = project({
    'package.json': { type },
    'main.ts': main(late),
    'id.ts': "export type Id = import('typed-requests').Int;",
    'late.ts': `import { Data } from 'typed-requests';
      import type { Id } from './id.js';
      export class Late extends Data { id!: Id }`,
  });
  expect(JSON.parse(app.must('node', ...REGISTER, 'main.ts'))).toEqual([
    [true, false],
    { id: ['required', 'integer'] },
    [true, false],
  ]);
});
