import {
  acceptedValues,
  type EnumBy,
  type EnumCase,
  type EnumObject,
  type EnumProvider,
  enumCases,
} from '../enums/enum-cases.js';
import { DefinitionError } from '../errors/definition-error.js';
import type { JsonSchema } from '../kinds/kind.js';
import { isList, type ResolvedType } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import type { Check, RuleOptions, RuleTarget, SeenField, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { fieldArgument, listOf, type OneOrMany, otherParam } from './arguments.js';
import { defineRule } from './define-rule.js';
import { type Comparable, itemsOf, textOf, textSet } from './values.js';

function equal(left: unknown, right: unknown, context: WalkContext): boolean {
  if (typeof left !== 'object' || typeof right !== 'object') return left === right;
  return context.identify(left) === context.identify(right);
}

const isSentAlike = (other: SeenField, context: WalkContext): boolean =>
  other.isSent && equal(context.raw, other.sent, context);

/** Where the two have no common type, as a hashed password and its repetition have not, what was sent counts too. */
function isSameAs(other: SeenField, context: WalkContext): boolean {
  const { self } = context;
  return equal(self.value, other.value, context) || ((self.isOpaque || other.isOpaque) && isSentAlike(other, context));
}

export const Same = defineRule('same', {
  params: otherParam,
  references: (field) => [field],
  check(field: string) {
    fieldArgument(field);
    return (_value, context) => {
      const other = context.field(field);
      return other.isUnknown || isSameAs(other, context);
    };
  },
});

export const Different = defineRule<OneOrMany<string>>('different', {
  params: (...fields) => ({ other: listOf(fields).join(', ') }),
  references: (...fields) => listOf(fields),
  check(...names: OneOrMany<string>) {
    const fields = listOf(names).map(fieldArgument);
    return (_value, context) => !fields.some((field) => isSameAs(context.field(field), context));
  },
});

function confirmationKeys(key: string | number, field?: string): string[] {
  return field === undefined ? [`${key}_confirmation`, `${key}Confirmation`] : [field];
}

/** A confirmation is never stored, so a partial class needs it too. */
export const Confirmed = defineRule<[field?: string]>('confirmed', {
  reads: confirmationKeys,
  check(field?: string) {
    if (field !== undefined) fieldArgument(field);
    return (_value, context) => {
      const names = confirmationKeys(String(context.key).replaceAll('.', '\\.'), field);
      const sent = names.map((name) => context.field(name)).filter(({ isSent }) => isSent);
      return sent.length > 0 && sent.every((other) => isSentAlike(other, context) || isSameAs(other, context));
    };
  },
});

function itemTypeOf(type: ResolvedType): ResolvedType {
  return 'item' in type ? resolveType(type.item).type : type;
}

/** The texts that stand for the listed values. An enum's case may be listed as itself or as clients send it. */
function textsFor({ type }: RuleTarget, values: readonly unknown[]): ReadonlySet<string | undefined> {
  const texts = textSet(values);
  const item = itemTypeOf(type);
  if (item.kind !== 'enum') return texts;
  const listed = item.cases.all.filter(
    (each) => texts.has(String(each[item.cases.by])) || texts.has(textOf(each.member)),
  );
  return textSet(listed.map(({ member }) => member));
}

function listedIn(target: RuleTarget, values: readonly unknown[], expected: boolean): Check {
  const texts = textsFor(target, values);
  const passes = (value: unknown): boolean => texts.has(textOf(value)) === expected;
  return (value) => (typeof value === 'object' ? itemsOf(value)?.every(passes) : undefined) ?? passes(value);
}

function listSchema(target: RuleTarget, values: readonly unknown[], expected: boolean): JsonSchema | undefined {
  const texts = [...textsFor(target, values)];
  const item = itemTypeOf(target.type);
  let listed: unknown[];
  if (target.kind === 'unknown' || (item !== target.type && !isList(target.kind))) return undefined;
  if (item.kind === 'string') listed = texts;
  else if (item.kind === 'int' || item.kind === 'number')
    listed = texts.filter((text) => String(Number(text)) === text).map(Number);
  else if (item.kind === 'literal') listed = item.values.filter((value) => texts.includes(String(value)));
  else if (item.kind !== 'enum') return undefined;
  else
    listed = item.cases.all.filter(({ member }) => texts.includes(textOf(member))).map((each) => each[item.cases.by]);
  if (listed.length === 0) return undefined;
  const schema = expected ? { enum: listed } : { not: { enum: listed } };
  return item === target.type ? schema : { items: schema };
}

const printValues = (...values: OneOrMany<Comparable>): unknown[] =>
  listOf(values).map((value) => (typeof value === 'object' ? textOf(value) : value));

export const In = defineRule<OneOrMany<Comparable>>('in', {
  params: (...values) => ({ values: printValues(...values) }),
  print: printValues,
  onType: ({ kind }) => (kind === 'literal' ? 'narrower' : undefined),
  checkFor: (target, ...values: OneOrMany<Comparable>) => listedIn(target, listOf(values), true),
  schema: (target, ...values) => listSchema(target, listOf(values), true),
});

export const NotIn = defineRule('not_in', {
  print: printValues,
  checkFor: (target, ...values: OneOrMany<Comparable>) => listedIn(target, listOf(values), false),
  schema: (target, ...values) => listSchema(target, listOf(values), false),
});

export interface EnumRuleOptions extends RuleOptions {
  readonly only?: readonly unknown[];
  readonly except?: readonly unknown[];
  readonly by?: EnumBy;
}

/** The string form has no enum to name, so it lists the values: `enum:draft,published`. */
type EnumSource = EnumObject | EnumProvider | readonly (string | number)[];

function allowedCases(source: EnumSource, { only, except, by }: EnumRuleOptions = {}): { all: EnumCase[]; by: EnumBy } {
  if (source === undefined) throw new DefinitionError('It needs an enum.');
  if (Array.isArray(source))
    return { all: listOf(source).map((value) => ({ name: String(value), value, member: value })), by: 'value' };
  const cases = enumCases(source as EnumObject, by);
  const among = (list: readonly unknown[], { member, value }: EnumCase): boolean =>
    list.includes(member) || list.includes(value);
  return {
    by: cases.by,
    all: cases.all.filter((each) => (!only || among(only, each)) && !(except && among(except, each))),
  };
}

const allowedMembers = (source: EnumSource, options?: EnumRuleOptions): unknown[] =>
  allowedCases(source, options).all.map(({ member }) => member);

export const Enum = defineRule<[source: EnumSource, options?: EnumRuleOptions]>(
  'enum',
  {
    parse: (values): [EnumSource] => [values],
    implies: (source, options) =>
      Array.isArray(source) ? t.string : t.enum(source as EnumObject, { by: options?.by }),
    onType: ({ kind }) => (kind === 'enum' ? 'narrower' : undefined),
    params: (source, options) => ({ values: acceptedValues(allowedCases(source, options)) }),
    print: (source, options) => acceptedValues(allowedCases(source, options)),
    checkFor(target, source: EnumSource, options?: EnumRuleOptions) {
      if (target.kind !== 'unknown') return listedIn(target, allowedMembers(source, options), true);
      const texts = textSet(acceptedValues(allowedCases(source, options)));
      return (value) => texts.has(textOf(value));
    },
    schema: (target, source, options) => listSchema(target, allowedMembers(source, options), true),
  },
  1,
);
