import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import type { Class } from '../model/field-type.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import { Exchange } from './exchange.js';
import { type Part, peekState, replacePart } from './request-state.js';
import { Setup, type ValidatorSpec, validators } from './route-spec.js';

function createValidator(name: string, spec: ValidatorSpec): RequestHandler {
  const { target, options: route } = spec;
  const setups = new WeakMap<Options, Setup>();
  const setUp = (app: Options): Setup => {
    const setup = new Setup(target, { app, route });
    setups.set(app, setup);
    return setup;
  };
  // Compiling now makes a mistake in the class show when the route is registered.
  setUp(NO_OPTIONS);

  const middleware: RequestHandler = (req, res, next) => {
    const app = peekState(req)?.app ?? NO_OPTIONS;
    new Exchange(spec, setups.get(app) ?? setUp(app), req, res, next).run();
  };
  validators.set(middleware, spec);
  return Object.defineProperty(middleware, 'name', { value: name });
}

/**
 * It names only the part that it types, so Express still infers the rest, such as the route's params. A query and
 * params keep Express's own type too, or no ordinary `RequestHandler` could stand on the same route.
 */
export type PartMiddleware<Key extends Part, T> = (
  req: Record<Key, Key extends 'body' ? T : T & Request[Key]>,
  res: unknown,
  next: NextFunction,
) => void;

function validatePart<Key extends Part, T>(
  name: string,
  part: Key,
  target: Class,
  options: Options,
): PartMiddleware<Key, T> {
  const accept: ValidatorSpec['accept'] = (data, req, _res, next, sent) => {
    replacePart(req, part, data, sent);
    next();
  };
  return createValidator(name, { target, options, part, accept }) as PartMiddleware<Key, T>;
}

/**
 * Replaces `req.body` with an instance of the class, or answers 422. A GET, HEAD or OPTIONS without a body passes.
 *
 * @example
 * app.post('/posts', validateBody(CreatePost), (req, res) => res.status(201).json(req.body));
 */
export function validateBody<T extends object>(
  target: Class<T>,
  options: Options = NO_OPTIONS,
): PartMiddleware<'body', T> {
  return validatePart('validateBody', 'body', target, options);
}

/**
 * Replaces `req.query` with an instance of the class, or answers 422.
 *
 * @example
 * app.get('/posts', validateQuery(ListPosts), (req, res) => res.json(posts.page(req.query.page)));
 */
export function validateQuery<T extends object>(
  target: Class<T>,
  options: Options = NO_OPTIONS,
): PartMiddleware<'query', T> {
  return validatePart('validateQuery', 'query', target, options);
}

/**
 * Replaces `req.params` with an instance of the class, or answers 422. Express resets them for each route, so put it on the route.
 *
 * @example
 * app.get('/posts/:id', validateParams(PostId), (req, res) => res.json(posts.find(req.params.id)));
 */
export function validateParams<T extends object>(
  target: Class<T>,
  options: Options = NO_OPTIONS,
): PartMiddleware<'params', T> {
  return validatePart('validateParams', 'params', target, options);
}

/**
 * A route handler that gets an instance of the class first. It reads the query on GET and HEAD, and else the body.
 *
 * @example
 * app.put('/posts/:id', handle(EditPost, async (post, req, res) => res.json(await posts.save(req.params.id, post))));
 */
export function handle<
  T extends object,
  Params = Record<string, string>,
  Req extends Request<Params> = Request<Params>,
  Res extends Response = Response,
>(
  target: Class<T>,
  handler: (data: T, req: Req & Request<Params>, res: Res, next: NextFunction) => unknown,
  options: Options = NO_OPTIONS,
): RequestHandler<Params> {
  if (typeof handler !== 'function')
    throw new DefinitionError('handle(Class, handler, options) needs a function as its second argument.');
  const accept: ValidatorSpec['accept'] = (data, req, res, next) =>
    handler(data as T, req as Req & Request<Params>, res as Res, next);
  return createValidator('handle', { target, options, accept }) as RequestHandler<Params>;
}
