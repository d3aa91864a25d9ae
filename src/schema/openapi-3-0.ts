import type { JsonSchema } from '../kinds/kind.js';
import { isPlainObject, mapValues } from '../values/objects.js';

const NULL: JsonSchema = { nullable: true, enum: [null] };

function withoutNullType({ type, ...schema }: JsonSchema): JsonSchema {
  if (type === 'null') return { ...schema, ...NULL, type: 'string' };
  return Array.isArray(type) ? { ...schema, type: type[0], nullable: true } : { ...schema, ...(type ? { type } : {}) };
}

/** Draft 7 in the older dialect of OpenAPI 3.0. What that cannot say, such as a tuple's order, is left to the server. */
export function forOpenApi30(draft: JsonSchema): JsonSchema {
  const { const: only, examples, exclusiveMinimum, exclusiveMaximum, items, additionalItems, ...rest } = draft;
  const { propertyNames, contains, contentMediaType, contentSchema, ...schema } = withoutNullType(rest);
  const inner = (value: unknown): unknown => (isPlainObject(value) ? forOpenApi30(value) : value);
  for (const key of ['not', 'additionalProperties']) if (key in schema) schema[key] = inner(schema[key]);
  for (const key of ['anyOf', 'allOf', 'oneOf']) if (key in schema) schema[key] = (schema[key] as unknown[]).map(inner);
  for (const key of ['properties', 'definitions'])
    if (key in schema) schema[key] = mapValues(schema[key] as JsonSchema, inner);
  const item = Array.isArray(items) ? { anyOf: [...items, ...(additionalItems ? [additionalItems] : [])] } : items;
  const { $ref, ...beside } = schema;
  return {
    ...($ref && Object.keys(beside).length > 0 ? { allOf: [{ $ref }], ...beside } : schema),
    ...(schema.type === 'array' && { items: inner(item || {}) }),
    ...(only !== undefined && { enum: [only] }),
    ...(Array.isArray(examples) && { example: examples[0] }),
    ...(exclusiveMinimum !== undefined && { minimum: exclusiveMinimum, exclusiveMinimum: true }),
    ...(exclusiveMaximum !== undefined && { maximum: exclusiveMaximum, exclusiveMaximum: true }),
  };
}
