import { DEFAULT_LIMITS, type Options } from '../model/options.js';
import { type Dictionary, isPlainObject, setOwn } from '../values/objects.js';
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

/** The copies that have been made of objects and lists, or their refusals. */
type Copies = Map<unknown, { readonly depth: number; readonly copy: unknown }>;

function copyContents(value: unknown[] | Dictionary, depth: number, limits: Limits, copies?: Copies): unknown {
  if (depth > limits.maxDepth) return limits.tooDeep;
  const keys = Array.isArray(value) ? undefined : Object.keys(value);
  const { length } = keys ?? (value as unknown[]);
  if (length > limits.maxItems) return limits.tooMany;
  const copied = keys ? {} : new Array(length);
  for (let index = 0; index < length; index++) {
    const key = keys ? (keys[index] as string) : index;
    const item = copy((value as Dictionary)[key], depth + 1, limits, copies);
    if (item instanceof Refusal) return item;
    if (keys) setOwn(copied, key as string, item);
    else (copied as unknown[])[index] = item;
  }
  return copied;
}

function copy(value: unknown, depth: number, limits: Limits, copies?: Copies): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  const known = copies?.get(value);
  if (known?.depth === depth) return known.copy;
  const copied = copyContents(value, depth, limits, copies);
  copies?.set(value, { depth, copy: copied });
  return copied;
}

/** A value with no declared type is copied, so that nothing done to it changes the input. Past a limit, it is refused. */
export function copyUnknown(value: unknown, depth: number, limits: Limits, copies?: Copies): unknown {
  try {
    return copy(value, depth, limits, copies);
  } catch (error) {
    if (isStackOverflow(error)) return tooDeepForStack;
    throw error;
  }
}
