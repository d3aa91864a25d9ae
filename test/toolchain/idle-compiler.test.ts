import { expect, test } from 'vitest';
import { project, REGISTER } from '../support/projects';

const CHILDREN = `import { readdirSync, readFileSync } from 'node:fs';
  function isChild(id: string) {
    try {
      return readFileSync('/proc/' + id + '/status', 'utf8').includes('PPid:\\t' + process.pid + '\\n');
    } catch {
      return false;
    }
  }
  const children = () => readdirSync('/proc').filter(isChild);`;

const main = (late) => `${CHILDREN}
  import { setTimeout } from 'node:timers/promises';
  import { rulesOf } from 'typed-requests';
  const hasCompiler = () => children().length > 0;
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

test.runIf(process.platform === 'linux')('an app goes on where its compiler has been killed', () => {
  const app = project({
    'package.json': { type: 'commonjs' },
    'main.ts': `${CHILDREN}
      for (const id of children()) process.kill(Number(id), 'SIGKILL');
      setTimeout(() => console.log(require(['./late', 'js'].join('.')).n), 4000);`,
    'late.ts': 'export const n: number = 1;',
  });
  expect(app.must('node', ...REGISTER, 'main.ts')).toBe('1\n');
});
