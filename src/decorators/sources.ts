import type { Request } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import type { Loading } from '../model/declarations.js';
import { ANY, BOOLEAN } from '../model/option-types.js';
import { evenUncalled, type FieldDecorator, traitDecorator } from '../model/record.js';
import { type Infer, type TypeInput, toFieldType } from '../model/t.js';
import { withKnownOptions } from './known-options.js';

/** Fills the field from a route parameter, by default the one of the field's name. The body can never supply it. */
export const FromParam = evenUncalled((name?: string) => traitDecorator({ source: { from: 'params', name } }));

/** Fills the field from the query string. The body can never supply it. */
export const FromQuery = evenUncalled((name?: string) => traitDecorator({ source: { from: 'query', name } }));

/** Fills the field from a header; `apiKey` reads `api-key` by default. The body can never supply it. */
export const FromHeader = evenUncalled((name?: string) =>
  traitDecorator({ source: { from: 'headers', name: name?.toLowerCase() } }),
);

/**
 * Fills the field from anything on the request, awaited and then checked as input is. The body can never supply it.
 *
 * @example
 * FromRequest((req) => req.user.id)
 */
export function FromRequest<Req extends Request = Request>(read: (req: Req) => unknown): FieldDecorator {
  return traitDecorator({ source: { from: 'request', read: read as (req: Request) => unknown } });
}

/** Fills the field from a cookie, with or without cookie-parser. With `signed`, only one that it has verified counts. */
export const FromCookie = evenUncalled((name?: string, options?: { readonly signed?: boolean }) =>
  withKnownOptions(traitDecorator({ source: { from: 'cookies', name, signed: Boolean(options?.signed) } }), options, {
    signed: BOOLEAN,
  }),
);

/** A decorator for a property that holds one of the app's own objects. */
export interface HandOverDecorator extends FieldDecorator {
  /** The transform knows by this that the property's type is not to be read. Never set. */
  readonly '~handsOver'?: never;
}

function requireFunction(caller: string, given: unknown): void {
  if (typeof given !== 'function') throw new DefinitionError(`${caller} must be a function.`);
}

/**
 * Fills the field with the server's own value, awaited and unchecked. Where there is none, a required field is answered
 * with the status `missing`.
 *
 * @example
 * FromServer((req) => req.user, { missing: 401 })
 */
export function FromServer<Req extends Request = Request>(
  read: (req: Req) => unknown,
  options?: { readonly missing?: number },
): HandOverDecorator {
  requireFunction("@FromServer's first argument", read);
  const missing = options?.missing;
  if (missing !== undefined && !(Number.isInteger(missing) && missing >= 400 && missing < 600))
    throw new DefinitionError('@FromServer: The option missing must be a status from 400 to 599.');
  const source = { from: 'server', read: read as (req: Request) => unknown, missing } as const;
  return withKnownOptions(traitDecorator({ source }), options, { missing: ANY });
}

/**
 * The client sends a key, and the handler gets the record that `find` gives for it.
 *
 * @example
 * Load(t.int, (id) => posts.find(id), { allow: (post, req) => post.authorId === req.user.id })
 */
export function Load<const Key extends TypeInput, Found, Req extends Request = Request>(
  key: Key,
  find: (key: Infer<Key>, req: Req) => Found,
  options?: {
    readonly allow?: (record: NonNullable<Awaited<Found>>, req: Req) => unknown;
    /** The client sends a list of keys. */
    readonly each?: boolean;
  },
): HandOverDecorator;
export function Load(key: TypeInput, find: Loading['find'], options?: Partial<Loading>): HandOverDecorator {
  requireFunction("@Load's second argument", find);
  // A permission that is misspelt or not yet defined must not let everyone in.
  const stray = Object.keys(options ?? {}).find((name) => name !== 'allow' && name !== 'each');
  if (stray !== undefined) throw new DefinitionError(`@Load has no option "${stray}". It takes allow and each.`);
  if (options && 'allow' in options) requireFunction("@Load's option allow", options.allow);
  const load = { key: toFieldType(key), find, allow: options?.allow, each: Boolean(options?.each) };
  return traitDecorator({ load });
}
