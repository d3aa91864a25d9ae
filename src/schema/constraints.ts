import type { JsonSchema } from '../kinds/kind.js';
import { isMoment } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import type { AppliedRule } from '../model/rule.js';
import {
  isCast,
  isExcludable,
  isSwitchable,
  isTrimmedByCast,
  type RuleNode,
  rulesBeyondType,
} from '../rule-set/rule-set.js';
import { targetOf } from '../rules/bind-rule.js';

export interface Constraints {
  readonly fragments: readonly JsonSchema[];
  /** The rules that the fragments do not say in full. */
  readonly unsaid: readonly string[];
  /** The list that holds the value has no duplicates. */
  readonly isUnique: boolean;
}

function fragmentOf({ definition, args }: AppliedRule, node: RuleNode): JsonSchema | undefined {
  // JSON Schema applies `pattern` to strings only, while the rule refuses every other type.
  if (definition.type && resolveType(definition.type).type.kind !== node.type.kind) return undefined;
  return definition.schema?.(targetOf(node.type, node.rules), ...args);
}

/** A look-up's arguments are the app's tables and abilities, which are no business of the API's readers. */
const printRule = (rule: AppliedRule): string => (rule.definition.needs ? rule.name : String(rule));

export function constraintsOf(node: RuleNode, isListItem: boolean): Constraints {
  const model = node.owner?.model;
  const rules = rulesBeyondType(node);
  // What the rules then judge may be other than what was sent.
  const isConverted = isCast(node) || isTrimmedByCast(node) || node.wire !== undefined || node.cleaners !== undefined;
  const isConditional = isConverted || (model && isSwitchable(model)) || isExcludable(node);
  const dateFormats = isMoment(node.type.kind)
    ? node.rules.filter((rule) => rule.is('date_format') && !rules.includes(rule))
    : [];

  const fragments: JsonSchema[] = [];
  const unsaid: string[] = [];
  let isUnique = false;
  // Presence goes last, so that a `pattern` which was written takes the plain keyword.
  const ordered = [...dateFormats, ...rules].sort(
    (a, b) => Number(a.definition.stage === 'presence') - Number(b.definition.stage === 'presence'),
  );
  for (const rule of ordered) {
    const { uniqueItems, ...fragment } = (isConditional ? undefined : fragmentOf(rule, node)) ?? { unsaid: true };
    const isSaid = !fragment.unsaid && (!uniqueItems || (isListItem && (rule.options.wildcards ?? 0) <= 1));
    if (isSaid) fragments.push(fragment);
    isUnique ||= isSaid && uniqueItems === true;
    // Validators disagree on what most formats allow, so one alone is only a hint.
    const isHint = Object.keys(fragment).join() === 'format' && fragment.format !== 'date';
    if ((!isSaid || isHint) && !(isConverted && rule.options.inferred)) unsaid.push(printRule(rule));
  }
  return { fragments, unsaid, isUnique };
}

/** Adds a fragment's keywords. One that is taken already keeps the tighter bound, or goes into `allOf`. */
export function withFragment(schema: JsonSchema, fragment: JsonSchema): JsonSchema {
  const merged = { ...schema };
  for (const [keyword, value] of Object.entries(fragment)) {
    const held = merged[keyword];
    if (held === undefined || (keyword === 'type' && held === 'number')) merged[keyword] = value;
    else if (keyword.startsWith('min')) merged[keyword] = Math.max(held as number, value as number);
    else if (keyword.startsWith('max')) merged[keyword] = Math.min(held as number, value as number);
    else if (keyword === 'enum' && (value as unknown[]).every((each) => (held as unknown[]).includes(each)))
      merged.enum = value;
    else if (held !== value)
      merged.allOf = [...((merged.allOf as JsonSchema[] | undefined) ?? []), { [keyword]: value }];
  }
  return merged;
}

export function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values } = schema;
  if (Object.keys(schema).length === 0) return schema;
  if (typeof type !== 'string' || ['const', 'not', 'allOf', 'anyOf'].some((keyword) => keyword in schema))
    return { anyOf: [schema, { type: 'null' }] };
  return { ...schema, type: [type, 'null'], ...(Array.isArray(values) && { enum: [...values, null] }) };
}
