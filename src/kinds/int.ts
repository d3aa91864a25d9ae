import { parseInteger, toInteger } from '../wire/scalars.js';
import { asInJson, defineKind, jsonOrText } from './kind.js';

import { number } from './number.js';

/** A whole number. Plain numbers are assignable to it; as a field's type it gives the `integer` rule. */
export type Int = number & { readonly __typedRequestsInt?: never };

export const int = defineKind<Int>({
  ...asInJson('integer', (variable) => `Number.isSafeInteger(${variable})`),
  sort: 'amount',
  has: Number.isSafeInteger,
  reader: jsonOrText(toInteger, parseInteger),
  rule: () => ['integer'],
  spelling: () => 'integer',
  expected: () => 'a safe integer',
  fromKey: number.fromKey,
});
