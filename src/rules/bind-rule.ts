import { DefinitionError } from '../errors/definition-error.js';
import * as catalogue from '../kinds/catalogue.js';
import { scalarKind } from '../kinds/kind-of.js';
import { type FieldType, isList, isNumeric, type Kind, type ResolvedType } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import type { AppliedRule, Check, RuleTarget } from '../model/rule.js';
import { isAsyncFunction } from '../values/objects.js';
import { blameRule } from './rule-input.js';

export interface BoundRule {
  readonly check: Check;
  readonly checkAll?: ReturnType<NonNullable<AppliedRule['definition']['checkAll']>>;
  readonly isAsync: boolean;
  /** A check with one parameter is spared the making of a context. */
  readonly wantsContext: boolean;
}

export function dateFormatsIn(rules: readonly AppliedRule[]): string[] {
  return rules.filter((rule) => rule.is('date_format')).flatMap(({ args }) => args.flat() as string[]);
}

/** `asSent` is for rules that run before a cast, on a value of any type. */
export function targetOf(type: ResolvedType, rules: readonly AppliedRule[], asSent = false): RuleTarget {
  const numeric = rules.some((rule) => rule.is('numeric') || rule.is('integer') || rule.is('decimal'));
  return { kind: asSent ? 'unknown' : type.kind, type, numeric, dateFormats: dateFormatsIn(rules) };
}

const GUARDS: Partial<Record<Kind, (value: unknown) => boolean>> = {
  array: Array.isArray,
  set: (value) => value instanceof Set,
  map: (value) => value instanceof Map,
};

/** What keeps values of another type from a rule's check, where the field's own type does not. */
function guardFor(judged: FieldType, { kind }: RuleTarget): ((value: unknown) => boolean) | undefined {
  const wanted = resolveType(judged).type.kind;
  if (wanted === kind || wanted === 'unknown' || (wanted === 'number' && kind === 'int')) return undefined;
  const isOpen = ['unknown', 'union', 'literal', 'enum'].includes(kind) || (wanted === 'int' && isNumeric(kind));
  const scalar = wanted in catalogue ? scalarKind(wanted) : undefined;
  if (isOpen && scalar) return (value) => scalar.has(value, {});
  if (isOpen) return GUARDS[wanted] ?? ((value) => typeof value === 'object' && value !== null);
  const fix = isList(kind) ? ' To check each item, add { each: true }.' : '';
  throw new DefinitionError(`It judges the type ${wanted}, but the field's type is ${kind}.${fix}`);
}

export function bindRule(rule: AppliedRule, target: RuleTarget): BoundRule {
  return blameRule(rule.name, () => {
    const { definition, args } = rule;
    const checkAll = definition.checkAll?.(...args);
    const checkOne: Check | undefined =
      checkAll && (async (value, context) => (await checkAll([value], [context]))[0] ?? false);
    const bare = checkOne ?? definition.checkFor?.(target, ...args) ?? definition.check?.(...args);
    if (typeof bare !== 'function')
      throw new DefinitionError('Its `check` must return the function that judges a value.');

    const guard = definition.type && guardFor(definition.type, target);
    const check: Check = guard ? (value, context) => guard(value) && bare(value, context) : bare;
    const hasAsyncInner = definition
      .inner?.(...args)
      .some((inner) => inner.definition.stage !== 'marker' && bindRule(inner, { ...target, kind: 'unknown' }).isAsync);
    const isAsync = Boolean(definition.async || isAsyncFunction(bare) || hasAsyncInner);
    return { check, checkAll, isAsync, wantsContext: bare.length !== 1 || definition.origin !== undefined };
  });
}
