import { scalarKind } from '../kinds/kind-of.js';
import { type FieldType, isDictionary, isList, isNumeric, type ResolvedType } from '../model/field-type.js';
import { isForeignItemRule, onValueItself } from '../model/implied-type.js';
import { resolveType } from '../model/resolve-type.js';
import { AppliedRule, type Check, type PathRule, type RuleTarget } from '../model/rule.js';
import { bindRule } from '../rules/bind-rule.js';
import { isPlainObject } from '../values/objects.js';

type Test = (value: unknown) => boolean;

const isCollection: Test = (value) => Array.isArray(value) || value instanceof Set || value instanceof Map;

function alternatives(declared: FieldType): ResolvedType[] {
  const { type } = resolveType(declared);
  return type.kind === 'union' ? type.members.flatMap(alternatives) : [type];
}

/** By its sort alone: text that is no case of an enum is still meant as one. */
function resembles(type: ResolvedType, value: unknown): boolean {
  const scalar = scalarKind(type.kind);
  if (scalar === undefined) return type.kind === 'unknown' || typeof value === 'object';
  if (scalar.sort === 'name' && typeof value !== 'object') return true;
  return (isNumeric(type.kind) && typeof value === 'number') || scalar.has(value, type);
}

/** For a field that may hold a list: whether a value stands for a list of one. `'all'` in `'all' | string[]` does not. */
export function loneItemTest(type: ResolvedType): Test {
  const members = type.kind === 'union' ? type.members.flatMap(alternatives) : [type];
  if (type.kind !== 'union' || members.some(({ kind }) => kind === 'unknown'))
    return (value) => !isCollection(value) && !isPlainObject(value);
  const items = members
    .flatMap((member) =>
      member.kind === 'tuple'
        ? [...member.items, ...(member.rest ? [member.rest] : [])]
        : 'item' in member
          ? [member.item]
          : [],
    )
    .flatMap(alternatives);
  const isNamedIn = (types: readonly ResolvedType[], value: unknown): boolean =>
    types.some((each) => each.kind === 'literal' && each.values.includes(value as never));
  const hasRecord = members.some(({ kind }) => isDictionary(kind));
  return (value) =>
    !isCollection(value) &&
    !(hasRecord && isPlainObject(value)) &&
    (isNamedIn(items, value) || !isNamedIn(members, value)) &&
    items.some((item) => resembles(item, value));
}

/** The part of an `each` rule that judges a lone value. It is an ordinary check, and says nothing of the field as a whole. */
function forLoneValue(rule: AppliedRule, isLone: Test): PathRule {
  const { name, args, definition, options } = rule;
  const { async, message, params, foreign, references, reads, needs, inner, print, origin } = definition;
  const checkFor = (target: RuleTarget): Check => {
    const { check, isAsync } = bindRule(rule, target);
    return isAsync
      ? async (value, context) => !isLone(value) || check(value, context)
      : (value, context) => !isLone(value) || check(value, context);
  };
  const stage = definition.stage === 'presence' ? undefined : definition.stage;
  const traits = { async, message, params, foreign, references, reads, needs, inner, print, origin, stage, checkFor };
  return { path: [], rule: new AppliedRule(name, args, traits, { ...options, lone: true }) };
}

/** Moves the rules that are meant for each item of a list there, and those of `each` to a value that is no list. */
export function placeItemRules(rules: readonly PathRule[], type: ResolvedType): readonly PathRule[] {
  const { kind } = type;
  if (kind === 'union' || kind === 'unknown') {
    const lone = rules.flatMap((each) => {
      const { path, rule } = each;
      if (isForeignItemRule(each)) return forLoneValue(rule, (value) => !isCollection(value));
      const isCheck = rule.definition.stage !== 'marker' && rule.definition.stage !== 'exclude';
      return path.length === 1 && rule.options.each && isCheck && !rule.is('distinct')
        ? forLoneValue(rule, loneItemTest(type))
        : [];
    });
    return [...rules, ...lone];
  }
  if (!isList(kind)) return isDictionary(kind) ? rules : onValueItself(rules);
  return rules.map((each) =>
    each.path.length === 0 && each.rule.definition.itemwise ? { ...each, path: ['*'] } : each,
  );
}
