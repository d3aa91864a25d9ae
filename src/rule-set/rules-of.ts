import { NO_OPTIONS, type Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import type { TypeInput } from '../model/t.js';
import { isCast, type RuleNode, type Shape } from './rule-set.js';
import { ruleSetOf } from './rule-set-cache.js';

/** A defined type's wire type is its type rule, which stands after the rules about absence. */
function rulesAt(node: RuleNode): readonly AppliedRule[] {
  const { rules, wire } = node;
  // A field's own cast takes the place of the wire type.
  if (isCast(node)) return rules;
  const place = rules.findLastIndex(({ options }) => options.inferred) + 1;
  return rules.toSpliced(place, 0, ...(wire?.rules ?? []));
}

function childrenOf(node: RuleNode): (readonly [key: string, child: RuleNode])[] {
  return [
    ...(node.shape?.fields ?? []).map(({ inputName, node: child }) => [inputName, child] as const),
    ...(node.items ?? []).map((child, index) => [String(index), child] as const),
    ...(node.item ? [['*', node.item] as const] : []),
    ...(node.shape?.rest?.item ? [['*', node.shape.rest.item] as const] : []),
    ...(node.inside ?? []),
  ];
}

/**
 * A class's rules by input path. A recursive class is listed down to where it would repeat.
 *
 * @example
 * rulesOf(CreatePost) // { title: ['required', 'string', 'max:255'], 'tags.*.name': ['required', 'string'], … }
 */
export function rulesOf(target: TypeInput, options: Options = NO_OPTIONS): Record<string, string[]> {
  const rules = new Map<string, string[]>();
  const visit = (node: RuleNode, prefix: string, around: readonly (Shape | RuleNode)[]): void => {
    const identity = node.shape ?? node;
    if (around.includes(identity)) return;
    const inner = [...around, identity];
    for (const member of node.members ?? (node.wire ? [node.wire] : [])) visit(member, prefix, inner);
    for (const [key, child] of childrenOf(node)) {
      // An item that is only an object, or anything at all, has nothing to show of its own.
      const isMute = key === '*' && child.rules.every((rule) => rule.is('object') && rule.options.inferred);
      const printed = rulesAt(child).map(String);
      const earlier = rules.get(prefix + key);
      if (!isMute) rules.set(prefix + key, earlier ? [...new Set([...earlier, ...printed])] : printed);
      visit(child, `${prefix}${key}.`, inner);
    }
  };
  visit(ruleSetOf(target, options).root, '', []);
  return Object.fromEntries(rules);
}
