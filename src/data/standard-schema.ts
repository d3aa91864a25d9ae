import type { Result } from '../engine/execute.js';
import { keysOfIssue } from '../errors/validation-error.js';
import type { Class } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import type { Infer, TypeInput } from '../model/t.js';
import { type JsonSchemaOptions, jsonSchemaOf } from '../schema/json-schema.js';
import { parse } from './safe-parse.js';

type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

type SchemaMaker = (options: { readonly target: string }) => Record<string, unknown>;

/** Version 1 of the Standard Schema interface, with that of Standard JSON Schema. */
export interface StandardSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly jsonSchema: { readonly input: SchemaMaker; readonly output: SchemaMaker };
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

function toStandard<T>(result: Result<T>): StandardResult<T> {
  if (result.success) return { value: result.data };
  return { issues: result.error.issues.map((issue) => ({ message: issue.message, path: keysOfIssue(issue) })) };
}

/**
 * A class or any field type, for libraries that take a Standard Schema, such as Hono and tRPC. It is async only where a rule is.
 *
 * @example
 * app.get('/posts', sValidator('query', standardSchema(ListPosts, { from: 'query' })), handler);
 */
export function standardSchema<T extends object>(target: Class<T>, options?: Options): StandardSchema<T>;
export function standardSchema<const T extends TypeInput>(type: T, options?: Options): StandardSchema<Infer<T>>;
export function standardSchema(type: TypeInput, options?: Options): StandardSchema<unknown> {
  const validate = (value: unknown): StandardResult<unknown> | Promise<StandardResult<unknown>> => {
    const result = parse(type, value, options);
    return result instanceof Promise ? result.then(toStandard) : toStandard(result);
  };
  const schemaMaker =
    (io: 'input' | 'output'): SchemaMaker =>
    (wanted) =>
      jsonSchemaOf(type, { ...options, io, target: wanted?.target as JsonSchemaOptions['target'] });
  const jsonSchema = { input: schemaMaker('input'), output: schemaMaker('output') };
  return { '~standard': { version: 1, vendor: 'typed-requests', validate, jsonSchema } };
}
