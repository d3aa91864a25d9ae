import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import type { Class } from '../model/field-type.js';
import { NO_OPTIONS } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { isConstructor } from '../values/objects.js';
import type { Checked, Responses, Returned } from './handler-types.js';
import type { Part } from './request/request-state.js';
import { refuseRequest } from './routes/check-call.js';
import { type RouteOptions, splitOptions, type ValidateOptions } from './routes/route-options.js';
import { requireTarget, type ValidatorSpec } from './routes/route-spec.js';
import { createValidator } from './validator.js';

// Below, `T` is for callers who write the class as a type argument. Otherwise `Type` is inferred, and `T` is idle.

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
  target: TypeInput,
  options: ValidateOptions,
): PartMiddleware<Key, T> {
  refuseRequest(name, '(Class)', options);
  const accept: ValidatorSpec['accept'] = (_data, _req, _res, next) => next();
  return createValidator(name, {
    ...splitOptions(name, options, part),
    target: requireTarget(name, target),
    part,
    accept,
  }) as PartMiddleware<Key, T>;
}

/**
 * Replaces `req.body` with an instance of the class, or a value of any field type, or answers 422. A GET, HEAD or OPTIONS without a body passes.
 *
 * @example
 * app.post('/posts', validateBody(CreatePost), (req, res) => res.status(201).json(req.body));
 */
export function validateBody<T extends object = object, const Type extends TypeInput = Class<T>>(
  target: Type,
  options: ValidateOptions = NO_OPTIONS,
): PartMiddleware<'body', Checked<Type>> {
  return validatePart('validateBody', 'body', target, options);
}

/**
 * Replaces `req.query` with an instance of the class, or answers 422.
 *
 * @example
 * app.get('/posts', validateQuery(ListPosts), (req, res) => res.json(posts.page(req.query.page)));
 */
export function validateQuery<T extends object = object, const Type extends TypeInput = Class<T>>(
  target: Type,
  options: ValidateOptions = NO_OPTIONS,
): PartMiddleware<'query', Checked<Type>> {
  return validatePart('validateQuery', 'query', target, options);
}

/**
 * Replaces `req.params` with an instance of the class, or answers 422. Express resets them for each route, so put it on the route.
 *
 * @example
 * app.get('/posts/:id', validateParams(PostId), (req, res) => res.json(posts.find(req.params.id)));
 */
export function validateParams<T extends object = object, const Type extends TypeInput = Class<T>>(
  target: Type,
  options: ValidateOptions = NO_OPTIONS,
): PartMiddleware<'params', Checked<Type>> {
  return validatePart('validateParams', 'params', target, options);
}

// biome-ignore lint/suspicious/noExplicitAny: a default cannot name the later type parameters that it must fit
type Unchecked = any;

type AnyFunction = (...args: unknown[]) => unknown;

const isHandler = (value: unknown): value is AnyFunction => typeof value === 'function' && !isConstructor(value);

/**
 * A route handler that takes no input. With `returns`, what it returns is the answer.
 *
 * @example
 * app.get('/authors', handle(() => authors.find(), { returns: [AuthorView] }));
 */
export function handle<
  Params = Record<string, string>,
  Req extends Request<Params> = Request<Params>,
  Res extends Response = Response,
  const Returns extends TypeInput | undefined = undefined,
  const Result extends Returned<Returns, Status, Others> = Unchecked,
  const Status extends number = number,
  const Others extends Responses | undefined = Responses | undefined,
>(
  handler: (req: Req & Request<Params>, res: Res, next: NextFunction) => Result | PromiseLike<Result>,
  options?: RouteOptions<Returns, Status, Others>,
): RequestHandler<Params>;
/**
 * A route handler that gets an instance of the class first, or a value of any field type. It reads the query on GET
 * and HEAD, and else the body. With `returns`, what it returns is the answer.
 *
 * @example
 * app.post('/posts', handle(CreatePost, (post) => posts.save(post), { returns: PostView, status: 201 }));
 */
export function handle<
  T extends object = object,
  Params = Record<string, string>,
  Req extends Request<Params> = Request<Params>,
  Res extends Response = Response,
  const Returns extends TypeInput | undefined = undefined,
  const Result extends Returned<Returns, Status, Others> = Unchecked,
  const Type extends TypeInput = Class<T>,
  const Status extends number = number,
  const Others extends Responses | undefined = Responses | undefined,
>(
  target: Type,
  handler: (
    data: Checked<Type>,
    req: Req & Request<Params>,
    res: Res,
    next: NextFunction,
  ) => Result | PromiseLike<Result>,
  options?: RouteOptions<Returns, Status, Others>,
): RequestHandler<Params>;
export function handle(first: unknown, second?: unknown, third?: RouteOptions): RequestHandler {
  refuseRequest('handle', '(Class, handler)', second);
  if (typeof second === 'function') {
    return createValidator('handle', {
      ...splitOptions('handle', third ?? NO_OPTIONS, 'any'),
      target: requireTarget('handle', first),
      accept: second as AnyFunction,
      handler: { run: second as AnyFunction, position: 2 },
    });
  }
  if (!isHandler(first) || third !== undefined)
    throw new DefinitionError('handle(Class, handler, options) needs a function as its second argument.');
  return createValidator('handle', {
    ...splitOptions('handle', (second ?? NO_OPTIONS) as RouteOptions, 'nothing'),
    accept: (_data, req, res, next) => first(req, res, next),
    handler: { run: first, position: 1 },
  });
}
