import { hasRule, type RuleNode } from '../rule-set/rule-set.js';

/**
 * Whether the node takes every JSON value, however its type spells that. Spelt out in a schema, it would be a union that
 * contains itself, for which generators write types that do not compile.
 */
export function isAnyJson(node: RuleNode, around: ReadonlySet<RuleNode> = new Set()): boolean {
  if (around.has(node)) return true;
  const { members = [], rules } = node;
  if (!hasRule(node, 'nullable') || !rules.every(({ options }) => options.inferred)) return false;
  const inner = new Set([...around, node]);
  const takesAll = ({ type, key, item }: RuleNode): boolean =>
    !(type.kind === 'string' && type.pattern) && !key && (!item || isAnyJson(item, inner));
  return ['string', 'number', 'boolean', 'array', 'record'].every((kind) =>
    members.some((member) => member.type.kind === kind && takesAll(member)),
  );
}
