import type { Request } from 'express';
import { forbidden } from '../errors/request-error.js';
import type { Class, FieldType, ResolvedType } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import { unlessReply } from '../model/reply.js';
import { resolveType } from '../model/resolve-type.js';
import { type TypeInput, toFieldType } from '../model/t.js';
import { andThen, type Eventual } from '../values/eventual.js';

function typesIn(type: ResolvedType): readonly (FieldType | undefined)[] {
  if (type.kind === 'union') return type.members;
  if (type.kind === 'tuple') return [...type.items, type.rest];
  if (type.kind === 'object') return [...Object.values(type.fields), type.rest];
  return 'item' in type ? [type.item] : [];
}

/** The classes of a type that are inside no other class: itself, or those of its items, members and keys. */
export function outermostClasses(root: TypeInput): Class[] {
  const types = new Set([toFieldType(root)]);
  const classes = new Set<Class>();
  for (const declared of types) {
    const { type } = resolveType(declared);
    if (type.kind === 'class') classes.add(type.target);
    for (const inner of typesIn(type)) if (inner) types.add(inner);
  }
  return [...classes];
}

/**
 * Every class must agree, also each member of a union: which one was sent shows only once the input is read, and no
 * rule may run before that. A promise only where a hook gave one.
 */
export function authorize(classes: readonly Class[], req: Request, from = 0): Eventual<void> {
  const target = classes[from];
  if (target === undefined) return undefined;
  const hooks = hooksOf(target);
  if (hooks.authorize === undefined) return authorize(classes, req, from + 1);
  const goOn = (isAllowed: unknown): Eventual<void> => {
    if (!unlessReply(isAllowed)) throw forbidden();
    return authorize(classes, req, from + 1);
  };
  return andThen(hooks.authorize(req), goOn);
}
