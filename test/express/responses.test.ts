import { createRequire } from 'node:module';
import request from 'supertest';
import { DefinitionError, errorHandler, Field, Hidden, handle, reply, t, validateBody } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

const createError = createRequire(createRequire(import.meta.url).resolve('express'))('http-errors');

class Conflict {
  @Field(String) lockedBy!: string;
  @Hidden() @Field(String, { optional: true }) note?: string;
}
const row = { lockedBy: 'Nina', note: 'secret', passwordHash: 'secret' };
const responses = { 409: Conflict, 404: 'No such post', 202: [Conflict] };
const raise = (thrown) => {
  throw thrown;
};

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const get = (handler) => request(express().get('/', handler).use(errorHandler())).get('/');

  describe.each([{}, { returns: t.int }, { status: 204 }])('under %o', (more) => {
    const options: any = { ...more, responses, naming: 'snake_case' };

    test("a reply's body goes through the type for its status", async () => {
      await get(handle(() => reply(409, row), options)).expect(409, { locked_by: 'Nina' });
      await get(handle(async () => raise(reply(202, [row])), options)).expect(202, [{ locked_by: 'Nina' }]);
    });

    test('so does that of a hook', async () => {
      class Input {
        @Field(String, { optional: true }) a?: string;
        static after = () => raise(reply(409, row));
      }
      await get(handle(Input, () => 1, options)).expect(409, { locked_by: 'Nina' });
    });

    test('a status without a type is written as it is', async () => {
      await get(handle(() => reply(404), options)).expect(404, '');
      await get(handle(() => reply(404, { a: 1 }), options)).expect(404, { a: 1 });
      await get(handle(() => raise(reply(410, { a: 1 })), options)).expect(410, { a: 1 });
    });

    test("a body that does not fit is the server's fault", async () => {
      await get(handle(() => reply(409, {}), options)).expect(500, /lockedBy|locked_by/);
      await get(handle(() => reply(409), options)).expect(500);
    });

    test('an error with a status goes on to Express, as the same object', async () => {
      const error = createError(409, 'Taken', { headers: { 'Retry-After': '3' } });
      await get(handle(async () => raise(error), options))
        .expect(409, /Taken/)
        .expect('Retry-After', '3');
      const app = express()
        .get(
          '/',
          handle(() => raise(error), options),
        )
        .use(errorHandler(), (got, _req, res, _next) => res.json(got === error));
      await request(app).get('/').expect(200, 'true');
    });
  });
});

test.each<any>([
  [{ responses: [Conflict] }, /must be an object/],
  [{ responses: { '4XX': 'Any' } }, /"4XX" is none/],
  [{ responses: { 409: undefined } }, /import cycle/],
  [{ responses: { 409: 7 } }, /not a field type/],
  [{ responses: { 409: { description: 'Taken' } } }, /option openapi/],
  [{ responses: { 204: Conflict } }, /has no body/],
  [{ responses: { 201: Conflict }, status: 201, returns: Conflict }, /Both returns and responses/],
])('%o is refused when the route is registered', (options, message) => {
  expect(() => handle(() => 1, options)).toThrow(DefinitionError);
  expect(() => handle(() => 1, options)).toThrow(message);
});

test('a middleware that does not answer takes no responses', () => {
  expect(() => validateBody(Conflict, { responses } as any)).toThrow(/Only handle/);
});
