import { pathRecordFields } from '../express/path-records.js';
import { STATUS_TITLES } from '../express/response/status-titles.js';
import type { JsonSchema } from '../kinds/kind.js';
import { isFromServer } from '../model/handed-over.js';
import { hooksOf } from '../model/hooks.js';
import type { TypeInput } from '../model/t.js';
import { outputRootOf } from '../rule-set/output-root.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import type { OutputSchemaWriter } from '../schema/output-schema.js';
import { deepEqual } from '../values/equality.js';
import { type Check, type Input, missingStatuses } from './checks.js';

interface Described {
  readonly description: string;
  readonly content?: Readonly<Record<string, { readonly schema: JsonSchema }>>;
}

type Answer = readonly [status: number | string, response: Described];

const JSON_TYPE = 'application/json';

const text = { type: 'string' };
const errors = { type: 'object', additionalProperties: { type: 'array', items: text } };
const truncated = { type: 'boolean', description: 'There were more errors than are listed.' };

function contentOf(type: TypeInput, { layers }: Check, writer: OutputSchemaWriter): Described['content'] {
  const { node, enums } = outputRootOf(type, layers);
  return { [JSON_TYPE]: { schema: writer.under(enums).node(node) } };
}

function refusalContent(status: number, check: Check, writer: OutputSchemaWriter): Described['content'] {
  const { errorFormat: format, onError } = check.options;
  const hasErrors = status === 422;
  if (hasErrors && typeof onError === 'function') return { '*/*': { schema: {} } };
  if (typeof format === 'object') return contentOf(format.type, check, writer);
  // A function is asked only about a 422, and nothing says what it gives.
  if (hasErrors && typeof format === 'function') return { [JSON_TYPE]: { schema: {} } };
  const isProblem = format === 'problem';
  const head = isProblem ? { type: text, title: text, status: { type: 'integer' }, detail: text } : { message: text };
  const schema = {
    type: 'object',
    properties: { ...head, ...(hasErrors && { errors, truncated }) },
    required: [...Object.keys(head), ...(hasErrors ? ['errors'] : [])],
  };
  const name = `${hasErrors ? 'Validation' : 'Request'}${isProblem ? 'Problem' : 'Error'}`;
  const { definitions } = writer;
  const type = isProblem ? 'application/problem+json' : JSON_TYPE;
  return { [type]: { schema: definitions.refs ? definitions.share(name, schema) : schema } };
}

const REFUSALS: Readonly<Record<number, string>> = {
  401: 'The client has not signed in.',
  403: 'The request is not authorised.',
  404: 'The path names nothing that exists.',
  422: 'The input is invalid.',
};

/** Not where a class has only the server's values and the path's records. */
function canBeInvalid({ root }: Input, records: readonly ShapeField[]): boolean {
  const isSettled = (field: ShapeField): boolean => isFromServer(field.model) || records.includes(field);
  const { fields = [], target = Object, options = {} } = root.shape ?? {};
  return (
    fields.length === 0 ||
    !fields.every(isSettled) ||
    options.unknownKeys === 'reject' ||
    Boolean(hooksOf(target).after)
  );
}

function refusedWith({ input }: Check): number[] {
  if (input === undefined) return [];
  const records = pathRecordFields(input, input.from);
  const isGuarded =
    input.classes.some((target) => hooksOf(target).authorize) || records.some(({ model }) => model.load?.allow);
  return [
    ...missingStatuses(input),
    ...(isGuarded ? [403] : []),
    ...(records.length > 0 ? [404] : []),
    ...(canBeInvalid(input, records) ? [422] : []),
  ];
}

const titleOf = (status: number | string): string => STATUS_TITLES[Number(status)] ?? `Status ${status}`;

const refusals = (check: Check, writer: OutputSchemaWriter): Answer[] =>
  refusedWith(check).map((status) => [
    status,
    { description: REFUSALS[status] ?? titleOf(status), content: refusalContent(status, check, writer) },
  ]);

const describesSuccess = ({ spec }: Check): boolean =>
  Object.keys({ ...(spec.openapi?.responses as object), ...spec.responses }).some((status) => status.startsWith('2'));

function successes(checks: readonly Check[], writer: OutputSchemaWriter): Answer[] {
  const check = checks.findLast(({ spec }) => spec.returns !== undefined || spec.status !== undefined);
  if (check === undefined)
    return checks.some(describesSuccess)
      ? []
      : [['2XX', { description: 'The input is valid, and the handler has answered.' }]];
  const { returns, status = 200 } = check.spec;
  const description = 'The request has succeeded.';
  if (returns === undefined) return [[status, { description }]];
  const found: Answer = [status, { description, content: contentOf(returns, check, writer) }];
  if (!outputRootOf(returns, check.layers).node.optional) return [found];
  // One status cannot be listed both with a body and without. Generated clients take its range as a second case.
  return [
    found,
    [`${String(status)[0]}XX`, { description: `There is no result: status ${status} with an empty body.` }],
  ];
}

/** Answers of one status may have either body. */
function together(first: Described, second: Described): Described {
  const content = { ...first.content };
  for (const [type, { schema }] of Object.entries(second.content ?? {})) {
    const held = content[type]?.schema ?? schema;
    content[type] = { schema: deepEqual(held, schema) ? schema : { anyOf: [held, schema] } };
  }
  return { description: first.description, ...(Object.keys(content).length > 0 && { content }) };
}

export function responsesFor(checks: readonly Check[], writer: OutputSchemaWriter): JsonSchema {
  const declared = checks.flatMap((check) =>
    Object.entries(check.spec.responses ?? {}).map((entry) => [...entry, check] as const),
  );
  // The first answer of a status gives the description.
  const answers = [
    ...declared.flatMap(([status, type]): Answer[] =>
      typeof type === 'string' ? [[status, { description: type }]] : [],
    ),
    ...successes(checks, writer),
    ...checks.flatMap((check) => refusals(check, writer)),
    ...declared.flatMap(([status, type, check]): Answer[] =>
      typeof type === 'string'
        ? []
        : [[status, { description: titleOf(status), content: contentOf(type, check, writer) }]],
    ),
  ];
  const responses: Record<string, Described> = {};
  for (const [status, response] of answers) responses[status] = together(responses[status] ?? response, response);
  return responses;
}
