import type { Params } from '../errors/template.js';
import type { RuleDefinition, SeenField, WalkContext } from '../model/rule.js';
import { fieldArgument, listOf, type OneOrMany, otherParam, valuesParam } from './arguments.js';
import { type Comparable, isAccepted, isDeclined, textOf, textSet } from './values.js';

/** The second half of a rule such as `required_if`: when it applies. Nothing is true of a field that is unknown. */
export interface Condition<Args extends unknown[]> {
  readonly holds: (...args: Args) => (context: WalkContext) => boolean;
  readonly params: (...args: Args) => Params;
  readonly references: (...args: Args) => readonly string[];
}

type FieldAndValues = [field: string, ...values: OneOrMany<Comparable>];

function comparing(negated: boolean): Condition<FieldAndValues> {
  return {
    params: (other, ...values) => ({ other, values: listOf(values).map(textOf) }),
    references: (field) => [field],
    holds(field, ...values) {
      fieldArgument(field);
      const texts = textSet(listOf(values));
      return (context) => {
        const other = context.field(field);
        if (other.isUnknown) return false;
        // As in Laravel, "unless" takes an absent field for null, and "if" does not.
        return (other.value === undefined ? negated && texts.has('null') : other.isAmong(texts)) !== negated;
      };
    },
  };
}

function testing(test: (value: unknown) => boolean): Condition<[field: string]> {
  return {
    params: otherParam,
    references: (field) => [field],
    holds(field) {
      fieldArgument(field);
      return (context) => test(context.other(field));
    },
  };
}

function among(quantifier: 'some' | 'every', test: (other: SeenField) => boolean): Condition<OneOrMany<string>> {
  return {
    params: valuesParam,
    references: (...names) => listOf(names),
    holds(...names) {
      const fields = listOf(names).map(fieldArgument);
      return (context) => fields[quantifier]((field) => test(context.field(field)));
    },
  };
}

const filled = (other: SeenField): boolean => other.isFilled;
const empty = (other: SeenField): boolean => !other.isUnknown && !other.isFilled;
const sent = (other: SeenField): boolean => other.isSent;

export const when = {
  equal: comparing(false),
  unequal: comparing(true),
  accepted: testing(isAccepted),
  declined: testing(isDeclined),
  anyFilled: among('some', filled),
  allFilled: among('every', filled),
  anyEmpty: among('some', empty),
  allEmpty: among('every', empty),
  anySent: among('some', sent),
  allSent: among('every', sent),
};

/** A presence rule that asks `demand` of the value while the condition holds. */
export function demanding<Args extends unknown[]>(
  demand: (value: unknown) => boolean,
  { holds, ...traits }: Condition<Args>,
): RuleDefinition<Args> {
  return {
    stage: 'presence',
    waivesRequired: true,
    ...traits,
    check(...args) {
      const applies = holds(...args);
      return (value, context) => demand(value) || !applies(context);
    },
  };
}
