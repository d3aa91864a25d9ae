import type { JsonSchema } from '../kinds/kind.js';
import { hooksOf } from '../model/hooks.js';
import type { Options } from '../model/options.js';
import { outputRootOf } from '../rule-set/output-root.js';
import type { OutputSchemaWriter } from '../schema/output-schema.js';
import type { Check } from './checks.js';

const text = { type: 'string' };
const errors = { type: 'object', additionalProperties: { type: 'array', items: text } };
const truncated = { type: 'boolean', description: 'There were more errors than are listed.' };

function refusal(description: string, format: Options['errorFormat'], hasErrors: boolean): JsonSchema {
  // A format function words only the errors of a 422.
  if (typeof format === 'function' && hasErrors) return { description };
  const isProblem = format === 'problem';
  const head = isProblem ? { type: text, title: text, status: { type: 'integer' }, detail: text } : { message: text };
  const schema = {
    type: 'object',
    properties: { ...head, ...(hasErrors && { errors, truncated }) },
    required: [...Object.keys(head), ...(hasErrors ? ['errors'] : [])],
  };
  return { description, content: { [isProblem ? 'application/problem+json' : 'application/json']: { schema } } };
}

function success(check: Check | undefined, writer: OutputSchemaWriter): JsonSchema {
  if (check === undefined) return { '2XX': { description: 'The input is valid, and the handler has answered.' } };
  const { returns, status = 200 } = check.spec;
  const description = 'The request has succeeded.';
  if (returns === undefined) return { [status]: { description } };
  const { node, enums } = outputRootOf(returns, check.layers);
  return {
    [status]: { description, content: { 'application/json': { schema: writer.under(enums).node(node) } } },
  };
}

const isGuarded = ({ input }: Check): boolean => input?.classes.some((target) => hooksOf(target).authorize) ?? false;

const describesSuccess = ({ spec }: Check): boolean =>
  Object.keys(spec.openapi?.responses ?? {}).some((status) => status.startsWith('2'));

export function responsesFor(checks: readonly Check[], writer: OutputSchemaWriter): JsonSchema {
  const answering = checks.findLast(({ spec }) => spec.returns !== undefined || spec.status !== undefined);
  const guard = checks.findLast(isGuarded);
  const validator = checks.findLast(({ input }) => input);
  return {
    ...((answering || !checks.some(describesSuccess)) && success(answering, writer)),
    ...(guard && { 403: refusal('The request is not authorised.', guard.options.errorFormat, false) }),
    ...(validator && { 422: refusal('The input is invalid.', validator.options.errorFormat, true) }),
  };
}
