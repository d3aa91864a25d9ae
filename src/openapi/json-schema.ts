import type { Class } from '../model/field-type.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import type { JsonSchema } from '../model/rule.js';
import type { Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { SchemaWriter } from './schema-writer.js';

export function standaloneSchema(root: Shape): JsonSchema {
  const writer = new SchemaWriter('#/$defs/', undefined, root);
  const schema = writer.shape(root);
  const definitions = writer.definitions.size > 0 && { $defs: Object.fromEntries(writer.definitions) };
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: root.target.name,
    ...schema,
    ...definitions,
  };
}

/**
 * JSON Schema 2020-12 for a class's input. A rule that a schema cannot say is named in the field's description.
 *
 * @example
 * jsonSchemaOf(CreatePost, { naming: 'snake_case' })
 */
export function jsonSchemaOf(target: Class, options: Options = NO_OPTIONS): JsonSchema {
  return standaloneSchema(ruleSetOf(target, options).root);
}
