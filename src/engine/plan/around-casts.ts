import { isList, isMoment, isNumeric, type TypeDefinition } from '../../model/field-type.js';
import { resolveType, travelsAsMoment } from '../../model/resolve-type.js';
import type { AppliedRule, Check } from '../../model/rule.js';
import { isCast, type RuleNode } from '../../rule-set/rule-set.js';
import { type BoundRule, bindRule, targetOf } from '../../rules/bind-rule.js';
import { isMeasurable } from '../../rules/values.js';
import { isDecimalObject } from '../../values/decimals.js';

const ON_MEMBERS = ['in', 'not_in', 'contains', 'doesnt_contain'];
const FORBIDDING = ['not_in', 'not_regex', 'doesnt_start_with', 'doesnt_end_with'];

/** Whether a rule judges what a cast gives. Where the type does not tell, each result is asked. */
function judgesResult(rule: AppliedRule, node: RuleNode): boolean | ((result: unknown) => boolean) {
  const { type, owner } = node;
  const { stage, origin, type: judged } = rule.definition;
  // Separated values are a list that is only written another way.
  if (owner?.model.cast?.separator !== undefined && ON_MEMBERS.some((name) => rule.is(name))) return true;
  // A field of a defined type is bare, so the app's rule gets the type that it declares.
  if (origin && !isCast(node))
    return judged === undefined || ['instance', 'unknown'].includes(resolveType(judged).type.kind);
  const isOpen = type.kind === 'unknown' || type.kind === 'union';
  if (stage === 'moment')
    return isOpen ? (result) => result instanceof Date : isCast(node) ? isMoment(type.kind) : travelsAsMoment(type);
  if (stage !== 'size' && stage !== 'limit') return false;
  if (isOpen) return isMeasurable;
  return (
    isNumeric(type.kind) || isList(type.kind) || (type.kind === 'instance' && isDecimalObject(type.target.prototype))
  );
}

/** A defined value has many spellings, as "https://B.co" is "https://b.co/". Undefined where the one sent is all that counts. */
function onWrittenForm(
  rule: AppliedRule,
  { cleaners }: RuleNode,
  { out }: TypeDefinition,
  check: Check,
): Check | undefined {
  if (cleaners) return (value, context) => check(out(value), context);
  if (rule.is('in')) return (value, context) => check(context.raw, context) === true || check(out(value), context);
  if (!FORBIDDING.some((name) => rule.is(name))) return undefined;
  return (value, context) =>
    (typeof context.raw === 'object' || check(context.raw, context) === true) && check(out(value), context);
}

/** Binds a rule of a value that a cast or a type's definition converts, to what was sent or to the result. */
export function bindAroundCast(rule: AppliedRule, node: RuleNode): { bound: BoundRule; isAfterCast: boolean } {
  const { type, rules } = node;
  const onResult = judgesResult(rule, node);
  const bound = bindRule(rule, targetOf(type, rules, onResult !== true));
  if (onResult === true) return { bound, isAfterCast: true };

  const definition = type.kind === 'instance' && !isCast(node) && !bound.isAsync ? type.definition : undefined;
  const isOnValue = rule.definition.stage !== 'presence' && rule.definition.stage !== 'exclude';
  const check: Check | undefined = onResult
    ? (result, context) => bound.check(onResult(result) ? result : context.raw, context)
    : definition && isOnValue
      ? onWrittenForm(rule, node, definition, bound.check)
      : undefined;
  return check ? { bound: { ...bound, check, wantsContext: true }, isAfterCast: true } : { bound, isAfterCast: false };
}
