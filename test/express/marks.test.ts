import request from 'supertest';
import { Field, t, typedRequests, validateBody, validateParams } from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { validatedRoutes } from '../../src/express/routes/route-table';
import { classWith } from '../support/check';
import { EXPRESS_VERSIONS } from '../support/http';

// The real wrappers are in test/package/wrapped-router.test.ts.
describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  test.each([
    ['copies its keys', (inner) => inner],
    ['points at it, as shimmer does', (inner) => ({ __original: inner })],
  ])('a middleware is known behind a wrapper that %s', async (_, keysOf) => {
    const wrap = (inner) => Object.assign((req, res, next) => inner(req, res, next), keysOf(inner));
    const checks = [validateParams(classWith({ id: Field(t.int) })), validateBody(classWith({ a: Field(String) }))];
    const router = express.Router().post('/:id', ...checks.map(wrap), vi.fn());
    const app = express().use(wrap(typedRequests({ precognition: true })), wrap(router));
    await request(app).post('/1').set('Precognition', 'true').expect(422);
    expect(validatedRoutes(app, { '/': router })).toMatchObject([
      { path: '/{id}', checks: [{ app: { precognition: true } }, { spec: { part: 'body' } }] },
    ]);
  });
});
