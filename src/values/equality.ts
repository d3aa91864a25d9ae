import { isKeyed } from './objects.js';

function allEqual(left: readonly unknown[], right: readonly unknown[]): boolean {
  return left.length === right.length && left.every((item, index) => deepEqual(item, right[index]));
}

function setsEqual(left: Set<unknown>, right: Set<unknown>): boolean {
  const sorted = (items: Set<unknown>): unknown[] =>
    [...items]
      .map((item) => ({ item, text: fingerprint(item) }))
      .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)))
      .map(({ item }) => item);
  return allEqual(sorted(left), sorted(right));
}

/** Equality by value. The order of keys and of a set's items does not count. */
export function deepEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (Array.isArray(left)) return Array.isArray(right) && allEqual(left, right);
  if (!isKeyed(left) || !isKeyed(right)) return Object.is(left, right);
  if (prototypeOf(left) !== prototypeOf(right)) return false;
  if (left instanceof Date) return left.getTime() === (right as unknown as Date).getTime();
  if (left instanceof Set) return right instanceof Set && left.size === right.size && setsEqual(left, right);
  if (left instanceof Map) {
    if (!(right instanceof Map) || left.size !== right.size) return false;
    return [...left].every(([key, item]) => right.has(key) && deepEqual(item, right.get(key)));
  }
  const keys = Object.keys(left);
  if (keys.length !== Object.keys(right).length) return false;
  if (!keys.every((key) => Object.hasOwn(right, key) && deepEqual(left[key], right[key]))) return false;
  // An object with no visible state, such as a URL, may still print it.
  return keys.length > 0 || prototypeOf(left) === undefined || String(left) === String(right);
}

function prototypeOf(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? undefined : prototype;
}

function describe(value: object, nameOf: (item: unknown) => string): string {
  if (value instanceof Date) return `@${value.getTime()}`;
  if (Array.isArray(value)) return `[${value.map((item) => nameOf(item))}]`;
  if (value instanceof Set) return `<${[...value].map((item) => nameOf(item)).sort()}>`;
  if (value instanceof URL) return `(${nameOf(value.href)})`;
  const entries =
    value instanceof Map ? [...value] : Object.entries(value).filter(([, item]) => !ArrayBuffer.isView(item));
  const held = entries.filter(([, item]) => item !== undefined && typeof item !== 'function');
  return `{${held.map(([key, item]) => `${nameOf(key)}:${nameOf(item)}`).sort()}}`;
}

function scalarText(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : typeof value === 'bigint' ? `${value}n` : String(value);
}

// Undeclared keys are never measured against the depth limit, and must not overflow the stack here.
const MAX_DEPTH = 100;

/** Text that is the same for equal input values, so that duplicates are found with one map instead of by pairs. */
export function fingerprint(value: unknown, depth = 0): string {
  if (typeof value !== 'object' || value === null) return scalarText(value);
  return depth > MAX_DEPTH ? '…' : describe(value, (item) => fingerprint(item, depth + 1));
}

/** Like `fingerprint`, but each object is read once and stands for a number, so values inside one another stay linear. */
export function identities(fold = (text: string): string => text): (value: unknown) => string {
  const byObject = new Map<object, string>();
  const byText = new Map<string, string>();
  const identify = (value: unknown, depth: number): string => {
    if (typeof value !== 'object' || value === null) return fold(scalarText(value));
    const known = byObject.get(value);
    if (known !== undefined || depth > MAX_DEPTH) return known ?? '…';
    const text = describe(value, (item) => identify(item, depth + 1));
    const identity = byText.get(text) ?? `#${byText.size}`;
    byText.set(text, identity);
    byObject.set(value, identity);
    return identity;
  };
  return (value) => identify(value, 0);
}
