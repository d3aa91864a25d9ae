import { type Derivation, declare } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { type Hooks, hooksOf } from '../model/hooks.js';
import { getOwn, setOwn } from '../wire/objects.js';
import { Data, type FieldsOf, TypedRequest } from './data.js';

/** A data class with the fields `Fields`. */
export type DerivedClass<Fields> = (new () => Fields & Data) &
  Omit<typeof Data, 'prototype'> & { readonly prototype: Fields & Data };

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
 *
 * @example
 * class PatchPost extends PartialOf(CreatePost) {}
 */
export function PartialOf<T extends object>(source: Class<T>): DerivedClass<Partial<FieldsOf<T>>> {
  return derive('Partial', { source, keys: [], keep: 'others', partial: true });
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
