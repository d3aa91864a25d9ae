import { DefinitionError } from '../errors/definition-error.js';
import { type Amount, compareAmounts } from '../values/decimals.js';
import { numericValue, parseNumber } from '../wire/scalars.js';

/** Decorators take several values, or one list of them. */
export type OneOrMany<T> = (T | readonly T[])[];

export function listOf<T>(values: OneOrMany<T>): T[] {
  if (values.length === 0) throw new DefinitionError('It needs at least one value.');
  return values.flat() as T[];
}

export const valuesParam = <T>(...values: OneOrMany<T>): { values: T[] } => ({ values: listOf(values) });

export function numberArgument(value: unknown): number {
  const number = typeof value === 'string' ? parseNumber(value) : value;
  if (typeof number === 'number' && !Number.isNaN(number)) return number;
  throw new DefinitionError(`It needs a number, but got "${String(value ?? '')}".`);
}

function atMost(count: number, args: readonly string[]): void {
  if (args.length > count)
    throw new DefinitionError(`It takes ${count} argument${count === 1 ? '' : 's'}, but got ${args.length}.`);
}

/** A number, or its text where a float would round it. */
export function amountArgument(value: unknown): Amount {
  if (typeof value === 'bigint') return value;
  if (typeof value !== 'string' || numericValue(value) === undefined) return numberArgument(value);
  return compareAmounts(value, Number(value)) === 0 && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER
    ? Number(value)
    : value.trim();
}

/** JSON has no bigint, and an issue's `params` are often sent on. */
export const shownAmount = (amount: Amount): number | string => (typeof amount === 'bigint' ? String(amount) : amount);

/** What a decorator takes for an amount. Exact text comes only from a rule string. */
export type Bound = number | bigint;

export function amounts<Args extends Bound[]>(count: Args['length'], args: string[]): Args {
  atMost(count, args);
  return Array.from({ length: count }, (_, index) => amountArgument(args[index])) as Args;
}

export function oneNumber(args: string[]): [number] {
  atMost(1, args);
  return [numberArgument(args[0])];
}

export function twoNumbers(args: string[]): [number, number] {
  atMost(2, args);
  return [numberArgument(args[0]), numberArgument(args[1])];
}

export function textArgument(value: unknown, what: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw new DefinitionError(`It needs ${what}.`);
}

export const fieldArgument = (value: unknown): string => textArgument(value, 'the name of another field');

export const otherParam = (other: string): { other: string } => ({ other });

export function choice<T extends string>(value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new DefinitionError(`It does not know "${value}". Use ${choices.join(' or ')}.`);
}

/** `min_width=100,letters` as `{ minWidth: '100', letters: true }`. */
export function namedArguments(args: readonly string[], names: readonly string[]): Record<string, string | true> {
  const entries = args.map((argument) => {
    const [name = '', value] = argument.trim().split('=');
    choice(name, names);
    return [name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()), value ?? true];
  });
  return Object.fromEntries(entries);
}

export function printNamed(options: object = {}): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    return value === undefined || value === false ? [] : [value === true ? name : `${name}=${value}`];
  });
}
