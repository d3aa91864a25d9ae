import { fieldOf, isCast, type RuleNode } from '../../rule-set/rule-set.js';
import { bindRule, targetOf } from '../../rules/bind-rule.js';
import { isKeyed, isPlainObject } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { Site } from './site.js';

/** class-validator's constraints judge a default, as they cannot tell it from what was sent. One that a cast stands in for is not what they are about. */
export const constraintsOnDefault = remembering((node: RuleNode): readonly Site[] => {
  const model = fieldOf(node)?.model;
  if (!model?.hasDefault || isCast(node) || (node.item ?? node).wire) return [];
  return model.rules.flatMap(({ rule }) => {
    const { foreign, stage } = rule.definition;
    if (!foreign || foreign.inactive || stage === 'marker') return [];
    return new Site(rule, node, bindRule(rule, targetOf(node.type, node.rules)));
  });
});

/** The values in a default that a constraint is asked about. */
export function subjectsOf({ rule, node }: Site, value: unknown): readonly unknown[] {
  if (!rule.options.each) return [value];
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return [...value.values()];
  return node?.type.kind === 'record' && isPlainObject(value) ? Object.values(value) : [value];
}

/** Whether `@ValidateNested` finds an instance in a default. A plain object has no constraints. */
export const nestsInstance = (node: RuleNode, value: unknown): boolean =>
  fieldOf(node)?.model.nested !== undefined && [value].flat().some((each) => isKeyed(each) && !isPlainObject(each));
