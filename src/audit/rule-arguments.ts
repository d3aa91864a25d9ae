import { report } from '../errors/warning.js';
import { splitPath, suggest } from '../model/naming.js';
import { BOOLEAN, reportStrayOptions, STRING } from '../model/option-types.js';
import type { AppliedRule } from '../model/rule.js';
import { withInner } from '../model/rule.js';
import { namesIn, nodeOf, nodesAlong } from '../rule-set/names.js';
import { isCast, nodesIn, type RuleNode, type RuleSet, type Shape } from '../rule-set/rule-set.js';
import { textOf } from '../rules/values.js';
import { isPlainObject } from '../values/objects.js';

/** The built-in rules that take options of their own and do not check them. */
const LOOKUP_OPTIONS = ['ignore', 'ignoreColumn', 'where'];
const OWN_OPTIONS = new Map([
  ['enum', ['only', 'except', 'by']],
  ['exists', LOOKUP_OPTIONS],
  ['unique', LOOKUP_OPTIONS],
]);

/** The objects that a node can stand in, however far out. */
function shapesAround(node: RuleNode, { root, nodes }: RuleSet): Shape[] {
  const around = new Set([node]);
  for (const inner of around)
    for (const outer of [root, ...nodes]) if (nodesIn(outer).includes(inner)) around.add(outer);
  return [...around].slice(1).flatMap(({ shape }) => shape ?? []);
}

function namesField(reference: string, node: RuleNode, ruleSet: RuleSet): boolean {
  const keys = splitPath(reference);
  if (keys[0] === '$') return nodesAlong(ruleSet.root, keys.slice(1)).length > 0;
  const isIn = (shape: Shape | undefined): boolean => shape !== undefined && nodesAlong(nodeOf(shape), keys).length > 0;
  // Inside a value that has no type, a sibling is not declared either.
  const isUntyped = node.owner?.node !== node && node.owner?.node.type.kind === 'unknown';
  return (
    isUntyped ||
    isIn(node.owner?.shape) ||
    shapesAround(node, ruleSet).some(isIn) ||
    nodesAlong(ruleSet.root, keys).length > 0
  );
}

function checkRule({ name, args, definition, options }: AppliedRule, node: RuleNode, ruleSet: RuleSet): void {
  const { label = '', shape } = node.owner ?? {};
  for (const reference of definition.references?.(...args) ?? []) {
    if (namesField(reference, node, ruleSet) || shape?.options.unknownKeys === 'keep') continue;
    const fix = suggest(reference, namesIn(shape)) ?? 'Check its spelling, or declare the field.';
    report('unknown-field', `${label}: The rule "${name}" names "${reference}", which is no declared field. ${fix}`);
  }
  const { message, each } = options;
  if (!definition.foreign && (message ?? each) !== undefined)
    reportStrayOptions(`${label}: The rule "${name}"`, { message, each }, { message: STRING, each: BOOLEAN });

  const last = args.at(-1);
  const takesAnyObject = ['password', 'dimensions', 'can'].includes(name) || (name === 'enum' && args.length < 2);
  if (!isPlainObject(last) || definition.origin || definition.foreign || takesAnyObject) return;
  const known = [...(OWN_OPTIONS.get(name) ?? []), 'message', 'each'];
  for (const key of Object.keys(last).filter((each) => !known.includes(each))) {
    const fix = suggest(key, known) ?? `It takes ${known.join(', ')}.`;
    report('unknown-option', `${label}: The rule "${name}" has no option "${key}". ${fix}`);
  }
}

/** A condition on a value that the other field can never have is never met. */
function checkListedValues({ name, args, definition }: AppliedRule, node: RuleNode): void {
  const { label = '', shape } = node.owner ?? {};
  const [other] = /_(?:if|unless)$/.test(name) ? (definition.references?.(...args) ?? []) : [];
  const [target] = shape && other ? nodesAlong(nodeOf(shape), splitPath(other)) : [];
  if (target === undefined || isCast(target) || target.owner?.model.transformsIn.length) return;
  const { type } = target;
  const held =
    type.kind === 'literal'
      ? type.values
      : type.kind === 'enum'
        ? type.cases.all.flatMap((each) => [each[type.cases.by], each.member])
        : [];
  const known = held.map((value) => textOf(value) as string);
  // A boolean has more spellings than are listed.
  if (held.length === 0 || held.some((value) => typeof value === 'boolean')) return;
  for (const value of args
    .slice(1)
    .flat()
    .map((each) => textOf(each) as string)) {
    const fix = suggest(value, known) ?? `Its values are ${[...new Set(known)].join(', ')}.`;
    if (value !== 'null' && !known.includes(value))
      report('unknown-value', `${label}: The rule "${name}" asks for "${value}", which ${other} never is. ${fix}`);
  }
}

/** The names and the options in a node's rules. */
export function checkRuleArguments(node: RuleNode, ruleSet: RuleSet): void {
  for (const rule of node.rules.flatMap(withInner)) {
    checkRule(rule, node, ruleSet);
    checkListedValues(rule, node);
  }
}
