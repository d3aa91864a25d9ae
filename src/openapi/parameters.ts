import type { JsonSchema } from '../kinds/kind.js';
import { isDictionary } from '../model/field-type.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { isImpliedInText } from '../rule-set/text-presence.js';
import { type InputSchemaWriter, isRequired } from '../schema/input-schema.js';
import { definedOnly } from '../values/objects.js';
import { type Input, topFields } from './checks.js';
import { BRACKETS, listStyle, separatorOf, structureOf } from './text-style.js';

export const LOCATIONS: Readonly<Record<string, string>> = {
  params: 'path',
  query: 'query',
  headers: 'header',
  cookies: 'cookie',
};

/** How a client spells the value. Where no style of OpenAPI's would be read as it was meant, that is JSON text. */
function spelling(field: ShapeField, location: string, schema: JsonSchema, writer: InputSchemaWriter): JsonSchema {
  const structure = structureOf(schema, writer.definitions);
  const separator = separatorOf(field);
  const asJson = { content: { 'application/json': { schema } } };
  if (structure === 'scalar') return { schema };
  if (location !== 'query')
    return structure === 'list' && (location === 'header' || separator === ',') ? { schema } : asJson;
  if (structure === 'list') return { ...(separator !== undefined && listStyle(separator)), schema };
  return structure === 'nested list' ? asJson : { ...BRACKETS, schema };
}

/** A cast that splits text also takes that text. In a parameter, it is only the list's spelling. */
function schemaOf(field: ShapeField, writer: InputSchemaWriter): JsonSchema {
  const schema = writer.field(field);
  const { anyOf, ...annotations } = schema;
  const [first] = (anyOf ?? []) as JsonSchema[];
  return field.model.cast?.separator !== undefined && first?.type === 'array' ? { ...first, ...annotations } : schema;
}

/** `fields` has one field, or in a union the field of that name from each member that has it. */
function parameterFor(
  fields: readonly ShapeField[],
  location: string,
  isInEveryMember: boolean,
  writer: InputSchemaWriter,
): JsonSchema {
  const [field] = fields as [ShapeField];
  const schemas = fields.map((each) => schemaOf(each, writer));
  const distinct = [...new Map(schemas.map((each) => [JSON.stringify(each), each])).values()];
  const { description, ...schema } = distinct.length > 1 ? { anyOf: distinct } : (distinct[0] as JsonSchema);
  const isNeeded = fields.every(
    (each, index) => isRequired(each, schemas[index] as JsonSchema) && !isImpliedInText(each.node),
  );
  return {
    name: field.inputName,
    in: location,
    required: location === 'path' || (isInEveryMember && isNeeded),
    ...definedOnly({ description, deprecated: schema.deprecated }),
    ...spelling(field, location, schema, writer),
  };
}

export const parameterKey = ({ name, in: location }: JsonSchema): string =>
  `${location} ${location === 'header' ? String(name).toLowerCase() : name}`;

function parametersOf({ root, from }: Input, writer: InputSchemaWriter): JsonSchema[] {
  // OpenAPI's way to say that every key is free: an object whose keys are spread out, so that its name is not sent.
  if (from === 'query' && isDictionary(root.type.kind))
    return [{ name: 'query', in: 'query', style: 'form', explode: true, schema: writer.node(root) }];

  const groups = new Map<string, { location: string; fields: ShapeField[] }>();
  for (const field of topFields(root)) {
    const location = LOCATIONS[field.model.source?.from ?? from];
    const key = parameterKey({ name: field.inputName, in: location });
    if (location) groups.set(key, { location, fields: [...(groups.get(key)?.fields ?? []), field] });
  }
  return [...groups.values()].map(({ location, fields }) =>
    parameterFor(fields, location, fields.length >= (root.members?.length ?? 1), writer),
  );
}

export const namesInPath = (path: string): string[] => [...path.matchAll(/\{([^}]+)\}/g)].map(([, name = '']) => name);

/** `published` is the same path as each input's, perhaps with another route's names for its parameters. */
export function parametersFor(inputs: readonly Input[], published: string, writer: InputSchemaWriter): JsonSchema[] {
  const publishedNames = namesInPath(published);
  const plain = publishedNames.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } }));
  const declared = inputs
    .flatMap((input) =>
      parametersOf(input, writer).map((each) =>
        each.in === 'path'
          ? { ...each, name: publishedNames[namesInPath(input.path).indexOf(String(each.name))] }
          : each,
      ),
    )
    .filter(({ name }) => name !== undefined);
  return [...new Map([...plain, ...declared].map((each) => [parameterKey(each), each])).values()];
}
