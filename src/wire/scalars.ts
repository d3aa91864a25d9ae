import { Refusal, wrongType } from './refusal.js';

export const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?\d[\d.]*,[\d,.]*$/;

const commaInNumber = new Refusal('numeric.separator');
const beyondPrecision = new Refusal('integer.unsafe');

const BOOLEANS = new Map<string, boolean>([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

/** White space, and what Unicode says to draw as nothing, such as U+200B. */
const VISIBLE = /[^\s\p{White_Space}\p{Default_Ignorable_Code_Point}]/u;

export function isBlank(text: string): boolean {
  const first = text.charCodeAt(0);
  return !(first > 32 && first < 127) && !VISIBLE.test(text);
}

export const isBlankText = (value: unknown): boolean => typeof value === 'string' && isBlank(value);

export const trimText = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);

export function parseNumber(text: string): number | Refusal {
  const trimmed = text.trim();
  if (!DECIMAL.test(trimmed)) return WITH_COMMA.test(trimmed) ? commaInNumber : wrongType;
  const number = Number(trimmed);
  if (!Number.isFinite(number)) return wrongType;
  // An exponent says that the sender means an approximation; plain digits may be an id.
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && !/e/i.test(trimmed) ? beyondPrecision : number;
}

/** Most integers are a few plain digits, and need no pattern. */
function shortDigits(text: string): number | undefined {
  let number = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9 || index > 14) return undefined;
    number = number * 10 + digit;
  }
  return text === '' ? undefined : number;
}

export function parseInteger(text: string): number | Refusal {
  const short = shortDigits(text);
  if (short !== undefined) return short;
  const trimmed = text.trim();
  if (!INTEGER.test(trimmed)) return WITH_COMMA.test(trimmed) ? commaInNumber : wrongType;
  const number = Number(trimmed);
  return Number.isSafeInteger(number) ? number : beyondPrecision;
}

export function toInteger(value: unknown): number | Refusal {
  if (Number.isSafeInteger(value)) return value as number;
  return Number.isInteger(value) ? beyondPrecision : wrongType;
}

export function parseBoolean(text: string): boolean | Refusal {
  return BOOLEANS.get(text.trim().toLowerCase()) ?? wrongType;
}

/** The value as a number, if it is one or is the text of one. */
export function numericValue(value: unknown): number | bigint | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (typeof value === 'bigint') return value;
  if (typeof value !== 'string' || !DECIMAL.test(value.trim())) return undefined;
  return numericValue(Number(value));
}

export function isIntegerText(value: unknown): boolean {
  return typeof value === 'string' && INTEGER.test(value.trim());
}

export function isJsonText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
