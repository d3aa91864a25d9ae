import type { Result } from '../engine/execute.js';
import type { Class } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import { parse } from './safe-parse.js';

type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

/** Version 1 of the Standard Schema interface. */
export interface StandardSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

function toStandard<T>(result: Result<T>): StandardResult<T> {
  if (result.success) return { value: result.data };
  const keysOf = (path: string): (string | number)[] =>
    path === '' ? [] : path.split('.').map((key) => (/^(?:0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key));
  return { issues: result.error.issues.map(({ message, path }) => ({ message, path: keysOf(path) })) };
}

/**
 * A class for libraries that take a Standard Schema, such as Hono and tRPC. It is async only where a rule is.
 *
 * @example
 * app.get('/posts', sValidator('query', standardSchema(ListPosts, { from: 'query' })), handler);
 */
export function standardSchema<T extends object>(target: Class<T>, options?: Options): StandardSchema<T> {
  const validate = (value: unknown): StandardResult<T> | Promise<StandardResult<T>> => {
    const result = parse(target, value, options);
    return result instanceof Promise ? result.then(toStandard) : toStandard(result);
  };
  return { '~standard': { version: 1, vendor: 'typed-requests', validate } };
}
