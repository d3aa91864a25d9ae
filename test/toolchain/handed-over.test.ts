import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { project, REGISTER, tsconfig } from '../support/projects';

test.each([true, false])(
  "the types of the app's own objects are not read (experimentalDecorators: %s)",
  (experimentalDecorators) => {
    const { must } = project({
      'tsconfig.json': tsconfig({ experimentalDecorators, noEmit: true }),
      'user.ts': "export class User { id = 1; save = () => {}; }\nthrow new Error('It is only a type.');",
      'a.ts': `import { FromServer, Load, rulesOf, t, TypedRequest } from 'typed-requests';
      import type { User } from './user.js';
      const CurrentUser = () => FromServer((req) => req.ip, { missing: 401 });
      const find = async (id: number) => ({ id, save() {} });
      class A extends TypedRequest {
        @CurrentUser() user!: User;
        @CurrentUser() guest?: User;
        @Load(t.int, (id) => find(id), { allow: ({ id }, req) => String(id) === req.ip }) boss!: User | null;
        @Load(t.int, find, { each: true }) team?: User[];
      }
      // @ts-expect-error The key is text.
      Load(t.string, find);
      console.log(JSON.stringify(rulesOf(A)));`,
    });
    expect(must('node', resolve('node_modules/typescript/bin/tsc'))).toBe('');
    expect(JSON.parse(must('node', ...REGISTER, 'a.ts'))).toEqual({
      user: ['required'],
      guest: ['sometimes'],
      boss: ['nullable', 'integer', 'exists'],
      team: ['sometimes', 'array'],
      'team.*': ['integer', 'exists'],
    });
  },
);
