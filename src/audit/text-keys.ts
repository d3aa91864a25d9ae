import { en } from '../errors/locales/en.js';
import { report } from '../errors/warning.js';
import { ownDeclarations } from '../model/declarations.js';
import { textsOf } from '../model/hooks.js';
import { suggest } from '../model/naming.js';
import type { Options } from '../model/options.js';
import type { Texts } from '../model/settings.js';
import { namesIn, nodeOf, nodesAt } from '../rule-set/names.js';
import type { RuleNode, RuleSet, Shape } from '../rule-set/rule-set.js';
import { definitions } from '../rules/define-rule.js';
import { isKeyed } from '../values/objects.js';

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
  const isLanguage = (key: string): boolean => isKeyed(texts[key]) && /^[a-z]{2,3}([-_][a-z\d]+)*$/i.test(key);
  const keys = Object.entries(texts).flatMap(([key, text]) => {
    if (typeof text === 'string' || text === undefined) return key;
    if (isLanguage(key)) return Object.keys(text);
    report(
      'unknown-text-key',
      `${place}: The key "${key}" in ${kind} has no text, and is no language tag. Write a nested field's key with dots.`,
    );
    return [];
  });
  for (const key of keys.filter((each) => !leadsOn(root, each.split('.')))) {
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
export function checkOwnTexts(shape: Shape, ruleSet: RuleSet): void {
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
