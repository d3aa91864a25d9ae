import type { JsonSchema } from '../kinds/kind.js';
import type { Definitions } from '../schema/definitions.js';
import { isPlainObject, mapValues } from '../values/objects.js';

const LOCAL = /^#(?!\/(?:components|paths)\/)(?:\/(?:\$defs|definitions)\/([^/]+))?(\/.*)?$/;

/** A whole JSON Schema document, as `jsonSchemaOf` gives one. With an `$id`, its references hold where it stands. */
export const isSchemaDocument = (value: unknown): value is JsonSchema =>
  isPlainObject(value) && (typeof value.$schema === 'string' || isPlainObject(value.$defs)) && !('$id' in value);

function mapTree(value: unknown, change: (object: JsonSchema) => JsonSchema): unknown {
  if (Array.isArray(value)) return value.map((item) => mapTree(item, change));
  return isPlainObject(value) ? change(mapValues(value, (inner) => mapTree(inner, change))) : value;
}

function hoist(document: JsonSchema, definitions: Definitions): JsonSchema {
  const { $schema, $defs, definitions: older, ...root } = document;
  const parts = { ...(older as JsonSchema), ...($defs as JsonSchema) };
  const text = JSON.stringify(document);
  const used = new Map<string | undefined, string>();
  const repoint = (object: JsonSchema): JsonSchema => {
    const [isLocal, part, rest = ''] = LOCAL.exec(typeof object.$ref === 'string' ? object.$ref : '') ?? [];
    if (!isLocal || (part !== undefined && !Object.hasOwn(parts, part))) return object;
    const name = definitions.nameFor(`${part} ${text}`, part ?? String(root.title ?? ''), '');
    used.set(part, name);
    return { ...object, $ref: definitions.referenceTo(name).$ref + rest };
  };
  const inline = mapTree(root, repoint) as JsonSchema;
  for (const [part, name] of used)
    definitions.schemas.set(name, part === undefined ? inline : (mapTree(parts[part], repoint) as JsonSchema));
  const own = used.get(undefined);
  return own === undefined ? (used.size > 0 ? inline : document) : definitions.referenceTo(own);
}

/** Inside the OpenAPI document, `#` is that document. So what an embedded schema refers to becomes a component. */
export const withoutEmbedded = <T>(value: T, definitions: Definitions): T =>
  mapTree(value, (object) => (isSchemaDocument(object) ? hoist(object, definitions) : object)) as T;
