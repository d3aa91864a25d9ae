import type { JsonSchema } from '../kinds/kind.js';
import { isDictionary, isList, isShaped } from '../model/field-type.js';
import { sentTypesOf } from '../model/resolve-type.js';
import type { RuleDefinition, RuleTarget } from '../model/rule.js';
import { type OneOrMany, valuesParam } from './arguments.js';
import { type Condition, demanding, when } from './conditions.js';
import { defineRule } from './define-rule.js';
import { hasValue, isEmpty } from './values.js';

const isFilled = (value: unknown): boolean => !isEmpty(value);
const isSent = (value: unknown): boolean => value !== undefined;
const isAbsent = (value: unknown): boolean => value === undefined;

/** An object with declared fields is there even when empty; its fields then speak for themselves. */
const mayBeEmpty = ({ kind, type }: RuleTarget): boolean =>
  isList(kind) || isDictionary(kind) || (kind === 'unknown' && !sentTypesOf(type).every((each) => isShaped(each.kind)));

function filledSchema({ kind }: RuleTarget): JsonSchema | undefined {
  if (kind === 'string') return { minLength: 1, pattern: '\\S' };
  if (isList(kind)) return { minItems: 1 };
  if (isDictionary(kind)) return { minProperties: 1 };
  if (kind === 'union') return { not: { type: 'string', pattern: '^\\s*$' } };
  return kind === 'unknown' ? undefined : {};
}

export const Required = defineRule('required', {
  stage: 'presence',
  checkFor: (target) => (mayBeEmpty(target) ? isFilled : hasValue),
  schema: filledSchema,
});
export const RequiredIf = defineRule('required_if', demanding(isFilled, when.equal));
export const RequiredIfAccepted = defineRule('required_if_accepted', demanding(isFilled, when.accepted));
export const RequiredIfDeclined = defineRule('required_if_declined', demanding(isFilled, when.declined));
export const RequiredUnless = defineRule('required_unless', demanding(isFilled, when.unequal));
export const RequiredWith = defineRule('required_with', demanding(isFilled, when.anyFilled));
export const RequiredWithAll = defineRule('required_with_all', demanding(isFilled, when.allFilled));
export const RequiredWithout = defineRule('required_without', demanding(isFilled, when.anyEmpty));
export const RequiredWithoutAll = defineRule('required_without_all', demanding(isFilled, when.allEmpty));

export const Filled = defineRule('filled', {
  stage: 'presence',
  checkFor(target) {
    const check = mayBeEmpty(target) ? isFilled : hasValue;
    return (value) => value === undefined || check(value);
  },
  schema: filledSchema,
});

export const Present = defineRule('present', { stage: 'presence', check: () => isSent, schema: () => ({}) });
export const PresentIf = defineRule('present_if', demanding(isSent, when.equal));
export const PresentUnless = defineRule('present_unless', demanding(isSent, when.unequal));
export const PresentWith = defineRule('present_with', demanding(isSent, when.anySent));
export const PresentWithAll = defineRule('present_with_all', demanding(isSent, when.allSent));

export const Missing = defineRule('missing', {
  stage: 'presence',
  waivesRequired: true,
  check: () => isAbsent,
  schema: () => ({ not: {} }),
});
export const MissingIf = defineRule('missing_if', demanding(isAbsent, when.equal));
export const MissingUnless = defineRule('missing_unless', demanding(isAbsent, when.unequal));
export const MissingWith = defineRule('missing_with', demanding(isAbsent, when.anySent));
export const MissingWithAll = defineRule('missing_with_all', demanding(isAbsent, when.allSent));

export const Prohibited = defineRule('prohibited', { stage: 'presence', waivesRequired: true, check: () => isEmpty });
export const ProhibitedIf = defineRule('prohibited_if', demanding(isEmpty, when.equal));
export const ProhibitedIfAccepted = defineRule('prohibited_if_accepted', demanding(isEmpty, when.accepted));
export const ProhibitedIfDeclined = defineRule('prohibited_if_declined', demanding(isEmpty, when.declined));
export const ProhibitedUnless = defineRule('prohibited_unless', demanding(isEmpty, when.unequal));

export const Prohibits = defineRule<OneOrMany<string>>('prohibits', {
  params: valuesParam,
  references: when.anyFilled.references,
  check(...fields: OneOrMany<string>) {
    const anyFilled = when.anyFilled.holds(...fields);
    return (_value, context) => !context.self.isFilled || !anyFilled(context);
  },
});

function excluding<Args extends unknown[]>({ holds, references }: Condition<Args>): RuleDefinition<Args> {
  return {
    stage: 'exclude',
    waivesRequired: true,
    references,
    check(...args) {
      const applies = holds(...args);
      return (_value, context) => applies(context);
    },
  };
}

/** Laravel's `exclude`: the field is dropped. class-transformer's decorator of the same name also hides it in output. */
export const Exclude = defineRule('exclude', { stage: 'exclude', waivesRequired: true, check: () => () => true });
export const ExcludeIf = defineRule('exclude_if', excluding(when.equal));
export const ExcludeUnless = defineRule('exclude_unless', excluding(when.unequal));
export const ExcludeWith = defineRule('exclude_with', excluding(when.anySent));
export const ExcludeWithout = defineRule('exclude_without', excluding(when.anyEmpty));
