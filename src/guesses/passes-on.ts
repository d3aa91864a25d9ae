import { usesOf } from './parameter-uses.js';
import { parseSource } from './parse-source.js';

// Reason: Express shows a route's functions and not what they call, and the document must know whether one hides ours.
// Safe side: it only narrows down a warning that has another ground, and changes no answer.

/** Whether a middleware hands its arguments to another function, as a wrapper does. */
export function looksLikeWrapper(middleware: (...args: never[]) => unknown): boolean {
  const source = parseSource(middleware);
  const uses = source && usesOf(source, 0);
  return (
    uses?.some(({ node, up }) => {
      const passed = up?.node.arguments ?? up?.node.elements ?? [];
      return passed.includes(node) && (passed.length > 2 || passed.at(-1).type === 'SpreadElement');
    }) ?? true
  );
}
