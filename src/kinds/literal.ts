import { defineKind } from './kind.js';
import type { Literal } from './named-values.js';
import { fromNames, isOneOfTexts, oneOfValues } from './named-values.js';

const write = (value: Literal): Literal => (typeof value === 'bigint' ? String(value) : value);

export const literal = defineKind<Literal, { readonly values: readonly Literal[] }>({
  sort: 'name',
  has: (value, { values }) => values.includes(value as Literal),
  reader: ({ readsText }, { values }) =>
    fromNames(
      values.map((value) => [value, value]),
      readsText,
    ),
  rule: ({ values }) => ['in', values.length > 0 ? values : [null]],
  write,
  expected: () => 'one of the listed values',
  revive: (stored, { values }) => values.find((value) => typeof value === 'bigint' && String(value) === stored),
  fromKey: (key, { values }) => values.find((value) => String(value) === key),
  inputSchema: ({ values }) => oneOfValues(values),
  outputSchema: ({ values }) => oneOfValues(values),
  asSent: (variable, { values }) => isOneOfTexts(variable, values),
  cases: ({ values }, bind) => values.map((value) => [`v === ${bind(value)}`, bind(write(value))]),
});
