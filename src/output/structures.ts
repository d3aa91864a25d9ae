import type { EnumBy } from '../enums/enum-cases.js';
import { isDictionary, isList } from '../model/field-type.js';
import { keyText } from '../rule-set/key-text.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { isPlainObject } from '../values/objects.js';

/**
 * A list or a dictionary as JSON holds it, with `convert` applied to each item. Undefined for any other value.
 * Without a node, the value itself says what it is.
 */
export function mapItems(
  node: RuleNode | undefined,
  value: unknown,
  convert: (node: RuleNode | undefined, item: unknown) => unknown,
  enums?: EnumBy,
): object | undefined {
  const kind = node?.type.kind ?? 'unknown';
  if ((kind === 'unknown' || isList(kind)) && (Array.isArray(value) || value instanceof Set)) {
    return [...value].map((item, index) => convert(node?.items?.[index] ?? node?.item, item));
  }
  if ((kind === 'unknown' || isDictionary(kind)) && (value instanceof Map || isPlainObject(value))) {
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [(node?.key && keyText(node.key, key, enums)) ?? key, convert(node?.item, item)]),
    );
  }
  return undefined;
}
