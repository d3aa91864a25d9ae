import type { Class } from '../../model/field-type.js';
import { isPlainObject } from '../../values/objects.js';

const DATE_SETTERS = Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set'));

function refuseChange(): never {
  throw new TypeError('This value belongs to an immutable data object. Use with() to make a changed copy.');
}

function mutatorsOf(value: object): readonly string[] {
  if (value instanceof Date) return DATE_SETTERS;
  return value instanceof Map ? ['set', 'delete', 'clear'] : value instanceof Set ? ['add', 'delete', 'clear'] : [];
}

const spared = new WeakSet<object>();

/** Marks one of the app's own objects, which may be a plain one. */
export function spare(value: unknown): unknown {
  if (typeof value === 'object' && value !== null) spared.add(value);
  return value;
}

/** Objects of other classes, such as a Buffer or the request's user, are not ours to freeze. */
export function deepFreeze(value: unknown, classes: readonly Class[]): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value) || spared.has(value)) return;
  const mutators = mutatorsOf(value);
  const isData = Array.isArray(value) || isPlainObject(value) || classes.some((target) => value instanceof target);
  if (!isData && mutators.length === 0) return;
  // Object.freeze does not reach the inner state of these.
  for (const name of mutators) Object.defineProperty(value, name, { value: refuseChange });
  Object.freeze(value);
  for (const child of value instanceof Map || value instanceof Set ? value.values() : Object.values(value))
    deepFreeze(child, classes);
}
