import { DefinitionError } from '../../errors/definition-error.js';
import type { Options } from '../../model/options.js';
import type { TypeInput } from '../../model/t.js';
import { isPlainObject } from '../../values/objects.js';

/** The options of `validateBody` and its siblings. */
export interface ValidateOptions extends Options {
  /** Merged into the route's OpenAPI operation. */
  openapi?: Readonly<Record<string, unknown>>;
}

/** The options of `handle`. */
export interface RouteOptions<Returns extends TypeInput | undefined = TypeInput | undefined> extends ValidateOptions {
  /** What the handler returns is written through this type, and sent as JSON. */
  returns?: Returns;
  /** The status of the answer, unless the handler sets another. Default: 200. */
  status?: number;
}

/** The options that only a route has, apart from those that it shares with classes and the app. */
export interface SplitOptions extends Pick<RouteOptions, 'returns' | 'status' | 'openapi'> {
  readonly options: Options;
}

export const hasNoContent = (status: number | undefined): boolean => status === 204 || status === 205;

function problemWith(given: RouteOptions, answers: boolean): string | undefined {
  const { returns, status, openapi } = given;
  if (openapi !== undefined && !isPlainObject(openapi)) return 'The option openapi must be an object.';
  if (!answers && (returns !== undefined || status !== undefined))
    return 'Only handle() answers, so give it the options returns and status.';
  // Taking it as not given would leave the request without an answer.
  if (answers && 'returns' in given && returns === undefined)
    return 'The option returns is undefined. Give a type, or leave it out. An import cycle can be the cause.';
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status < 400))
    return 'The option status must be a whole number from 200 to 399.';
  if (returns !== undefined && hasNoContent(status))
    return `An answer with status ${status} has no body. Leave out the option returns.`;
  return undefined;
}

export function splitOptions(caller: string, given: RouteOptions): SplitOptions {
  if (!('returns' in given || 'status' in given || 'openapi' in given)) return { options: given };
  const problem = problemWith(given, caller === 'handle');
  if (problem) throw new DefinitionError(`${caller}: ${problem}`);
  const { returns, status, openapi, ...options } = given;
  return { options, returns, status, openapi };
}
