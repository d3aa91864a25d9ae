import { definitionErrorAt } from '../errors/definition-error.js';
import { lineageOf, ownDeclarations } from './declarations.js';
import type { Class } from './field-type.js';

const inUse = new WeakSet<object>();

/** A rule set has been made of the class, and so of its ancestors and of the classes that they are derived from. */
export function markInUse(target: Class): void {
  for (const layer of lineageOf(target)) {
    if (inUse.has(layer)) continue;
    inUse.add(layer);
    for (const { derivation } of ownDeclarations(layer)) if (derivation) markInUse(derivation.source);
  }
}

/** Routes keep the rule sets that they were given, so a decorator that comes after those would have no effect. */
export function checkNotInUse(target: object, property?: string | number): void {
  if (!inUse.has(target)) return;
  const { name } = target as Class;
  throw definitionErrorAt(
    property === undefined ? name : `${name}.${String(property)}`,
    'This decorator comes too late: the class is already in use. Apply it before a route is registered with the class, and before the class is first used, as it may be by a static field.',
  );
}
