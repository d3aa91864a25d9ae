import { foreignReader } from '../interop/foreign-reader.js';
import { type Class, classOf } from '../model/field-type.js';
import { mergeLayers } from '../model/merge-layers.js';
import type { Shape } from '../rule-set/rule-set.js';
import { type Dictionary, isPlainObject, setOwn } from '../values/objects.js';
import { remembering } from '../values/remember.js';

// Reading the rows and entities that responses are written from. They need not be of the declared class.

/** An entity's getters count. What every object inherits, such as `constructor`, does not. */
export function readProperty(source: object, name: string): unknown {
  const value = (source as Dictionary)[name];
  const isInherited = name in Object.prototype && !Object.hasOwn(source, name);
  return isInherited && (typeof value === 'function' || name === '__proto__') ? undefined : value;
}

const unwrittenKeysOf = remembering((target: Class): ReadonlySet<string> => {
  const properties = [...mergeLayers(target, foreignReader({})).properties.values()];
  return new Set(properties.filter((each) => each.hidden || (each.ignored && !each.exposed)).map(({ name }) => name));
});

/** Whether the object's own class keeps the property out of output. */
export const isHiddenIn = (source: object, key: string): boolean =>
  !isPlainObject(source) && unwrittenKeysOf(classOf(source)).has(key);

/** A class's getters and methods need an object of that class to run on. */
export function asInstance({ target, fields, model }: Shape, source: object): object {
  if (source instanceof target) return source;
  const view = Object.create(target.prototype);
  for (const name of [...fields.map((field) => field.model.name), ...(model?.ignored ?? [])]) {
    const isComputed = name in view && !(name in Object.prototype);
    if (!isComputed) setOwn(view, name, readProperty(source, name));
  }
  return view;
}
