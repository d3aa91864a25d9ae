import type { Response } from 'express';
import type { FieldsOf } from '../data/data.js';
import type { Class } from '../model/field-type.js';
import type { NoReply, Reply, ReplyWhere } from '../model/reply.js';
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

/** An ORM's lazy relation or reference. Only at run time does it show whether it is loaded. */
type Lazily<T> = T extends string | number | boolean | bigint | null | undefined | Date | URL | Uint8Array
  ? never
  : PromiseLike<Fits<T> | null> | { isInitialized(): boolean; unwrap(): Fits<T> };

type FitsFields<T> = { readonly [Key in keyof T as Exclude<Key, Getters<T>>]: Fits<T[Key]> | Lazily<T[Key]> } & {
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
            ? readonly Fits<Item>[] | (Iterable<Fits<Item>> & object)
            : { readonly [Index in keyof T]: Fits<T[Index]> }
          : FitsFields<FieldsOf<T>>;

/** The other statuses of a route, each with the type of its body or only a description. */
export type Responses = { readonly [status: number]: TypeInput | string };

type IsOpen<Returns> = undefined extends Returns ? true : TypeInput extends Returns ? true : false;

type BodyOf<Type> = [Type] extends [string] ? unknown : IsOpen<Type> extends true ? unknown : Fits<Infer<Type>>;

type Own<Status extends number> = number extends Status ? 200 : Status;

type AsNumber<Key> = Key extends number ? Key : Key extends `${infer Status extends number}` ? Status : never;

type Listed<Others> = { [Key in keyof Others]: Reply<AsNumber<Key>, BodyOf<Others[Key]>> }[keyof Others];

/** `responses` may describe the route's own status, or give its type where `returns` does not. */
type Replies<Returns, Status extends number, Others> =
  IsOpen<Returns> extends true
    ? Listed<Others> | Reply<Exclude<Status, AsNumber<keyof Others>>>
    : Listed<Omit<Others, Status | `${Status}`>> | Reply<Status, BodyOf<Returns>>;

// biome-ignore lint/suspicious/noConfusingVoidType: `next()` and a handler that answers by itself give void
type OwnAnswer = Response | void;

/** What a handler may return under its options. Where they name no type or status in particular, anything. */
export type Returned<Returns, Status extends number, Others> = Responses extends Others
  ? IsOpen<Returns> extends true
    ? unknown
    : BodyOf<Returns> | ReplyWhere<Own<Status>, BodyOf<Returns>> | OwnAnswer
  : (BodyOf<Returns> & NoReply) | Replies<Returns, Own<Status>, Others> | OwnAnswer;
