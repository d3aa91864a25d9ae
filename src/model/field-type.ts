import type { Conversion } from '../kinds/instance.js';
import type { ScalarType } from '../kinds/kind-of.js';
import { scalarKind } from '../kinds/kind-of.js';
import type { Literal } from '../kinds/named-values.js';
import type { KeyNotes } from './origin.js';

// biome-ignore lint/suspicious/noExplicitAny: a constructor of any arity must be assignable
export type Class<T = object> = new (...args: any[]) => T;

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

export interface TypeDefinition extends Conversion {
  readonly wire: FieldType;
}

export type ResolvedType =
  | Exclude<ScalarType, { kind: 'instance' }>
  | { readonly kind: 'unknown' }
  | { readonly kind: 'array' | 'set'; readonly item: FieldType }
  /** Keys are read from their text into `key`, a scalar type. Without it, they are any string. */
  | { readonly kind: 'map' | 'record'; readonly item: FieldType; readonly key?: FieldType }
  | { readonly kind: 'tuple'; readonly items: readonly FieldType[]; readonly rest?: FieldType }
  /** `rest` is a record type for the keys that `fields` does not name. */
  | {
      readonly kind: 'object';
      readonly fields: Readonly<Record<string, FieldType>>;
      readonly rest?: FieldType;
      /** Keys that are no input, and that the first release stored. */
      readonly former?: Readonly<Record<string, FieldType>>;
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
    /** What the source calls it. */
    readonly name?: string;
    /** Carries `T` for the compiler. Never set. */
    readonly '~type'?: { value: T };
  };

export function fieldType<T>(description: ResolvedType | { kind: 'lazy'; get: () => FieldType }): FieldType<T> {
  return Object.assign({ [BRAND]: true } as const, description);
}

export function isFieldType(value: unknown): value is FieldType {
  return typeof value === 'object' && value !== null && BRAND in value;
}

/** Not `instance.constructor`, which a field of that name hides. */
export const classOf = <T extends object>(instance: T): Class<T> => Object.getPrototypeOf(instance).constructor;

export const isList = (kind: Kind): boolean => kind === 'array' || kind === 'set' || kind === 'tuple';
export const isDictionary = (kind: Kind): boolean => kind === 'record' || kind === 'map';
export const isNumeric = (kind: Kind): boolean => scalarKind(kind)?.sort === 'amount';
export const isMoment = (kind: Kind): boolean => scalarKind(kind)?.sort === 'moment';
export const isShaped = (kind: Kind): boolean => kind === 'class' || kind === 'object';
export const isStructure = (kind: Kind): boolean => isList(kind) || isDictionary(kind) || isShaped(kind);
