import { en } from '../errors/locales/en.js';
import { report } from '../errors/warning.js';
import { ownDeclarations } from '../model/declarations.js';
import { textsOf } from '../model/hooks.js';
import { splitPath, suggest } from '../model/naming.js';
import type { Options, Texts } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { withInner } from '../model/rule.js';
import { nodesAlong, nodesAt } from '../rule-set/names.js';
import { fieldOf, isCast, nodesIn, type RuleNode, type RuleSet, type Shape } from '../rule-set/rule-set.js';
import { definitions } from '../rules/define-rule.js';
import { textOf } from '../rules/values.js';
import { isPlainObject } from '../values/objects.js';

/** The built-in rules that take options of their own and do not check them. */
const LOOKUP_OPTIONS = ['ignore', 'ignoreColumn', 'where'];
const OWN_OPTIONS = new Map([
  ['enum', ['only', 'except', 'by']],
  ['exists', LOOKUP_OPTIONS],
  ['unique', LOOKUP_OPTIONS],
]);

const nodeOf = (shape: Shape): RuleNode => ({
  type: { kind: 'object', fields: {} },
  rules: [],
  optional: false,
  shape,
});
const namesIn = (shape: Shape | undefined): string[] => shape?.fields.map(({ model }) => model.name) ?? [];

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

function checkRule({ name, args, definition }: AppliedRule, node: RuleNode, ruleSet: RuleSet): void {
  const { label = '', shape } = node.owner ?? {};
  for (const reference of definition.references?.(...args) ?? []) {
    if (namesField(reference, node, ruleSet) || shape?.options.unknownKeys === 'keep') continue;
    const fix = suggest(reference, namesIn(shape)) ?? 'Check its spelling, or declare the field.';
    report('unknown-field', `${label}: The rule "${name}" names "${reference}", which is no declared field. ${fix}`);
  }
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

function checkStrayOptions(node: RuleNode): void {
  const field = fieldOf(node);
  for (const [stray, known] of field?.model.strayOptions ?? [])
    report(
      'unknown-option',
      `${field?.label ?? ''}: A decorator has no option "${stray}". ${suggest(stray, known) ?? `It takes ${known.join(', ')}.`}`,
    );
}

function checkSometimes(node: RuleNode): void {
  const field = fieldOf(node);
  if (!field?.model.reflected || field.model.hasDefault || node.optional || node.type.kind === 'unknown') return;
  if (!node.rules.some((rule) => rule.is('sometimes'))) return;
  report(
    'optional-type',
    `${field.label}: The rule "sometimes" can leave it out. Mark it optional (${field.model.name}?:), or give it a default.`,
  );
}

function checkTexts(
  kind: 'messages' | 'labels',
  texts: Texts | undefined,
  root: RuleNode,
  place: string,
  { nodes }: RuleSet,
): void {
  if (texts === undefined) return;
  const written = new Set(nodes.flatMap(({ rules }) => rules.map(({ name }) => name)));
  const isRule = (name: string): boolean =>
    kind === 'messages' && (name === 'custom' || Object.hasOwn(en, name) || definitions.has(name) || written.has(name));
  // A name may hold dots, so each way to cut the key is tried.
  const leadsOn = (node: RuleNode, keys: readonly string[]): boolean =>
    keys.length === 0 ||
    isRule(keys.join('.')) ||
    keys.some((_, end) =>
      nodesAt(node, keys.slice(0, end + 1).join('.')).some((next) => leadsOn(next, keys.slice(end + 1))),
    );
  for (const key of Object.keys(texts).filter((each) => !leadsOn(root, each.split('.')))) {
    const fix = suggest(
      key.split('.')[0] as string,
      namesIn(root.shape).filter((name) => !key.startsWith(`${name}.`)),
    );
    const wanted = kind === 'messages' ? 'field or rule' : 'field';
    report(
      'unknown-text-key',
      `${place}: The key "${key}" in ${kind} names no ${wanted}. ${fix ?? 'Check its spelling, or remove it.'}`,
    );
  }
}

/** For a class's or a route's options. The app's are for every class, so no one class can prove them wrong. */
export function checkNamesIn(options: Options, ruleSet: RuleSet, root = ruleSet.root): void {
  const place = root.owner?.label ?? root.shape?.target.name ?? '';
  for (const kind of ['messages', 'labels'] as const) checkTexts(kind, options[kind], root, place, ruleSet);
  const names = typeof options.trim === 'object' ? ruleSet.shapes.flatMap(namesIn) : [];
  for (const name of typeof options.trim === 'object' ? options.trim.except : []) {
    const fix = suggest(name, names) ?? "Use the property's name.";
    if (!names.includes(name))
      report('unknown-field', `${place}: The option trim spares "${name}", which is no declared field. ${fix}`);
  }
}

/** A parent's texts may be meant for its other subclasses, and a derived class's for the fields that it leaves out. */
function checkOwnTexts(shape: Shape, ruleSet: RuleSet): void {
  const { target } = shape;
  const declarations = ownDeclarations(target);
  if (declarations.some(({ derivation }) => derivation)) return;
  for (const { options } of declarations) checkNamesIn(options, ruleSet, nodeOf(shape));
  for (const kind of (['messages', 'labels'] as const).filter((each) => Object.hasOwn(target, each))) {
    let texts: Texts | undefined;
    try {
      texts = textsOf(target, kind);
    } catch {
      // A method may need what only a request has, such as its language.
    }
    checkTexts(kind, texts, nodeOf(shape), target.name, ruleSet);
  }
}

export function warnOfLikelyMistakes(ruleSet: RuleSet): void {
  for (const node of ruleSet.nodes) {
    for (const rule of node.rules.flatMap(withInner)) {
      checkRule(rule, node, ruleSet);
      checkListedValues(rule, node);
    }
    checkStrayOptions(node);
    checkSometimes(node);
  }
  for (const shape of ruleSet.shapes) if (shape.model) checkOwnTexts(shape, ruleSet);
}
