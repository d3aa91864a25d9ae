import { hydrate } from '../data/hydrate.js';
import { DefinitionError } from '../errors/definition-error.js';
import { foreignReader } from '../interop/foreign-reader.js';
import { isDescribed } from '../model/class-model.js';
import { type Class, isDictionary } from '../model/field-type.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { hasOtherKeys } from '../rule-set/written-fields.js';
import type { Dictionary } from '../values/objects.js';
import { remembering } from '../values/remember.js';

// A class may get its `defineType` when columns already hold its objects, stored by their fields or by a cast.

/** Whether the node could have stored an object with these keys. */
export function hasKeysOf({ members, shape, type }: RuleNode, stored: Dictionary): boolean {
  if (members) return '$type' in stored || members.some((member) => hasKeysOf(member, stored));
  if (shape === undefined) return isDictionary(type.kind) || type.kind === 'unknown';
  const names = [...shape.fields.map(({ model }) => model.name), shape.tag?.key];
  return hasOtherKeys(shape) || Object.keys(stored).every((key) => names.includes(key));
}

/** A definition holds for no subclass, so one shows the class as it is without. */
const subclassOf = remembering((target: Class): Class => class extends target {});

/** Undefined where the fields of the class cannot have written `stored`. */
export function reviveByFields(
  target: Class,
  stored: Dictionary,
  revive: (node: RuleNode, stored: unknown) => unknown,
): object | undefined {
  if (!isDescribed(target, foreignReader({}))) return undefined;
  const subclass = subclassOf(target);
  try {
    const { root } = ruleSetOf(subclass);
    if (!hasKeysOf(root, stored)) return undefined;
    const { data } = hydrate(subclass, revive(root, stored), 'held', { immutable: false });
    return data && Object.setPrototypeOf(data, target.prototype);
  } catch (error) {
    // Its fields do not describe it in full, so nothing was ever stored by them.
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}
