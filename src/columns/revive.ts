import { FROM_TEXT } from '../engine/mode.js';
import { keyConverterFor } from '../engine/plan/key-converters.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isDictionary, isList } from '../model/field-type.js';
import { isOpaque, labelsOf, reviveItemByCast, TYPE } from '../output/stored-walk.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { heldMember } from '../rule-set/held-member.js';
import { keyText } from '../rule-set/key-text.js';
import { membersOf, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { hasOtherKeys, otherEntries } from '../rule-set/written-fields.js';
import { isPlainObject, setOwn } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { hasKeysOf, reviveByFields } from './revive-by-fields.js';

function reviveMember(node: RuleNode, members: readonly RuleNode[], stored: unknown): unknown {
  if (!isPlainObject(stored)) return stored;
  if (typeof stored[TYPE] === 'string') {
    // A class may have been renamed. Its fields can then still be matched against the members.
    const byName = members.find(({ type }) => type.kind === 'instance' && type.target.name === stored[TYPE]);
    return revive(members[labelsOf(members).indexOf(stored[TYPE])] ?? byName, stored.value);
  }
  const discriminator = discriminatorOf(node);
  const tag = discriminator && stored[discriminator.property];
  const chosen = discriminator?.cases.find(({ tag: { type }, values }) =>
    type.kind === 'enum' ? type.cases.all.some(({ value }) => value === tag) : values.includes(tag as string),
  );
  return revive(chosen?.member, stored);
}

function reviveScalar({ type, wire }: RuleNode, stored: unknown): unknown {
  const sent = revive(wire, stored);
  if (wire && heldMember([wire], sent) === undefined) return stored;
  const made = scalarKind(type.kind)?.revive?.(sent, type);
  return made === undefined || made instanceof Refusal ? stored : made;
}

function reviveEarlierForm(node: RuleNode, stored: unknown): object | undefined {
  const { type, wire } = node;
  if (type.kind !== 'instance' || wire === undefined) return undefined;
  const mayBeFields = isPlainObject(stored) && (isOpaque(node) || !hasKeysOf(wire, stored));
  const made = mayBeFields ? reviveByFields(type.target, stored, revive) : undefined;
  return made ?? (isOpaque(node) ? undefined : reviveItemByCast(node, stored));
}

/** A key is read as a client's is, apart from an enum's case, which is always stored by value. */
function reviveKey(node: RuleNode | undefined, text: string): unknown {
  if (node === undefined) return text;
  const cases = membersOf(node).flatMap(({ type }) => (type.kind === 'enum' ? type.cases.all : []));
  const key = cases.find(({ value }) => String(value) === text)?.member ?? keyConverterFor(node, FROM_TEXT)(text);
  return key instanceof Refusal ? text : key;
}

/** What does not fit is passed on as it is, for the type check to name. */
function revive(node: RuleNode | undefined, stored: unknown): unknown {
  if (node === undefined || stored === null || stored === undefined) return stored;
  const { type, shape, members, owner } = node;
  const earlier = reviveEarlierForm(node, stored);
  if (earlier) return earlier;
  if (isOpaque(node)) return owner?.model.cast?.in?.(stored);
  if (scalarKind(type.kind)) return reviveScalar(node, stored);
  if (members) return reviveMember(node, members, stored);
  if (shape) return reviveShape(shape, stored);

  if (isDictionary(type.kind) && isPlainObject(stored)) {
    const entries = Object.entries(stored).map(
      ([key, item]) => [reviveKey(node.key, key), revive(node.item, item)] as const,
    );
    return type.kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
  }
  // `to` also reads a spread instance this way, whose maps and sets are still whole.
  const isOpen = type.kind === 'unknown';
  if ((isOpen || isDictionary(type.kind)) && stored instanceof Map)
    return Object.fromEntries(
      [...stored].map(([key, item]) => [(node.key && keyText(node.key, key)) ?? key, revive(node.item, item)]),
    );
  if (!(isOpen || isList(type.kind)) || !(Array.isArray(stored) || stored instanceof Set)) return stored;
  const items = [...stored].map((item, index) => revive(node.items?.[index] ?? node.item, item));
  return type.kind === 'set' ? new Set(items) : items;
}

export function reviveShape(shape: Shape, stored: unknown): unknown {
  const { fields, model, target, rest } = shape;
  if (!isPlainObject(stored)) return stored;
  const revived = model ? Object.create(target.prototype) : {};
  for (const field of fields) {
    const { name, computed } = field.model;
    if (!computed && Object.hasOwn(stored, name)) setOwn(revived, name, revive(field.node, stored[name]));
  }
  for (const [key, value] of hasOtherKeys(shape) ? otherEntries(shape, stored) : [])
    if (!(model && key in revived)) setOwn(revived, key, revive(rest?.item, value));
  return revived;
}
