import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { codeBlocks } from './support/docs';
import { project, REGISTER } from './support/projects';

const STORED = { minGuests: 2, maxGuests: 4, opens: '01/05/2030', closes: '30/09/2030' };
const PREFS = { theme: 'light', volume: 7 };

const PATCHES = [
  [{ prefs: { theme: 'dark' } }, { ...STORED, prefs: { ...PREFS, theme: 'dark' } }],
  [{ prefs: { volume: 11 } }, ['prefs.volume']],
  [{ prefs: 'dark' }, ['prefs']],
  [{ maxGuests: 1 }, ['maxGuests']],
  [{ minGuests: 5 }, ['maxGuests']],
  [{ maxGuests: 2 }, { ...STORED, maxGuests: 2, prefs: PREFS }],
  [{ minGuests: 4 }, { ...STORED, minGuests: 4, prefs: PREFS }],
  [
    { minGuests: 6, maxGuests: 8 },
    { ...STORED, minGuests: 6, maxGuests: 8, prefs: PREFS },
  ],
  [{ closes: STORED.opens }, ['closes']],
  [{ opens: STORED.closes }, ['closes']],
  [{ closes: '02/05/2030' }, { ...STORED, closes: '02/05/2030', prefs: PREFS }],
  [{ opens: '29/09/2030' }, { ...STORED, opens: '29/09/2030', prefs: PREFS }],
];

test("the docs' PATCH changes only what was sent, and holds a rule between two fields whichever of them is sent", () => {
  const example = codeBlocks('docs/data-objects.md').find((code) => code.includes('app.patch('));
  const { root, must } = project({
    'a.ts': `import express from 'express';
      import request from 'supertest';
      import { Cast, casts, Data, Different, errorHandler, Gte, handle, type Int, Max, PartialOf, toPlain, TypedRequest } from 'typed-requests';
      const app = express().use(express.json());
      const rooms = { load: async () => Room.from(${JSON.stringify({ ...STORED, prefs: PREFS })}), save: async (room: Room) => room };
      ${example}
      app.use(errorHandler());
      const answers = [];
      for (const patch of ${JSON.stringify(PATCHES.map(([patch]) => patch))}) {
        const { status, body } = await request(app).patch('/room').send(patch);
        answers.push(status === 422 ? Object.keys(body.errors) : body);
      }
      console.log(JSON.stringify(answers));`,
  });
  for (const name of ['express', 'supertest'])
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));

  expect(JSON.parse(must('node', ...REGISTER, 'a.ts'))).toEqual(PATCHES.map(([, answer]) => answer));
});
