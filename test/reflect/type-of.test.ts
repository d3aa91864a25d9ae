import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { t } from 'typed-requests';
import { expect, test } from 'vitest';
import { CLI, project, REGISTER, tsconfig } from '../support/projects';

test('without the transform it says how to turn that on', () => {
  expect(() => t.of<string>()).toThrow(
    expect.objectContaining({ name: 'DefinitionError', message: expect.stringContaining('typed-requests/register') }),
  );
});

test.each(['module', 'commonjs'])('works in a %s file with no class, and follows an edit elsewhere', (type) => {
  const app = project({
    'package.json': { type },
    'tsconfig.json': tsconfig({ declaration: true }),
    'tag.ts': "import { Data, Max } from 'typed-requests';\nexport class Tag extends Data { @Max(1) name!: string }",
    'post.ts': "import type { Tag } from './tag.js';\nexport type Post = { tag: Tag; id: string };",
    'a.ts': `import { rulesOf, t as is } from 'typed-requests';
      import type { Post } from './post.js';
      export const Body = is.of<Post>();
      console.log(rulesOf(Body)['tag.name'] + ' ' + rulesOf(Body).id) // no semicolon`,
  });
  expect(app.must('node', ...REGISTER, 'a.ts')).toBe('required,string,max:1 required,string\n');
  app.write({ 'post.ts': "import type { Tag } from './tag.js';\nexport type Post = { tag: Tag; id?: number };" });
  app.must('node', CLI, 'build', '--outDir', 'dist');
  for (const command of [[...REGISTER, 'a.ts'], ['dist/a.js']])
    expect(app.must('node', ...command)).toBe('required,string,max:1 sometimes,numeric\n');
});

test('a type that is not known, or cannot be checked, stops the build', () => {
  const app = project({
    'a.ts': `import { Data, t } from 'typed-requests';
      class Box<T> extends Data { value!: T }
      export const a = <T>() => t.of<T>();
      export const b = <T>() => t.of<{ items: T[] }>();
      export const c = <T>() => t.of<Box<T>>();
      export const d = t.of<{ on: { run: () => void } }>();`,
  });
  const { status, output } = app.exec('node', CLI, 'build', '--outDir', 'dist');
  expect(status).not.toBe(0);
  for (const line of [3, 4, 5])
    expect(output).toMatch(
      new RegExp(`a\\.ts:${line}:\\d+ - error: t\\.of: .*type parameter.*where the type is known`),
    );
  expect(output).toMatch(/a\.ts:6:\d+ - error: t\.of: .*at `on\.run`.*function/);
});

test('what the type passes over is reported for each use', () => {
  const app = project({
    'a.ts': `import { Data, rulesOf, t } from 'typed-requests';
      interface Child extends Missing { x: string }
      interface Outer { child: Child }
      class A extends Data { a!: Outer }
      class B extends Data { b!: Outer }
      for (const type of [A, B, t.of<Outer>()]) rulesOf(type);`,
  });
  const { output } = app.exec('node', ...REGISTER, 'a.ts');
  for (const place of ['A.a', 'B.b', 't.of'])
    expect(output).toContain(`${place}: The type \`Missing\` is not resolved`);
});

test('a file describes a named type once, however often it uses it', () => {
  const app = project({
    'a.ts': `import { Data, t } from 'typed-requests';
      interface Address { postCode: string }
      export class A extends Data { home!: Address; all!: Address[] }
      export class B extends Data { work?: Address }
      export const routes = () => [t.of<Address>(), t.of<{ to: Address | null }>()];`,
  });
  app.must('node', CLI, 'build', '--outDir', 'dist');
  expect(readFileSync(join(app.root, 'dist/a.js'), 'utf8').match(/postCode/g)).toHaveLength(1);
});
