import { classOf } from '../model/field-type.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { hasType, heldMember } from '../rule-set/held-member.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { heldTags } from '../rule-set/written-fields.js';
import { isKeyed, isPlainObject } from '../values/objects.js';
import { readProperty } from './source.js';

const countHeld = ({ fields }: Shape, value: object): number =>
  fields.filter(({ model }) => readProperty(value, model.name) !== undefined).length;

function memberByTag(union: RuleNode, value: object): RuleNode | undefined {
  const discriminator = discriminatorOf(union);
  const tag = discriminator && readProperty(value, discriminator.property);
  return discriminator?.cases.find((each) => heldTags(each.tag).includes(tag))?.member;
}

/** The members of a union that may write a value, the likeliest first. The value need not be an instance of any. */
export function membersFor(union: RuleNode, value: unknown): readonly RuleNode[] {
  const members = union.members ?? [];
  if (!isKeyed(value)) return members;

  const tagged = memberByTag(union, value);
  if (tagged) return [tagged];

  // Its own class knows which of its fields are hidden, so no other member may stand in.
  const instances = members.filter(
    ({ type }) => (type.kind === 'class' || type.kind === 'instance') && value instanceof type.target,
  );
  const own = instances.filter(({ type }) => 'target' in type && type.target === classOf(value));
  if (own.length > 0) return own;

  const isObject = ({ shape, type }: RuleNode): boolean => shape !== undefined || type.kind === 'record';
  const candidates =
    instances.length > 0 ? instances : members.filter(({ shape }) => !(shape && discriminatorOf(union)));
  // A date, a set or an enum's case is asked first, as an object type with no required field would take it too.
  const rank = (member: RuleNode): number => {
    if (member.type.kind === 'unknown') return -1;
    if (!isObject(member)) return Number.MAX_SAFE_INTEGER;
    return member.shape ? countHeld(member.shape, value) : 0.5;
  };
  return candidates
    .map((member) => ({ member, rank: rank(member) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ member }) => member);
}

/** An object that has gained a key fits no member, but that key and its hidden fields must stay out. */
function nearestMember(union: RuleNode, value: unknown): RuleNode | undefined {
  if (!isKeyed(value)) return undefined;
  const hides = ({ shape }: RuleNode): boolean =>
    shape?.fields.some(({ model }) => model.hidden && Object.hasOwn(value, model.name)) ?? false;
  const members = membersFor(union, value);
  if (!isPlainObject(value)) return members.find(hides);
  const isOpen = members.some(({ type }) => type.kind === 'unknown' || type.kind === 'record');
  return memberByTag(union, value) ?? members.find(hides) ?? (isOpen ? undefined : members.find(({ shape }) => shape));
}

/** The member that writes a value which nothing holds to the union. */
export function uncheckedMember(union: RuleNode, value: unknown): RuleNode | undefined {
  const { members = [] } = union;
  const held = heldMember(members, value);
  // A row has the outer type of an inline object, though it may stand for a class beside that.
  const mayBeRow = held?.type.kind === 'object' && members.some(({ type }) => type.kind === 'class');
  return held && (!mayBeRow || hasType(held, value)) ? held : (nearestMember(union, value) ?? held);
}
