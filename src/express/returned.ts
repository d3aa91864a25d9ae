import type { Response } from 'express';
import type { FieldsOf } from '../data/data.js';
import type { Infer, TypeInput } from '../model/t.js';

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
          : { readonly [Key in keyof FieldsOf<T>]: Fits<FieldsOf<T>[Key]> };

// biome-ignore lint/suspicious/noConfusingVoidType: `next()` and a handler that answers by itself give void
type Answer<T> = Fits<T> | Response | void;

/** What a handler may return under the option `returns`. Where that names no type in particular, anything. */
export type Returned<Returns> = undefined extends Returns
  ? unknown
  : TypeInput extends Returns
    ? unknown
    : Answer<Infer<Returns>>;
