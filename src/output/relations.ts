import type { Dictionary } from '../values/objects.js';
import { ignoreRejection, isKeyed } from '../values/objects.js';

// An ORM's relations, as far as they are loaded. Writing never loads one, as that would be a query for each row.

/** MikroORM's collections and references. */
type Relation = { isInitialized?: () => boolean; unwrap?: () => object };

export const isUnloaded = (value: unknown): boolean =>
  isKeyed(value) && typeof value.isInitialized === 'function' && !(value as Relation).isInitialized?.();

/** The entity of a loaded reference, and any other value as it is. */
export function unwrapped(value: unknown): unknown {
  const { isInitialized, unwrap } = (isKeyed(value) ? value : {}) as Relation;
  const isLoaded = typeof isInitialized === 'function' && typeof unwrap === 'function' && !isUnloaded(value);
  return isLoaded ? unwrap.call(value) : value;
}

/** What a property's promise stands for, where that is known. TypeORM keeps it beside the property. */
export function settledValue(source: object, name: string, promise: PromiseLike<unknown>): unknown {
  const loaded = (source as Dictionary)[`__${name}__`];
  // Reading the property may have begun a query, whose failure must not end the process.
  if (promise instanceof Promise) ignoreRejection(promise);
  return loaded === undefined ? promise : loaded;
}

/** The property that one of TypeORM's own keys stands for. */
export const propertyBehind = (key: string): string => /^__(?:has_|promise_)?(.+)__$/.exec(key)?.[1] ?? key;

/** A generator gives its items once, and a union may ask for them again. */
const drawn = new WeakMap<object, unknown[]>();

/** The items of a loaded collection that is no array. A map and bytes are iterable too, but are no lists. */
export function loadedItems(value: unknown): unknown[] | undefined {
  if (!isKeyed(value) || value instanceof Map || ArrayBuffer.isView(value) || isUnloaded(value)) return undefined;
  if (!(Symbol.iterator in value)) return undefined;
  const items = drawn.get(value) ?? [...(value as Iterable<unknown>)];
  if ('next' in value) drawn.set(value, items);
  return items;
}
