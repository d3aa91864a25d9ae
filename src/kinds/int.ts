import { fault } from '../wire/refusal.js';
import { parseInteger, toInteger } from '../wire/scalars.js';
import { defineKind, type JsonSchema, jsonOrText } from './kind.js';
import { number } from './number.js';

/** A whole number. Plain numbers are assignable to it; as a field's type it gives the `integer` rule. */
export type Int = number & { readonly __typedRequestsInt?: never };

/** An enum of flags has only these `bits`. */
export interface Flagged {
  readonly bits?: number;
}

const has = (value: unknown, { bits }: Flagged): boolean =>
  Number.isSafeInteger(value) && (bits === undefined || ((value as number) & bits) >>> 0 === value);

const flagsIn = (bits: number): number[] =>
  Array.from({ length: 32 }, (_, place) => 2 ** place).filter((flag) => flag & bits);

const schema = ({ bits }: Flagged): JsonSchema => ({
  type: 'integer',
  ...(bits !== undefined && {
    minimum: 0,
    maximum: bits,
    description: `A sum of some of ${flagsIn(bits).join(', ')}.`,
  }),
});

export const int = defineKind<Int, Flagged>({
  sort: 'amount',
  has,
  reader(reading, type) {
    const read = jsonOrText(toInteger, parseInteger)(reading);
    if (type.bits === undefined) return read;
    const strayBit = fault('flags', { values: flagsIn(type.bits) });
    return (sent) => {
      const value = read(sent);
      return typeof value !== 'number' || has(value, type) ? value : strayBit;
    };
  },
  rule: () => ['integer'],
  spelling: () => 'integer',
  expected: ({ bits }) => (bits === undefined ? 'a safe integer' : 'a combination of the flags'),
  fromKey: number.fromKey,
  inputSchema: schema,
  outputSchema: schema,
  asSent: (variable, { bits }) => (bits === undefined ? `Number.isSafeInteger(${variable})` : undefined),
  cases: (type, bind) => [
    [type.bits === undefined ? 'Number.isSafeInteger(v)' : `${bind(has)}(v, ${bind(type)})`, 'v'],
  ],
});
