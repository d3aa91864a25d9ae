import { classOf } from '../model/field-type.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { type Dictionary, isKeyed } from '../wire/objects.js';

/** An entity's getters count. What every object inherits, such as `constructor`, does not. */
export function readProperty(source: object, name: string): unknown {
  const value = (source as Dictionary)[name];
  const isInherited = name in Object.prototype && !Object.hasOwn(source, name);
  return isInherited && (typeof value === 'function' || name === '__proto__') ? undefined : value;
}

export function hasTag({ type }: RuleNode, held: unknown): boolean {
  if (type.kind === 'enum') return type.cases.all.some(({ member }) => member === held);
  return type.kind === 'literal' && type.values.includes(held as string);
}

const countHeld = ({ fields }: Shape, value: object): number =>
  fields.filter(({ model }) => readProperty(value, model.name) !== undefined).length;

/** The members of a union that may write a value, the likeliest first. The value need not be an instance of any. */
export function membersFor(union: RuleNode, value: unknown): readonly RuleNode[] {
  const members = union.members ?? [];
  if (!isKeyed(value)) return members;

  // Its own class knows which of its fields are hidden, so no other member may stand in.
  const instances = members.filter(
    ({ type }) => (type.kind === 'class' || type.kind === 'instance') && value instanceof type.target,
  );
  const own = instances.filter(({ type }) => 'target' in type && type.target === classOf(value));
  if (own.length > 0) return own;

  const discriminator = discriminatorOf(union);
  const tag = discriminator && readProperty(value, discriminator.property);
  const tagged = discriminator?.cases.find((each) => hasTag(each.tag, tag));
  if (tagged) return [tagged.member];

  const isObject = ({ shape, type }: RuleNode): boolean => shape !== undefined || type.kind === 'record';
  const candidates = instances.length > 0 ? instances : members.filter(({ shape }) => !(shape && discriminator));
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
