import { typeRuleFor } from '../inferrers/built-in-types.js';
import { AppliedRule } from '../model/rule.js';
import { fieldOf, fitOf, type RuleNode } from './rule-set.js';

export function describeType({ type, shape, members, wire }: RuleNode): string {
  if (type.kind === 'literal' || type.kind === 'enum')
    return String(typeRuleFor(type)).replace(/^\w+:/, '').replaceAll(',', ', ');
  if (members) return [...new Set(members.map(describeType))].join(', ');
  if (type.kind === 'string' && type.pattern) return `string that matches ${type.pattern}`;
  if (type.kind === 'instance' && wire) return type.target.name;
  return shape ? 'object' : type.kind === 'int' ? 'integer' : type.kind;
}

/** The rule that words a wrong type: one that was written for the type if there is one, as it may have its own message. */
export function typeWording(node: RuleNode): AppliedRule {
  const written = node.rules.filter((rule) => !rule.options.inferred && fitOf(rule, node) !== undefined);
  return (
    written.find((each) => each.is('date_format') || each.definition.foreign?.checksType) ??
    written[0] ??
    typeRuleFor(node.type) ??
    new AppliedRule(node.members ? 'union' : 'cast', [], {
      params: () => (node.members ? { values: describeType(node) } : {}),
    })
  );
}

/** The written rule that words a missing value, as `@IsNotEmpty({ message })` does, although an inferred one finds it. */
export function absenceWording(node: RuleNode): AppliedRule | undefined {
  return node.rules.find(({ definition }) => definition.foreign?.wordsAbsence);
}

/** class-validator asks a custom constraint about an absent value too. */
export function judgesAbsence(node: RuleNode, { definition: { foreign } }: AppliedRule): boolean {
  const field = fieldOf(node);
  const isAsked = node.type.kind === 'unknown' && !node.optional && field !== undefined && !field.model.hasDefault;
  return isAsked && foreign !== undefined && foreign.failsAbsent === undefined;
}
