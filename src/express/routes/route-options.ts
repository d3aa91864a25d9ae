import { DefinitionError } from '../../errors/definition-error.js';
import { report } from '../../errors/warning.js';
import { suggest } from '../../model/naming.js';
import { NO_OPTIONS, type Options, SHAPES_RULE_SET } from '../../model/options.js';
import type { TypeInput } from '../../model/t.js';
import { definedOnly, isPlainObject } from '../../values/objects.js';
import type { Responses } from '../handler-types.js';
import { type Part, strictnessNow } from '../request/request-state.js';
import { reportUnknownKeys, requireOptions } from './check-call.js';

/** The options of `validateBody` and its siblings. */
export interface ValidateOptions extends Options {
  /** Merged into the route's OpenAPI operation. */
  openapi?: Readonly<Record<string, unknown>>;
}

/** The options of `handle`. */
export interface RouteOptions<
  Returns extends TypeInput | undefined = TypeInput | undefined,
  Status extends number = number,
  Others extends Responses | undefined = Responses | undefined,
> extends ValidateOptions {
  /** What the handler returns is written through this type, and sent as JSON. */
  returns?: Returns;
  /** The status of the answer, unless the handler sets another. Default: 200. */
  status?: Status;
  /** The statuses that `reply` may give beside that, each with the type of its body or only a description. */
  responses?: Others;
}

/** The options that only a route has, apart from those that it shares with classes and the app. */
export interface SplitOptions extends Pick<RouteOptions, 'returns' | 'status' | 'responses' | 'openapi'> {
  readonly options: Options;
}

export const hasNoContent = (status: number | undefined): boolean => status === 204 || status === 205;

function problemWithResponses({ responses = {}, returns, status = 200 }: RouteOptions): string | undefined {
  if (!isPlainObject(responses)) return "The option responses must be an object, such as { 404: 'No such post' }.";
  for (const [key, type] of Object.entries(responses)) {
    if (!/^[2-5]\d\d$/.test(key)) return `The keys of responses are statuses from 200 to 599, and "${key}" is none.`;
    if (type === undefined)
      return `responses[${key}] is undefined. Give a type or a description. An import cycle can be the cause.`;
    if (typeof type === 'string') continue;
    // It would be read as an enum.
    if (isPlainObject(type) && 'description' in type)
      return `responses[${key}] is a type, or a description as a string. OpenAPI's own form goes in the option openapi.`;
    if (hasNoContent(Number(key)) || key === '304')
      return `An answer with status ${key} has no body. Give responses only its description.`;
    if (returns !== undefined && Number(key) === status)
      return `Both returns and responses have a type for status ${key}. Leave out one.`;
  }
  return undefined;
}

function problemWith(given: RouteOptions, answers: boolean): string | undefined {
  const { returns, status, openapi } = given;
  if (openapi !== undefined && !isPlainObject(openapi)) return 'The option openapi must be an object.';
  if (!answers && (returns !== undefined || status !== undefined))
    return 'Only handle() answers, so give it the options returns and status.';
  if (!answers && given.responses !== undefined) return 'Only handle() answers, so give it the option responses.';
  // Taking it as not given would leave the request without an answer.
  if (answers && 'returns' in given && returns === undefined)
    return 'The option returns is undefined. Give a type, or leave it out. An import cycle can be the cause.';
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status < 400))
    return 'The option status must be a whole number from 200 to 399.';
  if (returns !== undefined && hasNoContent(status))
    return `An answer with status ${status} has no body. Leave out the option returns.`;
  return problemWithResponses(given);
}

const OWN = ['returns', 'status', 'responses', 'openapi'];

const OPERATION_KEYS = [
  ...['tags', 'summary', 'description', 'externalDocs', 'operationId', 'parameters', 'requestBody', 'responses'],
  ...['callbacks', 'deprecated', 'security', 'servers'],
];

const FOR_INPUT: readonly (keyof Options)[] = [
  ...([
    'absent',
    'blanks',
    'coerce',
    'exact',
    'trim',
    'from',
    'timeZone',
    'maxItems',
    'maxErrors',
    'errorFormat',
    'onError',
  ] as const),
  ...([
    'messages',
    'labels',
    'locales',
    'locale',
    'context',
    'lookup',
    'currentPassword',
    'can',
    'resolveHost',
  ] as const),
];

/** What a middleware reads: one part, the one that `from` or the method names, or nothing. */
type Reads = Part | 'any' | 'nothing';

/** Each option that cannot act there, with the reason and the fix. */
function idleOptions(options: Options, reads: Reads): [key: string, why: string][] {
  const { from, methods, unknownKeys } = options;
  if (reads !== 'any' && reads !== 'nothing')
    return from === undefined || from === reads
      ? []
      : [['from', `It always reads req.${reads}. Remove the option, or use handle().`]];
  // `errorHandler` finds this one, for what the handler throws.
  const isTypedFormat = (key: string): boolean => key === 'errorFormat' && typeof options.errorFormat === 'object';
  const keys: string[] =
    reads === 'any' ? [] : FOR_INPUT.filter((key) => options[key] !== undefined && !isTypedFormat(key));
  if (reads === 'nothing' && unknownKeys === 'reject') keys.push('unknownKeys');
  const idle = keys.map((key): [string, string] => [
    key,
    'This handler takes no input. Give the option to the validator before it, or remove it.',
  ]);
  return methods === undefined
    ? idle
    : [...idle, ['methods', 'It runs for every method of its route. Register it with app.post() or the like.']];
}

export function splitOptions(caller: string, given: RouteOptions, reads: Reads): SplitOptions {
  if (given === NO_OPTIONS) return { options: given };
  requireOptions(caller, given);
  const problem = problemWith(given, caller === 'handle');
  if (problem) throw new DefinitionError(`${caller}: ${problem}`);
  const { returns, status, responses, openapi, ...rest } = given;
  // The check of the shared options does not know these names.
  const misspelt = Object.keys(rest).filter((key) => !SHAPES_RULE_SET.has(key) && suggest(key, OWN));
  const options: Options = Object.fromEntries(Object.entries(rest).filter(([key]) => !misspelt.includes(key)));
  const strictness = { ...strictnessNow(), ...definedOnly(options) };
  reportUnknownKeys(caller, misspelt, OWN, strictness);
  reportUnknownKeys(
    `${caller}, in openapi`,
    Object.keys(openapi ?? {}).filter((key) => !key.startsWith('x-')),
    OPERATION_KEYS,
    strictness,
  );
  for (const [key, why] of idleOptions(options, reads))
    report('option-not-used', `${caller}: The option ${key} has no effect. ${why}`, strictness);
  // Routes that share an object of options share what is compiled for it.
  return {
    options: Object.keys(options).length === Object.keys(given).length ? given : options,
    returns,
    status,
    responses,
    openapi,
  };
}
