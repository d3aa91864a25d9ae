import type { EnumBy } from '../enums/enum-cases.js';
import { scalarKind } from '../kinds/kind-of.js';
import { membersOf, type RuleNode } from './rule-set.js';

function memberText({ type, wire }: RuleNode, key: unknown, enums: EnumBy | undefined): unknown {
  const kind = scalarKind(type.kind);
  // A record holds every key as text, and a map holds it in its type.
  const held = typeof key === 'string' && kind?.fromKey ? kind.fromKey(key, type) : key;
  if (!kind?.has(held, type)) return undefined;
  const written = kind.write ? kind.write(held, type, enums) : held;
  return wire ? keyText(wire, written, enums) : written;
}

/** How a key of a record or a map is written. Undefined where it does not have the keys' type. */
export function keyText(node: RuleNode | undefined, key: unknown, enums?: EnumBy): string | undefined {
  if (node === undefined) return String(key);
  for (const member of membersOf(node)) {
    const text = memberText(member, key, enums);
    if (text !== undefined) return String(text);
  }
  return undefined;
}
