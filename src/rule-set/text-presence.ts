import { lineageOf, ownDeclarations } from '../model/declarations.js';
import { isList, isStructure } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import { fieldOf, hasRule, isCast, isDemanded, isSwitchable, membersOf, type RuleNode } from './rule-set.js';

/** `@IsOptional` allows null too, but the property that it is on seldom does. */
function isNullOnlyTolerated(node: RuleNode): boolean {
  const model = fieldOf(node)?.model;
  if (!model?.skipsNullish || resolveType(model.type).nullable) return false;
  const declarations = lineageOf(model.declaredBy).flatMap(ownDeclarations);
  return (
    !model.rules.some(({ path, rule }) => path.length === 0 && rule.is('nullable')) &&
    !declarations.some(({ properties }) => properties.get(model.name)?.traits.nullable)
  );
}

/** What a blank in a query or a form stands for. It is `kept` for class-validator's constraints on text to judge. */
export function blankInText(node: RuleNode): null | undefined | 'kept' | 'text' | 'list' {
  const isConstrained = node.owner?.model.constrained;
  if (isConstrained && ['string', 'unknown'].includes(node.type.kind)) return 'kept';
  if (hasRule(node, 'nullable') && !isNullOnlyTolerated(node)) return null;
  if (node.owner?.shape.options.blanks !== 'keep') return undefined;
  const kinds = membersOf(node).map(({ type }) => type.kind);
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
    field.stripped ||
    // `@IsDefined` and `@IsNotEmpty` ask for the key itself.
    rules.some(({ definition }) => definition.foreign?.wordsAbsence) ||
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
  // An object that a condition asks for must be sent. Else two that stand in for each other would both be there.
  if (isSwitchable(field) && !isList(type.kind)) return false;
  return (shape?.fields ?? []).every(
    (child) => !isDemanded(child.node) || isImpliedInText(child.node, [...around, node]),
  );
}
