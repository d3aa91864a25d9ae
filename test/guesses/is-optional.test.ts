import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { isIsOptional } from '../../src/guesses/is-optional';

const recordWith = (condition): any => ({ propertyName: 'a', constraints: [condition] });
const compiled = (source) => runInNewContext(`${source}; condition`, { propertyName: 'a' });

test.each(['cjs', 'esm5', 'esm2015'])('knows the function of the %s build, also minified', (build) => {
  const file = readFileSync(`node_modules/class-validator-oldest/${build}/decorator/common/IsOptional.js`, 'utf8');
  const source = `var condition = ${/constraints: \[(.*?\}),\s*\]/s.exec(file)?.[1]}`;
  for (const code of [source, transformSync(source, { minify: true }).code])
    expect(isIsOptional(recordWith(compiled(code))), code).toBe(true);
});

test("does not call an app's condition, and takes no other for it", () => {
  let calls = 0;
  const [key, other] = ['a', 'b'];
  const conditions = [
    (object) => ++calls > 0 && object[key] !== null && object[key] !== undefined,
    (object) => object[key] !== undefined,
    (object) => object[key] !== null && object[other] !== undefined,
    (object) => object[other] !== null && object[other] !== undefined,
  ];
  expect(conditions.map(recordWith).filter(isIsOptional)).toEqual([]);
  expect(calls).toBe(0);
});
