import { patternSchema } from '../values/patterns.js';
import { fault, wrongType } from '../wire/refusal.js';
import { defineKind } from './kind.js';

/** A `pattern` is part of the type, and has no `g` or `y` flag. Messages show a template literal's `spelling` in its place. */
export interface Patterned {
  readonly pattern?: RegExp;
  readonly spelling?: string;
}

const patternMissed = fault('regex');

const describe = ({ pattern, spelling }: Patterned): string =>
  pattern ? `string that matches ${spelling ?? pattern}` : 'string';

export const string = defineKind<string, Patterned>({
  sort: 'text',
  shorthand: () => String,
  has: (value, { pattern }) => typeof value === 'string' && pattern?.test(value) !== false,
  reader:
    ({ trims, isAskedFor }, { pattern }) =>
    (value) => {
      const sent = isAskedFor && (Number.isFinite(value) || typeof value === 'boolean') ? String(value) : value;
      if (typeof sent !== 'string') return wrongType;
      const text = trims ? sent.trim() : sent;
      return pattern?.test(text) === false ? patternMissed : text;
    },
  rule: () => ['string'],
  spelling: describe,
  expected: (type) => `a ${describe(type)}`,
  fromKey: (key) => key,
  inputSchema: ({ pattern }, { hasRules }) => ({
    type: 'string',
    ...(pattern && !hasRules && (patternSchema(pattern) ?? { description: `Also checked: regex:${pattern}.` })),
  }),
  outputSchema: ({ pattern }) => ({ type: 'string', ...(pattern && patternSchema(pattern)) }),
  asSent: (variable, { pattern }, { trims }) => (pattern || trims ? undefined : `typeof ${variable} === 'string'`),
  cases: ({ pattern }, bind) => [[`typeof v === 'string'${pattern ? ` && ${bind(pattern)}.test(v)` : ''}`, 'v']],
});
