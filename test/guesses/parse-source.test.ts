import { expect, test } from 'vitest';
import { parseSource } from '../../src/guesses/parse-source';

class Controller {
  #rows = [];
  async list(_req) {
    return this.#rows;
  }
}

test.each([
  ['ArrowFunctionExpression', () => 1],
  ['FunctionExpression', Controller.prototype.list],
  ['ClassExpression', Controller],
  [undefined, Controller.prototype.list.bind(null)],
  [undefined, Math.max],
])('gives %s, case %#', (type, target) => {
  expect(parseSource(target)?.type).toBe(type);
});
