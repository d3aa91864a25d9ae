import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test.each(['true', 'false'])('the type tests compile (experimentalDecorators: %s)', (legacy) => {
  const { status, stdout } = spawnSync(
    'node',
    ['node_modules/typescript/bin/tsc', '-p', 'test/types', '--experimentalDecorators', legacy],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
