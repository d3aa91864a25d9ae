import type { Response } from 'express';
import type { FieldsOf } from '../data/data.js';
import type { Class } from '../model/field-type.js';
import type { Reply } from '../model/reply.js';
import type { Infer, TypeInput } from '../model/t.js';

/** What a handler gets for a type. `Infer` reads a class's prototype, which a mere constructor type does not describe. */
export type Checked<Type> = 0 extends 1 & Type
  ? object
  : Type extends StringConstructor | NumberConstructor | BooleanConstructor | { cases(): unknown }
    ? Infer<Type>
    : Type extends Class<infer Instance>
      ? Instance
      : Infer<Type>;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

type ReadonlyKeys<T> = {
  [Key in keyof T]-?: IsSame<Pick<T, Key>, Readonly<Pick<T, Key>>> extends true ? Key : never;
}[keyof T];

/** A getter is computed, and need not be returned. To TypeScript it is a readonly property among writable ones. */
type Getters<T> = keyof T extends ReadonlyKeys<T> ? never : ReadonlyKeys<T>;

type FitsFields<T> = { readonly [Key in keyof T as Exclude<Key, Getters<T>>]: Fits<T[Key]> } & {
  readonly [Key in keyof T as Extract<Key, Getters<T>>]?: Fits<T[Key]>;
};

/** What can be written as a `T`: at every depth it has the properties, and needs none of the methods. */
export type Fits<T> = unknown extends T
  ? unknown
  : T extends string | number | boolean | bigint | null | undefined | Date | URL | Uint8Array
    ? T
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Fits<Value>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Fits<Item>>
        : T extends readonly (infer Item)[]
          ? Item[] extends T
            ? readonly Fits<Item>[]
            : { readonly [Index in keyof T]: Fits<T[Index]> }
          : FitsFields<FieldsOf<T>>;

// biome-ignore lint/suspicious/noConfusingVoidType: `next()` and a handler that answers by itself give void
type Answer<T> = Fits<T> | Reply | Response | void;

/** What a handler may return under the option `returns`. Where that names no type in particular, anything. */
export type Returned<Returns> = undefined extends Returns
  ? unknown
  : TypeInput extends Returns
    ? unknown
    : Answer<Infer<Returns>>;
