import type { JsonSchema } from '../kinds/kind.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import type { Definitions } from '../schema/definitions.js';

/** How much structure a value has on the wire, which decides how a client must spell it as text. */
export type Structure = 'scalar' | 'list' | 'nested list' | 'object' | 'dictionary';

/** Each schema that a value may have, with references followed. A cast's own schema counts like any other. */
function alternatives(schema: JsonSchema, definitions: Definitions): JsonSchema[] {
  const resolved = definitions.resolve(schema);
  const members = (resolved.anyOf ?? resolved.oneOf) as JsonSchema[] | undefined;
  return members && !resolved.type ? members.flatMap((member) => alternatives(member, definitions)) : [resolved];
}

const ofType = (schemas: readonly JsonSchema[], name: string): JsonSchema[] =>
  schemas.filter(({ type }) => [type].flat().includes(name));

export function structureOf(schema: JsonSchema, definitions: Definitions): Structure {
  const all = alternatives(schema, definitions);
  const objects = ofType(all, 'object');
  if (objects.length > 0) return objects.some((each) => each.additionalProperties) ? 'dictionary' : 'object';
  const lists = ofType(all, 'array');
  if (lists.length === 0) return 'scalar';
  const items = lists.flatMap(({ items, prefixItems }) => [items, prefixItems].flat().filter(Boolean) as JsonSchema[]);
  const inner = items.flatMap((item) => alternatives(item, definitions));
  return ['array', 'object'].some((type) => ofType(inner, type).length > 0) ? 'nested list' : 'list';
}

export const separatorOf = ({ model }: ShapeField): string | undefined => model.separator ?? model.cast?.separator;

export const BRACKETS: JsonSchema = { style: 'deepObject', explode: true };

const DELIMITED: Readonly<Record<string, string>> = { ',': 'form', '|': 'pipeDelimited', ' ': 'spaceDelimited' };

/** A list with a separator that OpenAPI has no name for also takes a repeated key. */
export function listStyle(separator: string | undefined): JsonSchema {
  const style = separator === undefined ? undefined : DELIMITED[separator];
  return style ? { style, explode: false } : { style: 'form', explode: true };
}
