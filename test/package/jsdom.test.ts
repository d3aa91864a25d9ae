import { expect, test } from 'vitest';
import { install, pack } from './install';

// A test runner that stands in for a browser may take the `browser` condition for the test's own import, and not for a
// package of request classes that Node loads. With two builds loaded, the one would not see what the other declares.
const CLASSES = `
const { Field, Max } = require('typed-requests');
class Tag {}
Field(String)(Tag.prototype, 'name');
Max(3)(Tag.prototype, 'name');
exports.Tag = Tag;`;

const TEST = `
test('one store', () => {
  expect(typeof document).toBe('object');
  expect(rulesOf(Tag)).toEqual({ name: ['required', 'string', 'max:3'] });
});`;

test('under jsdom, Jest and Vitest see one store of declarations', { timeout: 600_000 }, () => {
  const { write, exec } = install(pack(), 'jest@30', 'jest-environment-jsdom@30', 'vitest@4', 'jsdom@26');
  write({
    'node_modules/classes/package.json': { name: 'classes', main: 'index.js' },
    'node_modules/classes/index.js': CLASSES,
    'jest.test.js': `const { rulesOf } = require('typed-requests'); const { Tag } = require('classes'); ${TEST}`,
    'vitest.test.mjs': `import { rulesOf } from 'typed-requests'; import { Tag } from 'classes'; ${TEST}`,
  });
  expect(exec('node_modules/.bin/jest', '--env=jsdom', 'jest.test').output).toMatch(/Tests: +1 passed/);
  const { output } = exec('node_modules/.bin/vitest', 'run', '--globals', '--environment=jsdom', 'vitest.test');
  expect(output).toMatch(/Tests +1 passed/);
});
