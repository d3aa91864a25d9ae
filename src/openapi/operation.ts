import type { JsonSchema } from '../kinds/kind.js';
import type { InputSchemaWriter } from '../schema/input-schema.js';
import { definedOnly, getOwn, isPlainObject, setOwn } from '../values/objects.js';
import { type Check, type Input, missingStatuses } from './checks.js';
import { isSchemaDocument } from './embedded-schemas.js';
import { parameterKey, parametersFor } from './parameters.js';
import { requestBodyFor } from './request-body.js';

/** The header as it is, so that the handler gets what the client typed, with its "Bearer" or "Basic". */
export const AUTHORIZATION_SCHEME = { type: 'apiKey', in: 'header', name: 'Authorization' };

/** A route that can answer 401 for a server's value takes any of the app's schemes. `{}` says that it also works without. */
function signIn(inputs: readonly Input[], schemes: readonly string[]): JsonSchema[] | undefined {
  const asks = (orOptional: boolean): boolean =>
    inputs.some((input) => missingStatuses(input, orOptional).includes(401));
  if (schemes.length === 0 || !asks(true)) return undefined;
  return [...schemes.map((name) => ({ [name]: [] })), ...(asks(false) ? [] : [{}])];
}

/** What an operation takes: its parameters, its body and its security. */
export function requestFor(
  checks: readonly Check[],
  published: string,
  writer: InputSchemaWriter,
  schemes: readonly string[],
): JsonSchema {
  const inputs = checks.flatMap(({ input }) => input ?? []);
  const all = parametersFor(inputs, published, writer);
  // OpenAPI has clients ignore a parameter of this name.
  const authorization = all.find((each) => parameterKey(each) === 'header authorization');
  const parameters = all.filter((each) => each !== authorization);
  return definedOnly({
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: requestBodyFor(inputs, writer),
    security:
      signIn(inputs, schemes) ?? (authorization && [{ authorization: [] }, ...(authorization.required ? [] : [{}])]),
  });
}

function merge(base: unknown, added: unknown): unknown {
  // A reference or a whole schema stands alone. Mixed with another schema's keywords, it would describe neither.
  if (!isPlainObject(base) || !isPlainObject(added) || '$ref' in added || isSchemaDocument(added)) return added;
  const merged = { ...base };
  for (const [key, value] of Object.entries(definedOnly(added))) setOwn(merged, key, merge(getOwn(base, key), value));
  return merged;
}

/** A route's `openapi` option. Objects are merged key by key, and parameters by name. Anything else is replaced. */
export function withAdditions(operation: JsonSchema, additions: JsonSchema): JsonSchema {
  const merged = merge(operation, additions) as JsonSchema;
  if (!Array.isArray(operation.parameters) || !Array.isArray(additions.parameters)) return merged;
  const parameters = new Map<unknown, unknown>();
  for (const each of [...operation.parameters, ...additions.parameters]) {
    const key = each.$ref ?? parameterKey(each);
    parameters.set(key, merge(parameters.get(key), each));
  }
  return { ...merged, parameters: [...parameters.values()] };
}
