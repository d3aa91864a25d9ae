export type Dictionary = Record<string, unknown>;

/** Any object that has keys rather than items. */
export function isKeyed(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object as a parser makes it. It may be from another realm, as under Jest. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (!isKeyed(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function getOwn(source: unknown, key: string | number): unknown {
  if (source instanceof Map) return source.get(key);
  if (typeof source !== 'object' || source === null || !Object.hasOwn(source, key)) return undefined;
  return (source as Dictionary)[key];
}

export function setOwn(target: object, key: string, value: unknown): void {
  // Assigning to `__proto__` would replace the prototype instead of making a key.
  if (key === '__proto__')
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  else (target as Dictionary)[key] = value;
}

export function mapValues<T, U>(source: Record<string, T>, map: (value: T, key: string) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(source).map(([key, value]) => [key, map(value, key)]));
}

/** A shallow copy without the keys that hold `undefined`, so that spreading it overrides nothing by accident. */
export function definedOnly<T extends object>(source: T): T {
  const defined = {} as T;
  for (const key of Object.keys(source) as (keyof T)[]) if (source[key] !== undefined) defined[key] = source[key];
  return defined;
}

/** `{ ...base, ...added }`. V8 gives each result of that a hidden class of its own, which slows all code that reads it. */
export const extended = <Base extends object, const Added extends object>(
  base: Base,
  added: Added,
): Omit<Base, keyof Added> & Added => Object.assign({}, base, added);

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** For a promise that may never be awaited. Node ends the process on a rejection that nothing handles. */
export function ignoreRejection(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => undefined);
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === 'function' && value.constructor.name === 'AsyncFunction';
}

/** Only a class, or a built-in constructor, has a prototype that cannot be replaced. */
export const isConstructor = (value: object): boolean =>
  Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
