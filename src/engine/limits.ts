import { DEFAULT_LIMITS, type Options } from '../model/options.js';
import { isPlainObject, setOwn } from '../values/objects.js';
import { fault, Refusal } from '../wire/refusal.js';

export interface Limits {
  readonly maxDepth: number;
  readonly maxItems: number;
  readonly maxErrors: number;
  readonly tooDeep: Refusal;
  readonly tooMany: Refusal;
}

export function limitsOf(options: Options): Limits {
  const {
    maxDepth = DEFAULT_LIMITS.maxDepth,
    maxItems = DEFAULT_LIMITS.maxItems,
    maxErrors = DEFAULT_LIMITS.maxErrors,
  } = options;
  const tooDeep = fault('max_depth', { max: maxDepth });
  return { maxDepth, maxItems, maxErrors, tooDeep, tooMany: fault('max_items', { max: maxItems }) };
}

export const isLimit = (outcome: unknown): boolean =>
  outcome instanceof Refusal && (outcome.rule === 'max_depth' || outcome.rule === 'max_items');

/** Where `maxDepth` allows more levels than the call stack has room for. */
export const tooDeepForStack: Refusal = new Refusal('input.depth', undefined, 'max_depth');

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

function copy(value: unknown, depth: number, limits: Limits): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  if (depth > limits.maxDepth) throw limits.tooDeep;
  const keys = Array.isArray(value) ? value : Object.keys(value);
  if (keys.length > limits.maxItems) throw limits.tooMany;
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1, limits));
  const copied = {};
  for (const key of keys) setOwn(copied, key, copy(value[key], depth + 1, limits));
  return copied;
}

/** A value with no declared type is copied, so that nothing done to it changes the input. Past a limit, it is refused. */
export function copyUnknown(value: unknown, depth: number, limits: Limits): unknown {
  try {
    return copy(value, depth, limits);
  } catch (error) {
    if (error instanceof Refusal) return error;
    if (isStackOverflow(error)) return tooDeepForStack;
    throw error;
  }
}
