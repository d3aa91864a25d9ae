/** A number, or the text of one that a float may not hold exactly. */
export type Amount = number | bigint | string;

const PARTS = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** The value is `sign` times `0.digits` times ten to the `exponent`. */
interface Parts {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: number;
}

function partsOf(amount: Amount): Parts {
  const [, sign, whole = '', fraction = '', exponent = '0'] = PARTS.exec(String(amount).trim()) ?? [];
  const all = whole + fraction;
  const start = all.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: '', exponent: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? -1 : 1,
    digits: all.slice(start, end),
    exponent: whole.length - start + Number(exponent),
  };
}

const order = <T>(left: T, right: T): number => (left < right ? -1 : Number(left > right));

/** An amount that is read once, however often it is compared. */
export class ExactAmount {
  readonly rough: number;
  readonly isInfinite: boolean;
  #parts: Parts | undefined;

  constructor(private readonly amount: Amount) {
    this.rough = Number(amount);
    this.isInfinite = Math.abs(this.rough) === Infinity && String(amount).endsWith('Infinity');
  }

  get parts(): Parts {
    this.#parts ??= partsOf(this.amount);
    return this.#parts;
  }
}

const exact = (amount: Amount | ExactAmount): ExactAmount =>
  amount instanceof ExactAmount ? amount : new ExactAmount(amount);

/** Below zero where `left` is less, and zero where they are equal, in exact decimal arithmetic. NaN for no number. */
export function compareAmounts(left: Amount | ExactAmount, right: Amount | ExactAmount): number {
  if (typeof left === 'number' && typeof right === 'number') return left === right ? 0 : left - right;
  const [a, b] = [exact(left), exact(right)];
  // Rounding keeps the order, so only a tie needs the digits.
  if (a.rough !== b.rough) return a.rough - b.rough;
  if (a.isInfinite || b.isInfinite) return Math.sign(a.rough) * (Number(a.isInfinite) - Number(b.isInfinite));
  const { sign, exponent, digits } = a.parts;
  return sign - b.parts.sign || sign * (exponent - b.parts.exponent || order(digits, b.parts.digits));
}

/** An object of a library such as decimal.js, big.js or Prisma. */
export function isDecimalObject(value: unknown): value is { toNumber(): number } {
  return typeof value === 'object' && typeof (value as { toNumber?: unknown } | null)?.toNumber === 'function';
}

export function amountOf(decimal: { toNumber(): number }): Amount {
  const text = typeof decimal.toString === 'function' ? decimal.toString() : '';
  return /\d/.test(text) && PARTS.test(text) ? text : decimal.toNumber();
}
