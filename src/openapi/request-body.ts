import type { Parser } from '../express/routes/layers.js';
import type { JsonSchema } from '../kinds/kind.js';
import { isDemanded, isInBody, type RuleNode, type ShapeField } from '../rule-set/rule-set.js';
import type { InputSchemaWriter } from '../schema/input-schema.js';
import { type Input, topFields } from './checks.js';
import { LOCATIONS } from './parameters.js';
import { BRACKETS, listStyle, separatorOf, structureOf } from './text-style.js';

const JSON_TYPE = 'application/json';
const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

const isFile = ({ type, item }: RuleNode): boolean => type.kind === 'file' || item?.type.kind === 'file';

/** Only a multipart body can hold a file. */
function withoutFiles(root: RuleNode): RuleNode {
  const { shape } = root;
  if (!shape?.fields.some(({ node }) => isFile(node))) return root;
  return { ...root, shape: { ...shape, fields: shape.fields.filter(({ node }) => !isFile(node)) } };
}

/** Without an encoding, Swagger UI joins a list with commas, and the handler would get them as one item. */
function encodingOf(field: ShapeField, mediaType: string, writer: InputSchemaWriter): JsonSchema | undefined {
  if (isFile(field.node)) return undefined;
  const schema = writer.node(field.node);
  const structure = structureOf(schema, writer.definitions);
  // A part is not percent-encoded, but Swagger UI would join its items with `%20`.
  const separator = mediaType === MULTIPART && separatorOf(field) === ' ' ? undefined : separatorOf(field);
  if (structure === 'list') return listStyle(separator);
  if (structure === 'object') return BRACKETS;
  // Form parsers lose numeric keys in brackets, so the rest is JSON text. That is a part's default, and with a
  // `contentType` Swagger UI would send the part as a file.
  const isJson = structure !== 'scalar' || schema.contentMediaType === JSON_TYPE;
  return isJson && mediaType === URL_ENCODED ? { contentType: JSON_TYPE } : undefined;
}

function contentOf(roots: readonly RuleNode[], mediaType: string, writer: InputSchemaWriter): JsonSchema {
  const schemas = roots.map((root) => writer.node(root));
  const fields = mediaType === JSON_TYPE ? [] : roots.flatMap(topFields).filter(isInBody);
  const encodings = fields
    .map((field) => [field.inputName, encodingOf(field, mediaType, writer)])
    .filter(([, encoding]) => encoding);
  return {
    schema: schemas.length > 1 ? { allOf: schemas } : schemas[0],
    ...(encodings.length > 0 && { encoding: Object.fromEntries(encodings) }),
  };
}

const readsBody = ({ from, root }: Input): boolean => !LOCATIONS[from] && (root.shape?.fields.some(isInBody) ?? true);

export function requestBodyFor(inputs: readonly Input[], writer: InputSchemaWriter): JsonSchema | undefined {
  const bodies = inputs.filter(readsBody);
  if (bodies.length === 0) return undefined;

  const roots = bodies.map(({ root }) => root);
  const demanded = roots
    .flatMap(({ shape }) => shape?.fields.filter(isInBody) ?? [])
    .filter(({ node }) => isDemanded(node));
  const takesFile = bodies.some(({ nodes }) => nodes.some(isFile));
  const plain = bodies.some(({ from }) => from === 'form') ? URL_ENCODED : JSON_TYPE;
  // Only fields can be sent as a form.
  const isParsed = (parser: Parser): boolean =>
    bodies.every(({ parsers, root }) => parsers.includes(parser) && topFields(root).length > 0);
  const textTypes = demanded.some(({ node }) => isFile(node))
    ? []
    : [plain, ...(isParsed('urlencodedParser') ? [URL_ENCODED] : [])];
  return {
    required: demanded.length > 0 || roots.some(({ shape, optional }) => !shape && !optional),
    content: {
      ...Object.fromEntries(textTypes.map((type) => [type, contentOf(roots.map(withoutFiles), type, writer)])),
      ...((takesFile || isParsed('multerMiddleware')) && { [MULTIPART]: contentOf(roots, MULTIPART, writer) }),
    },
  };
}
