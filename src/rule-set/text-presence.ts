import { isStructure } from '../model/field-type.js';
import { fieldOf, hasRule, isCast, isDemanded, isSwitchable, type RuleNode } from './rule-set.js';

/** What a blank in a query or a form stands for. It is `kept` for class-validator's constraints on text to judge. */
export function blankInText(node: RuleNode): null | undefined | 'kept' | 'text' | 'list' {
  const isConstrained = node.owner?.model.constrained;
  if (isConstrained && ['string', 'unknown'].includes(node.type.kind)) return 'kept';
  // @IsOptional allows null too, but the property that it is on seldom does.
  if (hasRule(node, 'nullable') && !(isConstrained && node.optional)) return null;
  if (node.owner?.shape.options.blanks !== 'keep') return undefined;
  const kinds = (node.members ?? [node]).map(({ type }) => type.kind);
  if (kinds.includes('string') || kinds.includes('unknown')) return 'text';
  return kinds.includes('array') || kinds.includes('set') ? 'list' : undefined;
}

/** A multi-select with nothing chosen sends nothing, and so does a group of unchecked boxes. Such a field is empty, not missing. */
export function isImpliedInText(node: RuleNode, around: readonly RuleNode[] = []): boolean {
  const { type, rules, shape } = node;
  const field = fieldOf(node)?.model;
  if (
    field === undefined ||
    field.demanded ||
    !isStructure(type.kind) ||
    type.kind === 'tuple' ||
    isCast(node) ||
    around.includes(node)
  )
    return false;
  if (
    !isDemanded(node) ||
    !rules.some(({ definition, options }) => definition.stage === 'presence' && options.inferred)
  )
    return false;
  if (shape === undefined) return true;
  return (
    !isSwitchable(field) &&
    shape.fields.every((child) => !isDemanded(child.node) || isImpliedInText(child.node, [...around, node]))
  );
}
