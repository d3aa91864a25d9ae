import type { JsonSchema } from '../kinds/kind.js';
import { isDictionary, isList, isShaped } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import type { RuleDefinition, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { identities } from '../values/equality.js';
import { isKeyed } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { choice, fieldArgument, listOf, type OneOrMany, otherParam, valuesParam } from './arguments.js';
import { defineRule } from './define-rule.js';
import { type Comparable, itemsOf, keysOf, textOf, textSet } from './values.js';

const strayKey = new Refusal('array_keys');

function onlyKeys(allowed: readonly string[]): (value: unknown) => boolean | Refusal {
  return (value) => {
    const keys = keysOf(value);
    return keys !== undefined && (keys.every((key) => allowed.includes(key)) || strayKey);
  };
}

/** As in Laravel, an object passes too where the field's type allows one. `list` does not. */
export const ArrayType = defineRule<OneOrMany<string>>('array', {
  implies: (...keys) => (keys.length > 0 ? t.record(t.unknown) : t.array(t.unknown)),
  onType: ({ kind }, ...keys) => (keys.length === 0 && isList(kind) ? 'same' : undefined),
  params: (...keys) => (keys.length > 0 ? valuesParam(...keys) : {}),
  check: (...keys: OneOrMany<string>) =>
    keys.length > 0 ? onlyKeys(listOf(keys)) : (value) => typeof value === 'object' && value !== null,
});

export const List = defineRule('list', {
  implies: () => t.array(t.unknown),
  onType: ({ kind }) => (isList(kind) ? 'same' : undefined),
  check: () => (value) => Array.isArray(value),
});

export const ObjectType = defineRule('object', {
  implies: () => t.record(t.unknown),
  onType: ({ kind }) => (isDictionary(kind) || isShaped(kind) ? 'same' : undefined),
  check: () => isKeyed,
});

function aboutKeys(
  test: (named: string[]) => (value: unknown) => boolean | Refusal,
  schema: (named: string[]) => JsonSchema,
): RuleDefinition<OneOrMany<string>> {
  return {
    implies: () => t.record(t.unknown),
    params: valuesParam,
    check: (...keys) => test(listOf(keys)),
    schema: ({ kind }, ...keys) => (isDictionary(kind) ? schema(listOf(keys)) : undefined),
  };
}

const hasKeys = (quantifier: 'some' | 'every') => (named: string[]) => (value: unknown) => {
  const keys = keysOf(value);
  return keys !== undefined && named[quantifier]((key) => keys.includes(key));
};

export const ArrayKeys = defineRule(
  'array_keys',
  aboutKeys(onlyKeys, (keys) => ({ propertyNames: { enum: keys } })),
);
export const RequiredArrayKeys = defineRule(
  'required_array_keys',
  aboutKeys(hasKeys('every'), (required) => ({ required })),
);
export const InArrayKeys = defineRule(
  'in_array_keys',
  aboutKeys(hasKeys('some'), (keys) => ({ anyOf: keys.map((key) => ({ required: [key] })) })),
);

const listedTexts = (values: unknown[]): ReadonlySet<string | undefined> =>
  textSet(values.flatMap((value) => itemsOf(value) ?? [value]));

export const InArray = defineRule('in_array', {
  params: otherParam,
  references: (field) => [field],
  check(field: string) {
    const list = fieldArgument(field).replace(/\.\*.*/s, '');
    return (value, context) => {
      const texts = context.digest(field, listedTexts);
      const { self } = context;
      return (
        texts.has(textOf(self.value)) || (self.isOpaque && texts.has(textOf(value))) || context.field(list).isUnknown
      );
    };
  },
});

function containing(expected: boolean): RuleDefinition<OneOrMany<Comparable>> {
  return {
    implies: () => t.array(t.unknown),
    params: (...values) => ({ values: listOf(values).map(textOf) }),
    schema({ type }, ...values) {
      const item = type.kind === 'array' ? resolveType(type.item).type.kind : undefined;
      const texts = listOf(values).map(textOf);
      const areWhole = texts.every((text) => /^(?:0|-?[1-9]\d{0,14})$/.test(text ?? ''));
      if (item !== 'string' && !(item === 'int' && areWhole)) return undefined;
      const listed = item === 'int' ? texts.map(Number) : texts;
      if (!expected) return { not: { type: 'array', contains: { enum: listed } } };
      return { allOf: listed.map((value) => ({ contains: { const: value } })) };
    },
    check(...values) {
      const texts = listOf(values).map(textOf);
      return (value) => {
        const items = itemsOf(value);
        const held = textSet(items ?? []);
        return items !== undefined && texts.every((text) => held.has(text) === expected);
      };
    },
  };
}

export const Contains = defineRule('contains', containing(true));
export const DoesntContain = defineRule('doesnt_contain', containing(false));

const caseBlindIdentities = (): ReturnType<typeof identities> => identities((text) => text.toLowerCase());

type DistinctMode = 'strict' | 'ignore_case';

export const Distinct = defineRule<DistinctMode[]>('distinct', {
  itemwise: true,
  schema: ({ kind }, ...modes) =>
    ['string', 'int', 'number'].includes(kind) && !modes.includes('ignore_case') ? { uniqueItems: true } : undefined,
  check(...modes: DistinctMode[]) {
    for (const mode of modes) choice(mode, ['strict', 'ignore_case']);
    const identify = (value: unknown, context: WalkContext): string => {
      const plain = typeof value === 'number' && !modes.includes('strict') ? String(value) : value;
      return modes.includes('ignore_case')
        ? context.cached(caseBlindIdentities, context.input)(plain)
        : context.identify(plain);
    };
    const repeatedAmong = (values: unknown[], context: WalkContext): Set<string> => {
      const seen = new Set<string>();
      const repeated = new Set<string>();
      for (const value of values.length > 1 ? values : []) {
        const identity = identify(value, context);
        (seen.has(identity) ? repeated : seen).add(identity);
      }
      return repeated;
    };
    return (_value, context) => {
      const repeated = context.digestPeers(repeatedAmong);
      // A record, or a list that no type declares, has its items compared here.
      if (repeated === undefined) return repeatedAmong(itemsOf(context.self.value) ?? [], context).size === 0;
      return repeated.size === 0 || !repeated.has(identify(context.self.value, context));
    };
  },
});
