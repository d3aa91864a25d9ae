import { isValidDate } from '../dates/iso-date.js';
import type { EnumBy } from '../enums/enum-cases.js';
import { membersOf, type RuleNode } from './rule-set.js';

function memberText({ type, wire }: RuleNode, key: unknown, enums: EnumBy | undefined): unknown {
  // A record holds every key as text, and a map holds it in its type.
  const isKey = (held: unknown): boolean => held === key || String(held) === key;
  switch (type.kind) {
    case 'enum':
      return type.cases.all.find(({ member }) => isKey(member))?.[enums ?? 'value'];
    case 'literal':
      return type.values.find(isKey);
    case 'string':
      return typeof key === 'string' && type.pattern?.test(key) !== false ? key : undefined;
    case 'number':
    case 'int': {
      const number = typeof key === 'string' ? Number(key) : key;
      return (type.kind === 'int' ? Number.isSafeInteger : Number.isFinite)(number) && isKey(number) ? key : undefined;
    }
    case 'date':
      return isValidDate(key) ? key.toISOString() : undefined;
    case 'instance':
      return key instanceof type.target ? keyText(wire, type.definition?.out(key), enums) : undefined;
    default:
      return typeof key === type.kind ? key : undefined;
  }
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
