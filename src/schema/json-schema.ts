import { DefinitionError } from '../errors/definition-error.js';
import type { JsonSchema } from '../kinds/kind.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { outputRootOf } from '../rule-set/output-root.js';
import { hasRule, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { Definitions } from './definitions.js';
import { InputSchemaWriter } from './input-schema.js';
import { OutputSchemaWriter } from './output-schema.js';

export interface JsonSchemaOptions extends Options {
  /** What a client may send, or what `returns` writes. Default: `'input'`. */
  readonly io?: 'input' | 'output';
  /** Named enums, interfaces and aliases stand once, and are referred to. */
  readonly refs?: boolean;
  /** Default: `'draft-2020-12'`. */
  readonly target?: keyof typeof DRAFTS;
}

const DRAFTS = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema', keyword: '$defs' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#', keyword: 'definitions' },
};

/** An object is the document itself, unless null may stand in its place. */
const ownShape = (node: RuleNode): Shape | undefined => (hasRule(node, 'nullable') ? undefined : node.shape);

const titleOf = (shape: Shape): JsonSchema | undefined => shape.model && { title: shape.target.name };

function inputSchema(type: TypeInput, options: Options, definitions: Definitions): JsonSchema {
  const node = ruleSetOf(type, options).root;
  const shape = ownShape(node);
  const writer = new InputSchemaWriter(definitions, shape);
  return shape ? { ...titleOf(shape), ...writer.shape(shape) } : writer.node(node);
}

function outputSchema(type: TypeInput, options: Options, definitions: Definitions): JsonSchema {
  const { node, enums } = outputRootOf(type, { route: options, app: NO_OPTIONS });
  const shape = ownShape(node);
  const writer = new OutputSchemaWriter(definitions, shape, enums);
  return shape ? { ...titleOf(shape), ...writer.shape(shape) } : writer.node(node);
}

/**
 * JSON Schema for a class or any field type. A rule that a schema cannot say is named in the field's description.
 *
 * @example
 * jsonSchemaOf(CreatePost, { naming: 'snake_case' })
 * jsonSchemaOf([PostView], { io: 'output' })
 */
export function jsonSchemaOf(type: TypeInput, options: JsonSchemaOptions = NO_OPTIONS): JsonSchema {
  const { io = 'input', target = 'draft-2020-12', refs, ...others } = options;
  if (io !== 'input' && io !== 'output') throw new DefinitionError(`The option io is 'input' or 'output', not ${io}.`);
  if (!Object.hasOwn(DRAFTS, target))
    throw new DefinitionError(`The option target is 'draft-2020-12' or 'draft-07', not ${target}.`);

  const { $schema, keyword } = DRAFTS[target];
  const definitions = new Definitions(target, refs);
  const schema = (io === 'input' ? inputSchema : outputSchema)(type, others, definitions);
  return {
    $schema,
    ...schema,
    ...(definitions.schemas.size > 0 && { [keyword]: Object.fromEntries(definitions.schemas) }),
  };
}
