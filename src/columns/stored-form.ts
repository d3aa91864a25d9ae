import { FROM_TEXT } from '../engine/mode.js';
import { keyConverterFor } from '../engine/plan/key-converters.js';
import { caseOf } from '../enums/enum-cases.js';
import { definitionErrorAt } from '../errors/definition-error.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isDictionary } from '../model/field-type.js';
import { mapItems } from '../output/structures.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { heldMember } from '../rule-set/held-member.js';
import { fieldOf, membersOf, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { hasOtherKeys, otherEntries } from '../rule-set/written-fields.js';
import { type Dictionary, getOwn, isPlainObject, mapValues, setOwn } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { hasKeysOf, reviveByFields, reviveItemByCast, storeItemByCast } from './stored-before-definition.js';

// Users' databases hold this format, which docs/data-objects.md describes. It may grow, but what it has written must stay readable.

const TYPE = '$type';

/**
 * A class's name or a kind, numbered from the second member that has the same. A defined class goes by its kind,
 * `instance`, as a package's next release may minify its name differently.
 */
function labelsOf(members: readonly RuleNode[]): string[] {
  const names = members.map(({ type }) => (type.kind === 'class' ? type.target.name : type.kind));
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}:${earlier + 1}`;
  });
}

function cannotStore(place: RuleNode | string, what: string): never {
  throw definitionErrorAt(
    typeof place === 'string' ? place : (place.owner?.label ?? ''),
    `${what} cannot be stored in a column. Give the field a type that can, or a @Cast with \`in\` and \`out\`.`,
  );
}

function storeJson(value: unknown, place: RuleNode | string): unknown {
  if (
    value === null ||
    value === undefined ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value)
  )
    return value;
  if (Array.isArray(value)) return value.map((item) => storeJson(item, place));
  return isPlainObject(value)
    ? mapValues(value, (item) => storeJson(item, place))
    : cannotStore(place, 'A value that JSON cannot hold');
}

/** Only its cast knows how to write and read such a field. It has written the stored text also where the class has a definition. */
function isOpaque(node: RuleNode): boolean {
  const { type, owner, wire } = node;
  const isCastBothWays = owner?.model.cast?.out !== undefined && owner.model.cast.in !== undefined;
  if (wire) return isCastBothWays && fieldOf(node) !== undefined;
  return type.kind === 'instance' || (type.kind === 'unknown' && isCastBothWays);
}

function storeMember(node: RuleNode, members: readonly RuleNode[], value: unknown): unknown {
  const member = heldMember(members, value) ?? cannotStore(node, 'A value that fits no member of the union');
  const stored = store(member, value);
  const tag = member.shape?.tag;
  if (tag) return { [tag.key]: tag.value, ...(stored as object) };
  const speaksForItself =
    stored === value || (member.shape && discriminatorOf(node) && getOwn(stored, TYPE) === undefined);
  return speaksForItself ? stored : { [TYPE]: labelsOf(members)[members.indexOf(member)], value: stored };
}

function store(node: RuleNode | undefined, value: unknown): unknown {
  if (node === undefined || value === null || value === undefined) return value;
  const { type, shape, members, owner } = node;
  if (isOpaque(node))
    return storeJson((owner?.model.cast?.out ?? cannotStore(node, 'An object without fields'))(value, value), node);
  if (type.kind === 'instance')
    return storeJson(storeItemByCast(node, value), node) ?? store(node.wire, type.definition?.out(value));
  if (members) return storeMember(node, members, value);
  if (shape) return storeShape(shape, value);
  if (type.kind === 'enum') return caseOf(type.cases, value)?.value;
  if (type.kind === 'file') cannotStore(node, 'An uploaded file');
  if (type.kind === 'unknown') return storeJson(value, node);
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'bigint' ? String(value) : (mapItems(node, value, store) ?? value);
}

export function storeShape(shape: Shape, source: unknown): Dictionary {
  const { fields, rest, target } = shape;
  const held = fields.filter(({ model }) => getOwn(source, model.name) !== undefined);
  const others = hasOtherKeys(shape) ? otherEntries(shape, source as object) : [];
  return Object.fromEntries([
    ...held.map(({ model, node }) => [model.name, store(node, getOwn(source, model.name))]),
    ...others.map(([key, value]) => [key, rest ? store(rest.item, value) : storeJson(value, `${target.name}.${key}`)]),
  ]);
}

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
  const items = mapItems(node, stored, revive);
  return items && type.kind === 'set' ? new Set(items as unknown[]) : (items ?? stored);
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
