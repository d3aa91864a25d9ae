import { foreignReader } from '../interop/foreign-reader.js';
import { type Class, classOf } from '../model/field-type.js';
import { type MergedProperty, mergeLayers } from '../model/merge-layers.js';
import { type Dictionary, isPlainObject, isThenable } from '../values/objects.js';
import { remembering } from '../values/remember.js';
import { isKeptBack } from './audience.js';
import { propertyBehind, settledValue } from './relations.js';

// Reading the rows and entities that responses are written from. They need not be of the declared class.

/** An entity's getters count. What every object inherits, such as `constructor`, does not. */
export function readProperty(source: object, name: string): unknown {
  const value = (source as Dictionary)[name];
  if (isThenable(value)) return settledValue(source, name, value);
  const isInherited = name in Object.prototype && !Object.hasOwn(source, name);
  return isInherited && (typeof value === 'function' || name === '__proto__') ? undefined : value;
}

const propertiesOf = remembering(
  (target: Class): ReadonlyMap<string, MergedProperty> => mergeLayers(target, foreignReader({})).properties,
);

/** Whether the object's own class keeps the property out of output. */
export function isHiddenIn(source: object, key: string): boolean {
  if (isPlainObject(source)) return false;
  const properties = propertiesOf(classOf(source));
  const property = properties.get(key) ?? properties.get(propertyBehind(key));
  return property !== undefined && (isKeptBack(property) || Boolean(property.ignored && !property.exposed));
}
