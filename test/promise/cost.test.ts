import { spawnSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { HOSTILE_INPUTS } from '../../bench/hostile-inputs';

// How the time grows is measured by bench/growth.ts.
describe.each([
  ['with code generation', []],
  ['without code generation', ['--import', './test/promise/forbid-code-generation.ts']],
])('under a 256 MB heap, %s, 1 MB is answered briefly', (_, flags) => {
  let answers: Map<string, any>;
  let stderr: string;

  beforeAll(() => {
    const args = ['--max-old-space-size=256', '--import', 'tsx', ...flags, 'bench/answer-hostile.ts', '1', '1000000'];
    const child = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 500_000 });
    answers = new Map(child.stdout.match(/.+/g)?.map((line) => JSON.parse(line)));
    stderr = child.stderr;
  });

  test.each(Object.entries(HOSTILE_INPUTS))('%s', (name, { status }) => {
    expect(answers.has(name), stderr).toBe(true);
    const [answer] = answers.get(name);
    expect(answer.sent).toBeGreaterThan(900_000);
    expect(answer.status).toBe(status);
    expect(answer.length).toBeLessThan(200_000);
  });
});
