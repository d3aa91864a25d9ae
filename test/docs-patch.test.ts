import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { codeBlocks } from './support/docs';
import { project, REGISTER } from './support/projects';

test("the docs' PATCH changes only what was sent, and checks the merged result", () => {
  const example = codeBlocks('docs/data-objects.md').find((code) => code.includes('app.patch('));
  const { root, must } = project({
    'a.ts': `import express from 'express';
      import request from 'supertest';
      import { Data, errorHandler, Gte, handle, type Int, Max, PartialOf, TypedRequest } from 'typed-requests';
      const app = express().use(express.json());
      ${example}
      app.use(errorHandler());
      const answers = [];
      for (const patch of [{ prefs: { theme: 'dark' } }, { prefs: { volume: 11 } }, { maxGuests: 1 }, { maxGuests: 3 }]) {
        const { status, body } = await request(app).patch('/room').send(patch);
        answers.push([status, body.errors ? Object.keys(body.errors) : body]);
      }
      console.log(JSON.stringify(answers));`,
  });
  for (const name of ['express', 'supertest'])
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));

  const room = { name: 'Attic', minGuests: 2, maxGuests: 4, prefs: { theme: 'dark', volume: 7 } };
  expect(JSON.parse(must('node', ...REGISTER, 'a.ts'))).toEqual([
    [200, room],
    [422, ['prefs.volume']],
    [422, ['maxGuests']],
    [200, { ...room, maxGuests: 3 }],
  ]);
});
