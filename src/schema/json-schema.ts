import { DefinitionError } from '../errors/definition-error.js';
import type { JsonSchema } from '../kinds/kind.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { outputRootOf } from '../rule-set/output-root.js';
import { hasRule, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { Definitions } from './definitions.js';
import { InputSchemaWriter } from './input-schema.js';
import { forOpenApi30 } from './openapi-3-0.js';
import { OutputSchemaWriter } from './output-schema.js';

export interface JsonSchemaOptions extends Options {
  /** What a client may send, or what `returns` writes. Default: `'input'`. */
  readonly io?: 'input' | 'output';
  /** Named enums, interfaces and aliases stand once, and are referred to. */
  readonly refs?: boolean;
  /** Default: `'draft-2020-12'`. */
  readonly target?: keyof typeof DRAFTS | 'openapi-3.0';
}

const DRAFTS = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema', keyword: '$defs' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#', keyword: 'definitions' },
};

/** An object is the document itself, unless null may stand in its place. */
const ownShape = (node: RuleNode): Shape | undefined => (hasRule(node, 'nullable') ? undefined : node.shape);

const titleOf = (shape: Shape): JsonSchema | undefined => shape.model && { title: shape.target.name };

/** In a document of its own, the outermost object refers to itself as `#`. */
function rootSchema(
  type: TypeInput,
  io: string,
  options: Options,
  definitions: Definitions,
  isAlone: boolean,
): JsonSchema {
  const { node, enums } =
    io === 'input'
      ? { node: ruleSetOf(type, options).root, enums: undefined }
      : outputRootOf(type, { route: options, app: NO_OPTIONS });
  const shape = ownShape(node);
  const root = isAlone ? shape : undefined;
  const writer =
    io === 'input' ? new InputSchemaWriter(definitions, root) : new OutputSchemaWriter(definitions, root, enums);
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
  const draft = target === 'openapi-3.0' ? 'draft-07' : target;
  if (!Object.hasOwn(DRAFTS, draft))
    throw new DefinitionError(`The option target is 'draft-2020-12' or 'draft-07', or 'openapi-3.0', not ${target}.`);
  const { $schema, keyword } = DRAFTS[draft];
  const definitions = new Definitions(draft, refs);
  const schema = {
    ...rootSchema(type, io, others, definitions, draft === target),
    ...(definitions.schemas.size > 0 && { [keyword]: Object.fromEntries(definitions.schemas) }),
  };
  return draft === target ? { $schema, ...schema } : forOpenApi30(schema);
}
