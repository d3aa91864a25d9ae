import { definitionErrorAt } from '../errors/definition-error.js';
import { caseOf } from '../model/enum-cases.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { heldMember } from '../rule-set/held-member.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { parseIsoDate } from '../wire/iso-date.js';
import { type Dictionary, getOwn, isPlainObject, mapValues, setOwn } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { toBigInt } from '../wire/scalars.js';
import { mapItems } from './structures.js';

// Users' databases hold this format, which docs/data-objects.md describes. It may grow, but what it has written must stay readable.

const TYPE = '$type';

/** A class's name or a kind, numbered from the second member that has the same. */
function labelsOf(members: readonly RuleNode[]): string[] {
  const names = members.map(({ type }) => (type.kind === 'class' ? type.target.name : type.kind));
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}:${earlier + 1}`;
  });
}

function cannotStore(node: RuleNode | undefined, what: string): never {
  throw definitionErrorAt(
    node?.owner?.label ?? '',
    `${what} cannot be stored in a column. Give the field a type that can, or a @Cast with \`in\` and \`out\`.`,
  );
}

function storeJson(value: unknown, node: RuleNode): unknown {
  if (
    value === null ||
    value === undefined ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value)
  )
    return value;
  if (Array.isArray(value)) return value.map((item) => storeJson(item, node));
  return isPlainObject(value)
    ? mapValues(value, (item) => storeJson(item, node))
    : cannotStore(node, 'A value that JSON cannot hold');
}

/** Only its cast knows how to write and read such a field. */
const isOpaque = ({ type, owner }: RuleNode): boolean =>
  type.kind === 'instance' ||
  (type.kind === 'unknown' && owner?.model.cast?.out !== undefined && owner.model.cast.in !== undefined);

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
  if (members) return storeMember(node, members, value);
  if (shape) return storeShape(shape, value);
  if (type.kind === 'enum') return caseOf(type.cases, value)?.value;
  if (type.kind === 'file') cannotStore(node, 'An uploaded file');
  if (type.kind === 'unknown') return storeJson(value, node);
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'bigint' ? String(value) : (mapItems(node, value, store) ?? value);
}

export function storeShape({ fields }: Shape, source: unknown): Dictionary {
  const held = fields.filter(({ model }) => getOwn(source, model.name) !== undefined);
  return Object.fromEntries(held.map(({ model, node }) => [model.name, store(node, getOwn(source, model.name))]));
}

function reviveMember(node: RuleNode, members: readonly RuleNode[], stored: unknown): unknown {
  if (!isPlainObject(stored)) return stored;
  if (typeof stored[TYPE] === 'string') {
    // A class may have been renamed. Its fields can then still be matched against the members.
    return revive(members[labelsOf(members).indexOf(stored[TYPE])], stored.value);
  }
  const discriminator = discriminatorOf(node);
  const tag = discriminator && stored[discriminator.property];
  const chosen = discriminator?.cases.find(({ tag: { type }, values }) =>
    type.kind === 'enum' ? type.cases.all.some(({ value }) => value === tag) : values.includes(tag as string),
  );
  return revive(chosen?.member, stored);
}

/** What does not fit is passed on as it is, for the type check to name. */
function revive(node: RuleNode | undefined, stored: unknown): unknown {
  if (node === undefined || stored === null || stored === undefined) return stored;
  const { type, shape, members, owner } = node;
  if (isOpaque(node)) return owner?.model.cast?.in?.(stored);
  if (members) return reviveMember(node, members, stored);
  if (shape) return reviveShape(shape, stored);
  if (type.kind === 'enum') return type.cases.all.find(({ value }) => value === stored)?.member ?? stored;
  if (type.kind === 'date') return (typeof stored === 'string' && parseIsoDate(stored)) || stored;
  if (type.kind === 'bigint') {
    const integer = toBigInt(stored);
    return integer instanceof Refusal ? stored : integer;
  }
  if (type.kind === 'literal')
    return type.values.find((value) => typeof value === 'bigint' && String(value) === stored) ?? stored;
  const items = mapItems(node, stored, revive);
  if (items === undefined) return stored;
  return type.kind === 'set'
    ? new Set(items as unknown[])
    : type.kind === 'map'
      ? new Map(Object.entries(items))
      : items;
}

export function reviveShape({ fields, model, target }: Shape, stored: unknown): unknown {
  if (!isPlainObject(stored)) return stored;
  const revived = model ? Object.create(target.prototype) : {};
  for (const field of fields) {
    const { name, computed } = field.model;
    if (!computed && Object.hasOwn(stored, name)) setOwn(revived, name, revive(field.node, stored[name]));
  }
  return revived;
}
