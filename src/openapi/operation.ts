import { Setup, skips, sourceFor } from '../express/route-spec.js';
import type { ValidatedRoute } from '../express/route-table.js';
import { isDictionary, isShaped } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import type { InputSource, Options } from '../model/options.js';
import type { JsonSchema } from '../model/rule.js';
import { isDemanded, type RuleNode, type Shape, type ShapeField } from '../rule-set/rule-set.js';
import { isImpliedInText } from '../rule-set/text-presence.js';
import { isInBody, isRequired, type SchemaWriter } from './schema-writer.js';

const LOCATIONS: Readonly<Record<string, string>> = { params: 'path', query: 'query', headers: 'header' };

const errors = { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } };
const text = { type: 'string' };
const truncated = { type: 'boolean', description: 'There were more errors than are listed.' };

function refusalFor(format: Options['errorFormat']): JsonSchema {
  const description = 'The input is invalid.';
  if (typeof format === 'function') return { description };
  const isProblem = format === 'problem';
  const head = isProblem ? { type: text, title: text, status: { type: 'integer' }, detail: text } : { message: text };
  const schema = {
    type: 'object',
    properties: { ...head, errors, truncated },
    required: [...Object.keys(head), 'errors'],
  };
  return { description, content: { [isProblem ? 'application/problem+json' : 'application/json']: { schema } } };
}

function parameterFor(field: ShapeField, location: string, writer: SchemaWriter): JsonSchema {
  const { description, ...schema } = writer.field(field);
  const { kind } = field.node.type;
  const required = location === 'path' || (isRequired(field, schema) && !isImpliedInText(field.node));
  const style = location === 'query' &&
    (isShaped(kind) || isDictionary(kind)) && { style: 'deepObject', explode: true };
  return {
    name: field.inputName,
    in: location,
    required,
    ...(description !== undefined && { description }),
    ...style,
    schema,
  };
}

const isFile = ({ type, item }: RuleNode): boolean => type.kind === 'file' || item?.type.kind === 'file';

/** Only a multipart body can hold a file. */
function withoutFiles(root: Shape): Shape {
  return root.fields.some(({ node }) => isFile(node))
    ? { ...root, fields: root.fields.filter(({ node }) => !isFile(node)) }
    : root;
}

function bodyFor(
  bodies: readonly { root: Shape; nodes: readonly RuleNode[]; from: InputSource }[],
  writer: SchemaWriter,
): JsonSchema {
  const contentOf = (roots: readonly Shape[]): JsonSchema => {
    const references = roots.map((root) => writer.reference(root));
    return { schema: references.length > 1 ? { allOf: references } : references[0] };
  };
  const roots = bodies.map(({ root }) => root);
  const demanded = roots.flatMap(({ fields }) => fields.filter(isInBody)).filter(({ node }) => isDemanded(node));
  const takesFile = bodies.some(({ nodes }) => nodes.some(isFile));
  const plain = bodies.some(({ from }) => from === 'form') ? 'application/x-www-form-urlencoded' : 'application/json';
  return {
    required: demanded.length > 0,
    content: {
      ...(!demanded.some(({ node }) => isFile(node)) && { [plain]: contentOf(roots.map(withoutFiles)) }),
      ...(takesFile && { 'multipart/form-data': contentOf(roots) }),
    },
  };
}

/** Undefined where every validator lets this method pass. */
export function operationFor({ method, path, checks }: ValidatedRoute, writer: SchemaWriter): JsonSchema | undefined {
  const active = checks
    .map(({ spec, app }) => ({ spec, setup: new Setup(spec.target, { app, route: spec.options }) }))
    .filter(({ spec, setup }) => !skips(spec, setup.options, method, () => false))
    .map(({ spec, setup }) => ({
      ...setup.json.ruleSet,
      options: setup.options,
      from: sourceFor(spec, setup.options, method),
    }));
  if (active.length === 0) return undefined;

  const inPath = [...path.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name);
  const parameters = new Map<string, JsonSchema>(
    inPath.map((name) => [`path ${name}`, { name, in: 'path', required: true, schema: text }]),
  );
  for (const { root, from } of active) {
    for (const field of root.fields.filter(({ model }) => !model.computed)) {
      const location = LOCATIONS[field.model.source?.from ?? from];
      if (location === undefined || (location === 'path' && !inPath.includes(field.inputName))) continue;
      parameters.set(`${location} ${field.inputName}`, parameterFor(field, location, writer));
    }
  }
  const bodies = active.filter(({ from, root }) => LOCATIONS[from] === undefined && root.fields.some(isInBody));
  const isGuarded = active.some(({ root }) => hooksOf(root.target).authorize);

  return {
    ...(parameters.size > 0 && { parameters: [...parameters.values()] }),
    ...(bodies.length > 0 && { requestBody: bodyFor(bodies, writer) }),
    responses: {
      '2XX': { description: 'The input is valid, and the handler has answered.' },
      ...(isGuarded && { 403: { description: 'The request is not authorised.' } }),
      422: refusalFor(active.at(-1)?.options.errorFormat),
    },
  };
}
