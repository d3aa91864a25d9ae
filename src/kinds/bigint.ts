import { ExactAmount } from '../values/decimals.js';
import { Refusal, wrongType } from '../wire/refusal.js';
import { INTEGER, toInteger } from '../wire/scalars.js';
import { defineKind, jsonOrText } from './kind.js';

// BigInt() takes more than linear time in the number of digits.
const MAX_DIGITS = 4096;

function toBigInt(value: unknown): bigint | Refusal {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string') return value.length <= MAX_DIGITS && INTEGER.test(value) ? BigInt(value) : wrongType;
  const integer = toInteger(value);
  return integer instanceof Refusal ? integer : BigInt(integer);
}

export const bigint = defineKind<bigint>({
  sort: 'amount',
  shorthand: () => BigInt,
  has: (value) => typeof value === 'bigint',
  reader: jsonOrText(toBigInt, (text) => toBigInt(text.trim())),
  rule: () => ['integer'],
  measure: (value) => ({ unit: 'number', size: new ExactAmount(value) }),
  write: String,
  expected: () => 'a bigint',
  revive: toBigInt,
  inputSchema: () => ({ anyOf: [{ type: 'integer' }, { type: 'string', pattern: '^[+-]?[0-9]+$' }] }),
  outputSchema: () => ({ type: 'string', pattern: '^-?[0-9]+$' }),
  cases: () => [["typeof v === 'bigint'", 'String(v)']],
});
