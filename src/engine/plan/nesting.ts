import type { RuleNode } from '../../rule-set/rule-set.js';

const FEW_LEVELS = 6;
const heights = new WeakMap<RuleNode, number>();

function heightOf(node: RuleNode): number {
  if (node.type.kind === 'unknown') return Infinity;
  if (!heights.has(node)) {
    // What is met again on the way down has no end.
    heights.set(node, Infinity);
    const inside = node.shape?.fields.map((field) => field.node) ?? node.members ?? (node.item ? [node.item] : []);
    heights.set(
      node,
      inside.reduce((most, each) => Math.max(most, heightOf(each) + 1), 0),
    );
  }
  return heights.get(node) as number;
}

/** Whether objects and lists, as far as generated code follows them, can stand many levels deep in a node. */
export const nestsDeeply = (node: RuleNode): boolean => heightOf(node) > FEW_LEVELS;
