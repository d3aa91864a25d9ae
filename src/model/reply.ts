import { isPlainObject } from '../values/objects.js';

// Another copy of the package may have made the reply.
const BRAND: unique symbol = Symbol.for('typed-requests.reply');

type ReplyHeaders = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** An answer that a handler returns or throws. Make one with `reply`. */
export interface Reply<Status extends number = number, Body = unknown> {
  /** The type says which body goes with which status, for the check of a handler's result. */
  readonly [BRAND]: { readonly [Key in Status as number extends Key ? never : Key]: [Body] };
  readonly status: Status;
  readonly body: Body;
  readonly headers: ReplyHeaders;
}

/** Any value but a reply or a promise, which might hold one. */
export type NoReply =
  | string
  | number
  | boolean
  | bigint
  | symbol
  | null
  | undefined
  | (object & { readonly [BRAND]?: never; readonly then?: never });

/** A reply of any status, whose body is a `Body` if the status is this one. */
export type ReplyWhere<Status extends number, Body> = Reply & {
  readonly [BRAND]: object & { readonly [Key in Status]?: [Body] };
};

export const isReply = (value: unknown): value is Reply =>
  typeof value === 'object' && value !== null && (value as Partial<Reply>)[BRAND] !== undefined;

/** A hook that returns a reply means to stop the request, as one that throws it does. */
export function unlessReply<T>(result: T): T {
  if (isReply(result)) throw result;
  return result;
}

function problemWith(status: number, body: unknown, headers: unknown): string | undefined {
  if (!Number.isInteger(status) || status < 200 || status > 599)
    return 'The status must be a whole number from 200 to 599.';
  if (body !== undefined && [204, 205, 304].includes(status)) return `An answer with status ${status} has no body.`;
  return isPlainObject(headers) ? undefined : 'The headers must be a plain object.';
}

/**
 * An answer, to return or to throw from a handler or a hook. The body is sent as JSON: through the type that
 * `returns` or `responses` has for the status, and else without the fields that its classes hide.
 *
 * @example
 * app.get('/posts/:id', handle((req) => posts.find(req.params.id) ?? reply(404), { returns: PostView }));
 */
export function reply<const Status extends number, const Body = undefined>(
  status: Status,
  body?: Body,
  headers: ReplyHeaders = {},
): Reply<Status, Body> {
  const problem = problemWith(status, body, headers);
  if (problem) throw new TypeError(`reply(status, body, headers): ${problem}`);
  return { [BRAND]: true as never, status, body: body as Body, headers };
}
