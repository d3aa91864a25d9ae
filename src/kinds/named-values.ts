import { wrongType } from '../wire/refusal.js';
import { parseBoolean } from '../wire/scalars.js';
import type { Converter, JsonSchema } from './kind.js';

// What literals and enums share.

export type Literal = string | number | boolean | bigint | null;

/** Named values from text, where `1` and `true` arrive as strings. */
export function fromNames(entries: (readonly [wire: Literal, member: unknown])[], readsText: boolean): Converter {
  const exact = new Map(entries.toReversed());
  const spelt = new Map(entries.toReversed().map(([wire, member]) => [String(wire), member]));
  return (value) => {
    if (exact.has(value as Literal)) return exact.get(value as Literal);
    if (typeof value !== 'string' && typeof value !== 'number') return wrongType;
    const text = String(value).trim();
    const member = spelt.get(text);
    // JSON has no bigint, so one is always spelt.
    if (member !== undefined && ((readsText && typeof value === 'string') || typeof member === 'bigint')) return member;
    return (readsText ? exact.get(parseBoolean(text) as boolean) : undefined) ?? wrongType;
  };
}

export function oneOfValues(given: readonly Literal[]): JsonSchema {
  const values = [...new Set(given.map((value) => (typeof value === 'bigint' ? String(value) : value)))];
  const [type, ...others] = new Set(values.map((value) => (Number.isInteger(value) ? 'integer' : typeof value)));
  return type === undefined ? { not: {} } : { ...(others.length === 0 && { type }), enum: values };
}

/** Code that tests for the first few of the texts among the values. */
export function isOneOfTexts(variable: string, values: readonly unknown[]): string | undefined {
  const texts = values.filter((each) => typeof each === 'string' && each === each.trim()).slice(0, 8);
  return texts.map((text) => `${variable} === ${JSON.stringify(text)}`).join(' || ') || undefined;
}
