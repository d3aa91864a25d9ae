import { fault } from '../wire/refusal.js';
import { defineKind } from './kind.js';

const mustBeAbsent = fault('missing');

/** The type of a key that must be left out, as in `{ subtype: undefined }` and `Record<string, never>`. */
export const never = defineKind<never>({
  sort: 'other',
  has: () => false,
  reader: () => () => mustBeAbsent,
  rule: () => undefined,
  expected: () => 'left out',
  inputSchema: () => ({ not: {} }),
  outputSchema: () => ({ not: {} }),
});
