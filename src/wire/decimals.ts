/** A number, or the text of one that a float may not hold exactly. */
export type Amount = number | bigint | string;

const PARTS = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** The value is `sign` times `0.digits` times ten to the `exponent`. */
function partsOf(amount: Amount): { sign: number; digits: string; exponent: number } {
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

/** Below zero where `left` is less, and zero where they are equal, in exact decimal arithmetic. NaN for no number. */
export function compareAmounts(left: Amount, right: Amount): number {
  const [roughLeft, roughRight] = [Number(left), Number(right)];
  // Rounding keeps the order, so only a tie needs the digits.
  if (roughLeft !== roughRight) return roughLeft - roughRight;
  if (typeof left === 'number' && typeof right === 'number') return 0;
  const isInfinite = (amount: Amount): boolean => /^-?Infinity$/.test(String(amount));
  if (isInfinite(left) || isInfinite(right))
    return Math.sign(roughLeft) * (Number(isInfinite(left)) - Number(isInfinite(right)));
  const [a, b] = [partsOf(left), partsOf(right)];
  return a.sign - b.sign || a.sign * (a.exponent - b.exponent || order(a.digits, b.digits));
}

/** An object of a library such as decimal.js, big.js or Prisma. */
export function isDecimalObject(value: unknown): value is { toNumber(): number } {
  return typeof value === 'object' && typeof (value as { toNumber?: unknown } | null)?.toNumber === 'function';
}

export function amountOf(decimal: { toNumber(): number }): Amount {
  const text = typeof decimal.toString === 'function' ? decimal.toString() : '';
  return /\d/.test(text) && PARTS.test(text) ? text : decimal.toNumber();
}
