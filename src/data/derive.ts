import type { UploadedFile } from '../files/uploaded-file.js';
import { type Derivation, declare } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { type Hooks, hooksOf } from '../model/hooks.js';
import { BOOLEAN, reportStrayOptions } from '../model/option-types.js';
import { getOwn, setOwn } from '../values/objects.js';
import { Data, type FieldsOf, TypedRequest } from './data.js';

/** A data class with the fields `Fields`. */
export type DerivedClass<Fields> = (new () => Fields & Data) &
  Omit<typeof Data, 'prototype'> & { readonly prototype: Fields & Data };

/** Collections stay whole, and so does an object with methods that is no data class, such as a `Date` or a `Decimal`. */
type DeepValue<T> = T extends string | number | bigint | boolean | readonly unknown[] | UploadedFile
  ? T
  : T extends object
    ? keyof T extends keyof FieldsOf<T>
      ? Record<never, never> extends Required<T>
        ? T
        : DeepPartial<T>
      : '~data' extends keyof T
        ? DeepPartial<FieldsOf<T>>
        : T
    : T;

type DeepPartial<T> = { [Key in keyof T]?: 0 extends 1 & T[Key] ? T[Key] : DeepValue<T[Key]> };

type FieldName<T> = keyof FieldsOf<T> & string;

/** `after` is left behind: it was written for an object that has all its fields. */
const INHERITED_HOOKS = ['authorize', 'prepare', 'messages', 'labels'] as const satisfies (keyof Hooks)[];

function derive<Fields>(prefix: string, derivation: Derivation): DerivedClass<Fields> {
  const { source, keys, keep, partial } = derivation;
  const Base = source.prototype instanceof TypedRequest ? TypedRequest : Data;
  const Derived = partial
    ? class extends Base {}
    : class extends Base {
        constructor() {
          super();
          const defaults = new source();
          for (const key of Object.keys(defaults).filter((each) => keys.includes(each) === (keep === 'listed'))) {
            setOwn(this, key, getOwn(defaults, key));
          }
        }
      };
  Object.defineProperty(Derived, 'name', { value: prefix + source.name });
  for (const name of INHERITED_HOOKS) {
    const hook = hooksOf(source)[name];
    if (hook) Object.assign(Derived, { [name]: typeof hook === 'function' ? hook.bind(source) : hook });
  }
  declare(Derived).derivation = derivation;
  return Derived as unknown as DerivedClass<Fields>;
}

/**
 * The same fields and rules, all optional. Nothing is filled in for a field that was not sent, not even a default.
 * With `deep`, the same holds in nested objects, while the items of collections stay whole.
 *
 * @example
 * class PatchPost extends PartialOf(CreatePost) {}
 */
export function PartialOf<T extends object>(
  source: Class<T>,
  options?: { readonly deep?: false },
): DerivedClass<Partial<FieldsOf<T>>>;
export function PartialOf<T extends object>(
  source: Class<T>,
  options: { readonly deep: boolean },
): DerivedClass<DeepPartial<FieldsOf<T>>>;
export function PartialOf(source: Class, options?: { readonly deep?: boolean }): DerivedClass<object> {
  reportStrayOptions(`PartialOf(${source.name})`, options, { deep: BOOLEAN });
  return derive('Partial', { source, keys: [], keep: 'others', partial: options?.deep ? 'deep' : true });
}

/** Only the named fields, with their rules and defaults. */
export function PickOf<T extends object, Key extends FieldName<T>>(
  source: Class<T>,
  ...keys: (Key | readonly Key[])[]
): DerivedClass<Pick<FieldsOf<T>, Key>> {
  return derive('Picked', { source, keys: keys.flat() as string[], keep: 'listed', partial: false });
}

/** All but the named fields, with their rules and defaults. */
export function OmitOf<T extends object, Key extends FieldName<T>>(
  source: Class<T>,
  ...keys: (Key | readonly Key[])[]
): DerivedClass<Omit<FieldsOf<T>, Key>> {
  return derive('Reduced', { source, keys: keys.flat() as string[], keep: 'others', partial: false });
}
