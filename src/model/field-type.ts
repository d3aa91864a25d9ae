import type { EnumCases } from '../enums/enum-cases.js';
import type { KeyNotes } from './origin.js';

/** A whole number. Plain numbers are assignable to it; as a field's type it gives the `integer` rule. */
export type Int = number & { readonly __typedRequestsInt?: never };

// biome-ignore lint/suspicious/noExplicitAny: a constructor of any arity must be assignable
export type Class<T = object> = new (...args: any[]) => T;

export type Literal = string | number | boolean | bigint | null;

type ScalarKind = 'number' | 'int' | 'boolean' | 'bigint' | 'date' | 'file' | 'unknown';

/** class-transformer's way of telling classes apart: by a key that they need not declare. */
export interface Tag {
  readonly key: string;
  readonly value: Literal;
  readonly keep: boolean;
}

/** A class that may have no fields to check, as the source names it. A package may have minified its own name. */
export interface WrittenClass {
  readonly target: Class;
  readonly name: string;
  /** The file and line of the field. */
  readonly place: string;
}

/** How the objects of a foreign class travel. `in` refuses its input by throwing, or by returning a `Refusal`. */
export interface TypeDefinition {
  readonly wire: FieldType;
  readonly in: (wire: unknown) => unknown;
  readonly out: (value: unknown) => unknown;
}

export type ResolvedType =
  /** A `pattern` is part of the type, and has no `g` or `y` flag. Messages show a template literal's `spelling` in its place. */
  | { readonly kind: 'string'; readonly pattern?: RegExp; readonly spelling?: string }
  | { readonly kind: ScalarKind }
  | { readonly kind: 'literal'; readonly values: readonly Literal[] }
  | { readonly kind: 'enum'; readonly cases: EnumCases }
  | { readonly kind: 'array' | 'set'; readonly item: FieldType }
  /** Keys are read from their text into `key`, a scalar type. Without it, they are any string. */
  | { readonly kind: 'map' | 'record'; readonly item: FieldType; readonly key?: FieldType }
  | { readonly kind: 'tuple'; readonly items: readonly FieldType[]; readonly rest?: FieldType }
  /** `rest` is a record type for the keys that `fields` does not name. */
  | {
      readonly kind: 'object';
      readonly fields: Readonly<Record<string, FieldType>>;
      readonly rest?: FieldType;
      readonly written?: WrittenClass;
    }
  | { readonly kind: 'union'; readonly members: readonly FieldType[] }
  | { readonly kind: 'class'; readonly target: Class; readonly tag?: Tag; readonly written?: WrittenClass }
  /** An object with no fields to check. Its `definition` makes it, or else the field's cast. */
  | { readonly kind: 'instance'; readonly target: Class; readonly definition?: TypeDefinition };

export type Kind = ResolvedType['kind'];

export interface Presence {
  readonly optional?: boolean;
  readonly nullable?: boolean;
}

export const BRAND: unique symbol = Symbol('FieldType');

/** A value of `t`: a type as it is known at run time. */
export type FieldType<T = unknown> = (ResolvedType | { readonly kind: 'lazy'; readonly get: () => FieldType }) &
  Presence & {
    readonly [BRAND]: true;
    /** For an inline object's key. */
    readonly notes?: KeyNotes;
    /** Carries `T` for the compiler. Never set. */
    readonly '~type'?: { value: T };
  };

export function fieldType<T>(description: ResolvedType | { kind: 'lazy'; get: () => FieldType }): FieldType<T> {
  return { ...description, [BRAND]: true };
}

export function isFieldType(value: unknown): value is FieldType {
  return typeof value === 'object' && value !== null && BRAND in value;
}

/** Not `instance.constructor`, which a field of that name hides. */
export const classOf = <T extends object>(instance: T): Class<T> => Object.getPrototypeOf(instance).constructor;

export const isList = (kind: Kind): boolean => kind === 'array' || kind === 'set' || kind === 'tuple';
export const isDictionary = (kind: Kind): boolean => kind === 'record' || kind === 'map';
export const isNumeric = (kind: Kind): boolean => kind === 'number' || kind === 'int' || kind === 'bigint';
export const isShaped = (kind: Kind): boolean => kind === 'class' || kind === 'object';
export const isStructure = (kind: Kind): boolean => isList(kind) || isDictionary(kind) || isShaped(kind);
