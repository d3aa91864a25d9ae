import { DefinitionError } from '../errors/definition-error.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isNumeric } from '../model/field-type.js';
import type { Check, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { isIntegerText, numericValue } from '../wire/scalars.js';
import { amounts, type Bound, choice, numberArgument, oneNumber, shownAmount, twoNumbers } from './arguments.js';
import { defineRule } from './define-rule.js';

export const Numeric = defineRule<[mode?: 'strict']>('numeric', {
  implies: () => t.number,
  onType: ({ kind }) => (isNumeric(kind) ? 'same' : undefined),
  check(mode?: 'strict') {
    const allowsText = !choice(mode, ['strict']);
    return (value) => (allowsText || typeof value !== 'string') && numericValue(value) !== undefined;
  },
});

export const Integer = defineRule<[mode?: 'strict']>('integer', {
  implies: () => t.int,
  onType: (type) =>
    !isNumeric(type.kind) ? undefined : scalarKind(type.kind)?.rule(type)?.[0] === 'integer' ? 'same' : 'narrower',
  check(mode?: 'strict') {
    const allowsText = !choice(mode, ['strict']);
    return (value) =>
      typeof value === 'bigint' || Number.isSafeInteger(allowsText && isIntegerText(value) ? Number(value) : value);
  },
  schema: ({ kind }) => (kind === 'number' ? { type: 'integer' } : undefined),
});

/** The number as it was written: converting "1.50" or "007" has dropped the zeros that these rules count. */
function written(value: unknown, { raw }: WalkContext): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number' && typeof value !== 'bigint') return '';
  return typeof raw === 'string' && numericValue(raw) !== undefined ? raw.trim() : String(value);
}

/** `1.25` is 125 with 2 places. Floating point would say that 0.3 is no multiple of 0.1. */
function exactDecimal(text: string): { digits: bigint; places: number } | undefined {
  const match = text.length <= 5000 && /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  return { digits: BigInt(sign + whole + fraction), places: fraction.length - Number(exponent) };
}

export const Decimal = defineRule<[min: number, max?: number]>('decimal', {
  parse: (args): [number, number?] => (args.length > 1 ? twoNumbers(args) : oneNumber(args)),
  params: (min, max) => ({ decimal: max === undefined ? min : `${min}–${max}` }),
  check(min: number, max: number = min) {
    numberArgument(min);
    return (value, context) => {
      const decimal = exactDecimal(written(value, context));
      return decimal !== undefined && Math.max(decimal.places, 0) >= min && decimal.places <= max;
    };
  },
});

function digitCount(min: number, max: number): Check {
  numberArgument(min);
  numberArgument(max);
  return (value, context) => {
    const text = written(value, context);
    return text.length >= min && text.length <= max && /^\d+$/.test(text);
  };
}

function digitSchema(kind: string, min: number, max: number | ''): { pattern: string } | undefined {
  return kind === 'string' ? { pattern: `^[0-9]{${Math.max(min, 1)},${max}}$` } : undefined;
}

export const Digits = defineRule('digits', {
  parse: oneNumber,
  params: (digits) => ({ digits }),
  check: (digits: number) => digitCount(digits, digits),
  schema: ({ kind }, digits) => digitSchema(kind, digits, digits),
});

export const DigitsBetween = defineRule('digits_between', {
  parse: twoNumbers,
  params: (min, max) => ({ min, max }),
  check: digitCount,
  schema: ({ kind }, min, max) => digitSchema(kind, min, max),
});

export const MinDigits = defineRule('min_digits', {
  parse: oneNumber,
  params: (min) => ({ min }),
  check: (min: number) => digitCount(min, Infinity),
  schema: ({ kind }, min) => digitSchema(kind, min, ''),
});

export const MaxDigits = defineRule('max_digits', {
  parse: oneNumber,
  params: (max) => ({ max }),
  check: (max: number) => digitCount(0, max),
  schema: ({ kind }, max) => digitSchema(kind, 0, max),
});

export const MultipleOf = defineRule<[step: Bound]>('multiple_of', {
  parse: (args) => amounts<[Bound]>(1, args),
  params: (value) => ({ value: shownAmount(value) }),
  check(step) {
    const divisor = exactDecimal(String(step));
    if (divisor === undefined || divisor.digits === 0n) throw new DefinitionError('It needs a number other than zero.');
    return (value, context) => {
      const dividend = exactDecimal(written(value, context));
      if (dividend === undefined) return false;
      const scale = (from: number, to: number): bigint => 10n ** BigInt(Math.max(to - from, 0));
      const scaled = dividend.digits * scale(dividend.places, divisor.places);
      return scaled % (divisor.digits * scale(divisor.places, dividend.places)) === 0n;
    };
  },
  // Schema validators divide in floating point, which is only sure to agree for whole numbers.
  schema: ({ kind }, step) =>
    kind === 'int' && Number.isInteger(step) ? { multipleOf: Math.abs(Number(step)) } : undefined,
});
