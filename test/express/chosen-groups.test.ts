import { Expose } from 'class-transformer';
import { IsString, MaxLength } from 'class-validator';
import express from 'express';
import request from 'supertest';
import { FromServer, handle, safeParse, typedRequests, Validate } from 'typed-requests';
import { TypedRequestPipe } from 'typed-requests/nest';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';
import { serve } from '../support/http';

const groups = (req) => [req.get('x-role').toLowerCase()];
const profile = (...decorators) =>
  classWith(
    {
      user: FromServer((req) => req.get('x-role'), { missing: 401 }),
      name: [IsString({ always: true }), MaxLength(3, { groups: ['user'] })],
      role: [Expose({ groups: ['admin'] }), IsString({ always: true })],
    },
    ...decorators,
  );

test.each([
  ['the route', profile(), {}, { groups }],
  ['the app', profile(), { groups }, {}],
  ['the class', profile(Validate({ groups: async (req) => groups(req) })), {}, {}],
])(
  'a function on %s chooses the rules, the input and the output, once the user is known',
  async (_, Class, own, route) => {
    const app = express()
      .use(express.json(), typedRequests({ ...own, warnings: 'warn' }))
      .post(
        '/',
        handle(Class, (data) => data, { ...route, returns: Class }),
      );
    const send = (role, name) => request(app).post('/').set('x-role', role).send({ name, role: 'boss' });
    await request(app).post('/').expect(401);
    for (let round = 0; round < 2; round++) {
      await send('admin', 'Annabel').expect(200, { name: 'Annabel', role: 'boss' });
      await send('user', 'Annabel').expect(422);
      await send('user', 'Ann').expect(200, { name: 'Ann' });
    }
  },
);

test('anything but a list of strings is an error for next', async () => {
  const app = serve(profile(), { options: { groups: () => 'admin' } });
  const { body } = await app.post('/').set('x-role', 'admin').expect(500);
  expect(body.message).toMatch(/list of strings/);
});

test('without a request it is an error', async () => {
  const metatype = classWith({ name: IsString() });
  await expect(safeParse(metatype, {}, { groups })).rejects.toThrow(/groups must be a list/);
  await expect(new TypedRequestPipe({ groups }).transform({}, { type: 'body', metatype })).rejects.toThrow(
    /groups must be a list/,
  );
});
