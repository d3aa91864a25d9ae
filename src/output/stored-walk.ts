import { definitionErrorAt } from '../errors/definition-error.js';
import { scalarKind } from '../kinds/kind-of.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { heldMember } from '../rule-set/held-member.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { fieldOf } from '../rule-set/rule-set.js';
import type { WrittenField } from '../rule-set/written-fields.js';
import { hasOtherKeys, otherEntries } from '../rule-set/written-fields.js';
import type { Dictionary } from '../values/objects.js';
import { getOwn, isPlainObject, mapValues, setOwn } from '../values/objects.js';
import { Walk } from './walk.js';

// Users' databases hold this format, which docs/data-objects.md describes. It may grow, but what it has written must stay readable.

export const TYPE = '$type';

/**
 * A class's name or a kind, numbered from the second member that has the same. A defined class goes by its kind,
 * `instance`, as a package's next release may minify its name differently.
 */
export function labelsOf(members: readonly RuleNode[]): string[] {
  const names = members.map(({ type }) => (type.kind === 'class' ? type.target.name : type.kind));
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}:${earlier + 1}`;
  });
}

/** Only its cast knows how to write and read such a field. It has written the stored text also where the class has a definition. */
export function isOpaque(node: RuleNode): boolean {
  const { type, owner, wire } = node;
  const isCastBothWays = owner?.model.cast?.out !== undefined && owner.model.cast.in !== undefined;
  if (wire) return isCastBothWays && fieldOf(node) !== undefined;
  return type.kind === 'instance' || (type.kind === 'unknown' && isCastBothWays);
}

/** A field's cast stores each item of a collection, if it takes a single one both ways. Undefined if it does not. */
export function reviveItemByCast({ type, owner }: RuleNode, stored: unknown): object | undefined {
  const cast = owner?.model.cast;
  if (type.kind !== 'instance' || cast?.in === undefined || cast.out === undefined) return undefined;
  try {
    const made = cast.in(stored);
    return made instanceof type.target && cast.out(made, made) !== undefined ? made : undefined;
  } catch {
    // The cast is for the collection as a whole.
    return undefined;
  }
}

function storeItemByCast(node: RuleNode, value: unknown): unknown {
  try {
    const stored = node.owner?.model.cast?.out?.(value, value);
    return reviveItemByCast(node, stored) ? stored : undefined;
  } catch {
    return undefined;
  }
}

function cannotStore(place: string | undefined, what: string): never {
  throw definitionErrorAt(
    place ?? '',
    `${what} cannot be stored in a column. Give the field a type that can, or a @Cast with \`in\` and \`out\`.`,
  );
}

function storeJson(value: unknown, place: string | undefined): unknown {
  if (value === null || value === undefined || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value))
    return value;
  if (Array.isArray(value)) return value.map((item) => storeJson(item, place));
  if (isPlainObject(value)) return mapValues(value, (item) => storeJson(item, place));
  cannotStore(place, 'A value that JSON cannot hold');
}

/** Writes every field under its property name, and cases by value. What it could not read back is an error. */
class StoredWalk extends Walk {
  readonly isChecked = false;

  override value(node: RuleNode | undefined, value: unknown): unknown {
    if (node === undefined || value === null || value === undefined) return value;
    const { label, model } = node.owner ?? {};
    if (isOpaque(node))
      return storeJson((model?.cast?.out ?? cannotStore(label, 'An object without fields'))(value, value), label);
    const lossy = scalarKind(node.type.kind)?.lossy;
    if (lossy) cannotStore(label, lossy);
    return (node.wire && storeJson(storeItemByCast(node, value), label)) ?? super.value(node, value, 'value');
  }

  protected union(node: RuleNode, value: unknown): unknown {
    const { members = [] } = node;
    const member =
      heldMember(members, value) ?? cannotStore(node.owner?.label, 'A value that fits no member of the union');
    const stored = this.value(member, value);
    const tag = member.shape?.tag;
    if (tag) return { [tag.key]: tag.value, ...(stored as object) };
    const speaksForItself =
      stored === value || (member.shape && discriminatorOf(node) && getOwn(stored, TYPE) === undefined);
    return speaksForItself ? stored : { [TYPE]: labelsOf(members)[members.indexOf(member)], value: stored };
  }

  /** A column holds the value itself. */
  protected transformed(node: RuleNode, held: unknown): unknown {
    return this.value(node, held);
  }

  protected untyped(value: unknown, node?: RuleNode): unknown {
    return storeJson(value, node?.owner?.label);
  }

  /** The instance has just been checked. Only a cast's or a definition's `out` can give one. */
  protected misfit({ type, wire }: RuleNode, value: unknown): unknown {
    if (type.kind === 'instance') return this.value(wire, type.definition?.out(value));
    if (type.kind === 'enum') return undefined;
    return value instanceof Date ? value.toISOString() : typeof value === 'bigint' ? String(value) : value;
  }

  protected override fieldsOf({ fields }: Shape): WrittenField[] {
    return fields.map(({ model, node }) => ({ key: model.name, property: model, node, isRequired: false }));
  }

  override field(_shape: Shape, { key, node }: WrittenField, source: object): unknown {
    return this.value(node, getOwn(source, key));
  }

  protected override others(shape: Shape, source: object, plain: Dictionary): void {
    const { rest, target } = shape;
    for (const [key, value] of hasOtherKeys(shape) ? otherEntries(shape, source) : [])
      setOwn(plain, key, rest ? this.value(rest.item, value) : storeJson(value, `${target.name}.${key}`));
  }
}

export const storeShape = (shape: Shape, instance: object): Dictionary => new StoredWalk().shape(shape, instance);
