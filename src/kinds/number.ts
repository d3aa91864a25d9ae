import { wrongType } from '../wire/refusal.js';
import { parseNumber } from '../wire/scalars.js';
import { asInJson, defineKind, jsonOrText } from './kind.js';

export const number = defineKind<number>({
  ...asInJson('number', (variable) => `Number.isFinite(${variable})`),
  sort: 'amount',
  shorthand: () => Number,
  has: Number.isFinite,
  resembles: (value) => typeof value === 'number',
  reader: jsonOrText((value) => (Number.isFinite(value) ? value : wrongType), parseNumber),
  rule: () => ['numeric'],
  expected: () => 'a finite number',
  fromKey: (key) => (String(Number(key)) === key ? Number(key) : undefined),
});
