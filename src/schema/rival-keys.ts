import type { JsonSchema } from '../kinds/kind.js';
import { type Tagging, taggingOf } from '../rule-set/discriminator.js';
import { awaitedKeys, isInBody, type RuleNode, type Shape, takesAnyKey } from '../rule-set/rule-set.js';

function declaredKeys({ fields, tag }: Shape): string[] {
  const inputs = fields.filter(isInBody);
  return [...inputs.map(({ inputName }) => inputName), ...(tag ? [tag.key] : [])];
}

/** The names that a member's keys may have, if it is to drop none that a rival declares. */
function namesAmong(shape: Shape, rivals: readonly RuleNode[]): JsonSchema | undefined {
  const own = [...new Set([...declaredKeys(shape), ...awaitedKeys(shape.fields)])];
  if (rivals.some(takesAnyKey)) return { propertyNames: own.length > 0 ? { enum: own } : false };
  const theirs = new Set(rivals.flatMap((rival) => (rival.shape ? declaredKeys(rival.shape) : [])));
  const others = [...theirs].filter((key) => !own.includes(key));
  return others.length > 0 ? { propertyNames: { not: { enum: others } } } : undefined;
}

function amongTagged(member: RuleNode, rivals: readonly RuleNode[], tagging?: Tagging): JsonSchema | undefined {
  const group = tagging?.groups.find(({ members }) => members.includes(member));
  if (tagging === undefined || group === undefined) return namesAmong(member.shape as Shape, rivals);
  if (tagging.groups.length === 1) return amongTagged(member, rivals, group.next);
  const withTag = amongTagged(member, group.members, group.next);
  const withoutTag = tagging.isOptional ? amongTagged(member, rivals) : undefined;
  return withoutTag ? { anyOf: [{ required: [tagging.key], ...withTag }, withoutTag] } : withTag;
}

/** What a union asks of one of its objects beyond the object's own type. Only its own keys are looked at, not deeper ones. */
export function withoutRivalKeys(union: RuleNode, member: RuleNode): JsonSchema | undefined {
  const { shape } = member;
  if (shape === undefined || takesAnyKey(member) || shape.options.unknownKeys === 'reject') return undefined;
  return amongTagged(member, union.members ?? [], taggingOf(union));
}
