import type { JsonSchema } from '../kinds/kind.js';
import type { Kind } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import { type RuleNode, rulesBeyondType } from '../rule-set/rule-set.js';

/** Rules run on the value as it was sent, so one that judges only text shows that the cast takes text. */
function takesText(node: RuleNode): boolean {
  const kinds = rulesBeyondType(node).map(({ definition, args, options }): Kind | undefined => {
    const type = options.inferred ? undefined : (definition.type ?? definition.implies?.(...args));
    return type && resolveType(type).type.kind;
  });
  return kinds.includes('string');
}

/** What a field's cast has on the wire. Any value, where nothing says. */
export function castSchema(node: RuleNode): JsonSchema {
  const cast = node.owner?.model.cast;
  return cast?.schema ?? (cast?.in && takesText(node) ? { type: 'string' } : {});
}
