import express5 from 'express';
import express4 from 'express4';
import request from 'supertest';
import { errorHandler, handle } from 'typed-requests';

export const EXPRESS_VERSIONS = [
  ['Express 5', express5],
  ['Express 4', express4],
];

/** An app that takes the class at `/` for every method, and keeps what its handler got in `received`. */
export function serve(Class, { express = express5, before = [], options = {}, settings = {}, path = '/' }: any = {}) {
  const app = express();
  for (const [name, value] of Object.entries(settings)) app.set(name, value);
  const received: any[] = [];
  app.use(express.json(), ...before);
  app.all(
    path,
    handle(Class, (data, _req, res) => res.json({ count: received.push(data) }), options),
  );
  app.use(errorHandler());
  app.use((error, _req, res, _next) => res.status(500).json({ name: error.name, message: error.message }));
  return Object.assign(request(app), { received });
}

export const post = (Class, body?, setup?) => serve(Class, setup).post('/').send(body);

/** What a route with `returns` answers when its handler gives the value: the body, or the error's message. */
export async function answer(value, returns, options = {}, headers = {}) {
  const app = express5()
    .get(
      '/',
      handle((): any => value, { ...options, returns }),
    )
    .use((error, _req, res, _next) => res.status(500).json(error.message));
  return (await request(app).get('/').set(headers)).body;
}
