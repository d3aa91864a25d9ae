import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, link, project, tsconfig } from '../support/projects';

const HEAD = `import 'reflect-metadata'; import { Expose, Type } from 'class-transformer';
  import { IsBoolean, IsInt, IsString, ValidateNested, ValidatePromise } from 'class-validator';`;

function check(files, ...args) {
  const app = project({
    'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
    ...files,
  });
  for (const name of ['class-validator', 'class-transformer', 'reflect-metadata'])
    link(app, name, resolve('node_modules', name));
  return app.exec('node', CLI, 'check', ...Object.keys(files), ...args);
}

const GOOD = `${HEAD}
  class Page { @Type(() => Number) @IsInt() size!: number }
  export class Search { @IsBoolean() open!: boolean; @ValidateNested() @Type(() => Page) page!: Page; @Expose() note?: string }
  export class Named { @ValidatePromise() @IsString() name!: string }
  export const notAClass = 1;`;

test('names the warnings and the differences of each class, and passes', () => {
  const { status, stdout, output } = check({ 'good.ts': GOOD });
  const [named, search] = stdout.split('Search (good.ts)');
  expect(named).toMatch(/^Named \(good.ts\)\n {2}warning \[unclaimed\]: Named.name: @ValidatePromise.*\n$/);
  for (const line of ['absent-boolean (open)', 'cast (Page.size)', 'unlisted (note)']) expect(search).toContain(line);
  expect([status, output.split('\n').at(-2)]).toEqual([0, 'Classes: 2. Errors: 0. Warnings: 1.']);
});

test("takes the app's options", () => {
  const { status, stdout } = check({ 'good.ts': GOOD }, '--options', '{"whitelist":true,"warnings":"throw"}');
  expect(stdout).not.toContain('unlisted');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/error: Named.name/)]);
  expect(check({ 'good.ts': GOOD }, '--options', 'whitelist').output).toMatch(/^--options takes options as JSON/);
});

test('fails on a class that cannot be used and on a file that does not load, and still checks the others', () => {
  const bad = `${HEAD} export class Bad { @ValidateNested() inner!: object }`;
  const { status, stdout } = check({
    'bad.ts': bad,
    'broken.ts': 'throw new Error("No database."); export {};',
    'good.ts': GOOD,
  });
  expect(stdout).toMatch(/broken.ts\n {2}error: No database\.\nBad \(bad.ts\)\n {2}error: Bad.inner: @ValidateNested/);
  expect([status, stdout]).toEqual([1, expect.stringContaining('Classes: 3. Errors: 2.')]);
});
