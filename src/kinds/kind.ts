import type { EnumBy } from '../enums/enum-cases.js';
import type { ExactAmount } from '../values/decimals.js';

export type JsonSchema = Record<string, unknown>;

/** Gives a scalar in its field's type, a container in the form that can be walked, or a Refusal. */
export type Converter = (value: unknown, timeZone?: string) => unknown;

/** How one field's input is read. */
export interface Reading {
  /** `held` values are already in their fields' types, under their property names, as on an instance. */
  readonly form: 'json' | 'text' | 'held';
  /** The app itself made the input, so it may be what an instance has written. */
  readonly trusted: boolean;
  /** Text may stand for a value of another type, as in a form or under `coerce`. */
  readonly readsText: boolean;
  readonly trims: boolean;
  /** class-transformer's `@Type` asks for a conversion to this kind. */
  readonly isAskedFor: boolean;
  readonly dateFormats: readonly string[];
}

export interface Measure {
  readonly unit: 'number' | 'string' | 'list' | 'file';
  readonly size: number | ExactAmount;
}

/** Gives the name by which generated code can refer to a value. */
export type Bind = (value: unknown) => string;

/** In generated code: a test of the variable `v`, and what to write where it holds. */
export type Case = readonly [test: string, written: string];

/** All that the library knows of one kind of scalar. `Type` is what a type of this kind says beyond that, such as its values. */
export interface ScalarKind<Value = unknown, Type = object> {
  /** Which rules work on it: those for numbers on an `amount`, and those for dates on a `moment`. */
  readonly sort: 'text' | 'amount' | 'moment' | 'truth' | 'name' | 'other';
  /** The constructor that stands for it, in `@Field` and in the source. */
  readonly shorthand?: () => unknown;
  has(value: unknown, type: Type): boolean;
  /** Where more values are meant as this member of a union than it has, as an invalid date is. */
  resembles?(value: unknown): boolean;

  reader(reading: Reading, type: Type): Converter;
  /** What a field holds when nothing was sent for it. */
  readonly whenUnsent?: false;
  /** The rule whose message a wrong value gets, with its arguments. */
  rule(type: Type): readonly [name: string, ...args: unknown[]] | undefined;
  /** What a client's message calls it, where that is not its name. */
  spelling?(type: Type): string | undefined;
  /** For size rules, where the value is no string and no number. */
  measure?(value: Value): Measure;

  /** What JSON has for it, where that is not the value itself. */
  write?(value: Value, type: Type, enums: EnumBy | undefined): unknown;
  /** What a response lacks, where it has another value. */
  expected(type: Type): string;
  /** Undoes `write` for a column. It gives undefined or a Refusal for what `write` cannot have made. */
  revive?(stored: unknown, type: Type): unknown;
  /** Names it, if what `write` gives is not all of it, so that it can be neither stored nor a key. */
  readonly lossy?: string;
  /** The value that a record's key stands for. Without this, only a map can have such keys. */
  fromKey?(key: string, type: Type): unknown;

  /** A union's member has no rules, so its schema must say what they would. */
  inputSchema(type: Type, field: { readonly dateFormats: readonly string[]; readonly hasRules: boolean }): JsonSchema;
  outputSchema(type: Type, enums: EnumBy | undefined): JsonSchema;

  /** For generated code: true only where the variable needs no conversion. Any other value goes through `reader`. */
  asSent?(variable: string, type: Type, reading: Reading): string | undefined;
  /** For generated code: the values that it writes by itself. */
  cases?(type: Type, bind: Bind, enums: EnumBy | undefined): Case[];
}

export const defineKind = <Value, Type = object>(kind: ScalarKind<Value, Type>): ScalarKind<Value, Type> => kind;

/** The reader of a kind that JSON has in one way and text in another. */
export const jsonOrText =
  (fromJson: Converter, fromText: (text: string) => unknown) =>
  ({ readsText }: Reading): Converter =>
    readsText ? (value) => (typeof value === 'string' ? fromText(value) : fromJson(value)) : fromJson;

/** For a kind that JSON holds as it is. `test` writes the code that tells its values. */
export const asInJson = (
  type: string,
  test: (variable: string) => string,
): Pick<ScalarKind, 'inputSchema' | 'outputSchema' | 'asSent' | 'cases'> => ({
  inputSchema: () => ({ type }),
  outputSchema: () => ({ type }),
  asSent: test,
  cases: () => [[test('v'), 'v']],
});
