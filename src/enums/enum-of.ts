import type { EnumObject } from './enum-cases.js';
import { enumEntries, notACase } from './enum-cases.js';

export interface EnumHelper<Value> {
  cases(): Value[];
  /** Throws a `RangeError` that names the allowed values. */
  from(value: unknown): Value;
  tryFrom(value: unknown): Value | null;
  nameOf(value: Value): string;
}

/**
 * PHP's enum methods for a native enum or an `as const` object.
 *
 * @example
 * enumOf(Status).tryFrom(req.query.status) // Status.Draft, or null
 */
export function enumOf<E extends EnumObject>(source: E): EnumHelper<E[keyof E]> {
  const entries = enumEntries(source);
  // Reversed, so that an alias does not take a case's name.
  const names = new Map<unknown, string>(entries.map(([name, value]) => [value, name] as const).reverse());
  const values = [...new Set(entries.map(([, value]) => value))] as E[keyof E][];
  const from = (value: unknown): E[keyof E] => {
    if (!names.has(value)) throw notACase('the enum', values);
    return value as E[keyof E];
  };
  return {
    cases: () => [...values],
    from,
    tryFrom: (value) => (names.has(value) ? from(value) : null),
    nameOf: (value) => names.get(from(value)) as string,
  };
}
