import { isPlainObject, setOwn } from '../wire/objects.js';
import type { Limits } from './program.js';
import type { Site } from './site.js';

export class LimitReached {
  constructor(readonly site: Site) {}
}

function copy(value: unknown, depth: number, limits: Limits): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  if (depth > limits.maxDepth) throw new LimitReached(limits.tooDeep);
  const keys = Array.isArray(value) ? value : Object.keys(value);
  if (keys.length > limits.maxItems) throw new LimitReached(limits.tooMany);
  if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1, limits));
  const copied = {};
  for (const key of keys) setOwn(copied, key, copy(value[key], depth + 1, limits));
  return copied;
}

/** A value with no declared type is copied, so that nothing done to it changes the input, and the limits hold for it too. */
export function copyUnknown(value: unknown, depth: number, limits: Limits): unknown {
  try {
    return copy(value, depth, limits);
  } catch (error) {
    if (error instanceof LimitReached) return error;
    throw error;
  }
}
