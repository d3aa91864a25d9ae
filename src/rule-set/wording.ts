import { typeRuleFor } from '../inferrers/built-in-types.js';
import { scalarKind } from '../kinds/kind-of.js';
import { AppliedRule, type ForeignTraits } from '../model/rule.js';
import { fieldOf, fitOf, isExcludable, isSilencedWhenAbsent, type RuleNode } from './rule-set.js';

export function describeType({ type, shape, members }: RuleNode): string {
  const scalar = scalarKind(type.kind);
  if (scalar?.sort === 'name') return String(typeRuleFor(type)).replace(/^\w+:/, '').replaceAll(',', ', ');
  if (members) return [...new Set(members.map(describeType))].join(', ');
  return shape ? 'object' : (scalar?.spelling?.(type) ?? type.kind);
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

const isForeign = ({ definition }: AppliedRule): boolean => definition.foreign !== undefined;

/** The written rule that words a missing value, as `@IsNotEmpty({ message })` does, although an inferred one finds it. */
export function absenceWording({ rules, item }: RuleNode): AppliedRule | undefined {
  if (!rules.some(isForeign) && !item?.rules.some(isForeign)) return undefined;
  const first = (among: readonly AppliedRule[], test: (traits: ForeignTraits) => unknown): AppliedRule | undefined =>
    among.find(({ definition: { foreign } }) => foreign && test(foreign));
  // class-validator asks the constraints with `each` about an absent list too.
  const all = [...rules, ...(item?.rules ?? [])];
  const worded = all.filter(({ definition }) => definition.foreign?.hasOwnMessage);
  return (
    first([...worded.filter((rule) => rules.includes(rule)), ...rules], ({ wordsAbsence }) => wordsAbsence) ??
    first(worded, ({ failsAbsent, checksType }) => failsAbsent && checksType) ??
    first(worded, ({ failsAbsent }) => failsAbsent) ??
    // A custom constraint may allow absence, so it has the word only where no other refuses that.
    (first(all, ({ failsAbsent }) => failsAbsent)
      ? undefined
      : first(worded, ({ failsAbsent }) => failsAbsent !== false))
  );
}

/** class-validator asks a custom constraint about an absent value too. `@IsDefined` holds whatever the type allows. */
export function judgesAbsence(node: RuleNode, { name, definition: { foreign } }: AppliedRule): boolean {
  const model = fieldOf(node)?.model;
  if (foreign === undefined || model === undefined || model.hasDefault) return false;
  if (name === 'isDefined') return !model.skipsNullish && !model.partial;
  return node.type.kind === 'unknown' && !node.optional && foreign.failsAbsent === undefined;
}

/** Whether `@IsDefined` demands a field that its type would let be absent. */
export function isDemandedByConstraint(node: RuleNode): boolean {
  const demands = node.rules.some((rule) => rule.definition.foreign?.failsAbsent && judgesAbsence(node, rule));
  return demands && !isSilencedWhenAbsent(node) && !isExcludable(node);
}
