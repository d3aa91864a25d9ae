import type { Request } from 'express';

const names = new WeakMap<object, string>();

/**
 * `GET /posts/:id`, for a warning. The router's path is known only as a client wrote it, so the first name is kept, and
 * a warning comes once. `middleware` stands for a route where there is none, as under `app.use`.
 */
export function routeName(req: Request, middleware: object): string {
  const key = req.route ?? middleware;
  if (!names.has(key)) names.set(key, `${req.method} ${`${req.baseUrl ?? ''}${req.route?.path ?? ''}` || '/'}`);
  return names.get(key) as string;
}
