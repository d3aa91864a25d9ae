import type { Params } from '../errors/template.js';
import type { RuleDefinition, WalkContext } from '../model/rule.js';
import { fieldArgument, listOf, type OneOrMany, otherParam, valuesParam } from './arguments.js';
import { type Comparable, isAccepted, isDeclined, isEmpty, textOf, textSet } from './values.js';

/** The second half of a rule such as `required_if`: when it applies. */
export interface Condition<Args extends unknown[]> {
  readonly holds: (...args: Args) => (context: WalkContext) => boolean;
  readonly params: (...args: Args) => Params;
}

type FieldAndValues = [field: string, ...values: OneOrMany<Comparable>];

function comparing(negated: boolean): Condition<FieldAndValues> {
  return {
    params: (other, ...values) => ({ other, values: listOf(values).map(textOf) }),
    holds(field, ...values) {
      fieldArgument(field);
      const texts = textSet(listOf(values));
      return (context) => {
        // As in Laravel, "unless" takes an absent field for null, and "if" does not.
        const other = context.other(field);
        const matches = texts.has(textOf(other === undefined && negated ? null : other));
        return (matches || texts.has(textOf(context.sent(field)))) !== negated;
      };
    },
  };
}

function testing(test: (value: unknown) => boolean): Condition<[field: string]> {
  return {
    params: otherParam,
    holds(field) {
      fieldArgument(field);
      return (context) => test(context.other(field));
    },
  };
}

function among(
  quantifier: 'some' | 'every',
  test: (value: unknown, context: WalkContext) => boolean,
): Condition<OneOrMany<string>> {
  return {
    params: valuesParam,
    holds(...names) {
      const fields = listOf(names).map(fieldArgument);
      return (context) => fields[quantifier]((field) => test(context.sent(field), context));
    },
  };
}

const empty = (value: unknown, context: WalkContext): boolean => context.cached(isEmpty, value);
const filled = (value: unknown, context: WalkContext): boolean => !empty(value, context);
const sent = (value: unknown): boolean => value !== undefined;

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
  { holds, params }: Condition<Args>,
): RuleDefinition<Args> {
  return {
    stage: 'presence',
    waivesRequired: true,
    params,
    check(...args) {
      const applies = holds(...args);
      return (value, context) => demand(value) || !applies(context);
    },
  };
}
