import { classOf } from '../model/field-type.js';
import { typeDefinitions } from '../model/type-definitions.js';
import { isDecimalObject } from '../values/decimals.js';
import { isKeyed, isPlainObject } from '../values/objects.js';
import { isBlank } from '../wire/scalars.js';

/** A value that a rule compares with: a scalar, or an enum's case. */
export type Comparable = string | number | bigint | boolean | null | { readonly name: string };

/** Absent, null, blank, or a collection with nothing in it. */
export function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return isBlank(value);
  if (typeof value !== 'object') return value === undefined;
  return value === null || countOf(value) === 0;
}

export function countOf(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length;
  if (value instanceof Set || value instanceof Map) return value.size;
  return isPlainObject(value) ? Object.keys(value).length : undefined;
}

/** An object of a type from `defineType` as that writes it. Any other value as it is. */
export function asOnWire(value: unknown): unknown {
  const definition = isKeyed(value) && !isPlainObject(value) ? typeDefinitions.get(classOf(value)) : undefined;
  return definition ? asOnWire(definition.out(value)) : value;
}

/** Whether size rules measure a cast's result, in place of what was sent. */
export const isMeasurable = (result: unknown): boolean =>
  ['number', 'bigint'].includes(typeof result) ||
  Array.isArray(result) ||
  result instanceof Set ||
  isDecimalObject(result);

export function itemsOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set || value instanceof Map) return [...value.values()];
  return isPlainObject(value) ? Object.values(value) : undefined;
}

export function keysOf(value: unknown): string[] | undefined {
  if (value instanceof Map) return [...value.keys()].map(String);
  if (value instanceof Set) return Object.keys([...value]);
  return typeof value === 'object' && value !== null ? Object.keys(value) : undefined;
}

/** Arguments in a rule string are text, so values are compared as text. Collections have none. */
export function textOf(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  if (isDecimalObject(value) || value instanceof URL) return String(value);
  const { value: backing } = value as { value?: unknown };
  const text = backing === undefined ? (value as { name?: unknown }).name : backing;
  return typeof text === 'string' || typeof text === 'number' ? String(text) : undefined;
}

export function textSet(values: readonly unknown[]): ReadonlySet<string | undefined> {
  return new Set(values.map(textOf).filter((text) => text !== undefined));
}

export function codePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1;
  return count;
}

const ACCEPTED: readonly unknown[] = [true, 1, '1', 'yes', 'on', 'true'];
const DECLINED: readonly unknown[] = [false, 0, '0', 'no', 'off', 'false'];

export const isAccepted = (value: unknown): boolean => ACCEPTED.includes(value);
export const isDeclined = (value: unknown): boolean => DECLINED.includes(value);

export function hasValue(value: unknown): boolean {
  return typeof value === 'string' ? !isBlank(value) : value !== undefined && value !== null;
}
