import { DefinitionError } from '../errors/definition-error.js';
import type { AppliedRule, Check, Outcome, RuleInput, WalkContext } from '../model/rule.js';
import { isThenable } from '../values/objects.js';
import { bindRule, targetOf } from './bind-rule.js';
import { defineRule } from './define-rule.js';
import { toRules } from './rule-input.js';
import { isMeasurable } from './values.js';

function alternativesOf(alternatives: readonly RuleInput[]): AppliedRule[][] {
  if (!Array.isArray(alternatives) || alternatives.length === 0)
    throw new DefinitionError('It needs a list of alternatives.');
  return alternatives.map((alternative) =>
    toRules(alternative).filter(({ definition }) => definition.stage !== 'marker'),
  );
}

/** Asks the checks in turn until one passes (or fails, by `stopAt`). It is async only once a check is. */
function until(stopAt: boolean, checks: readonly Check[]): Check {
  const from = (start: number, value: unknown, context: WalkContext): Outcome | Promise<Outcome> => {
    const check = checks[start];
    if (check === undefined) return !stopAt;
    const next = (outcome: Outcome): Outcome | Promise<Outcome> =>
      (outcome === true) === stopAt ? stopAt : from(start + 1, value, context);
    const outcome = check(value, context);
    return isThenable(outcome) ? outcome.then(next) : next(outcome);
  };
  return (value, context) => from(0, value, context);
}

/** Beside a cast, sizes and dates are those of its result, as they are outside an alternative. */
function onResult({ definition: { stage } }: AppliedRule, check: Check): Check {
  if (stage !== 'size' && stage !== 'limit' && stage !== 'moment') return check;
  return (value, context) => {
    const { self } = context;
    const result = self.isOpaque ? self.value : value;
    return check((stage === 'moment' ? result instanceof Date : isMeasurable(result)) ? result : value, context);
  };
}

/** Passes when all the rules of one alternative do: `AnyOf(['email', 'alpha_dash|min:3'])`. */
export const AnyOf = defineRule<[alternatives: readonly RuleInput[]]>('any_of', {
  parse: (alternatives): [readonly RuleInput[]] => [alternatives],
  inner: (alternatives) => alternativesOf(alternatives).flat(),
  print: (alternatives) => alternativesOf(alternatives).map((rules) => rules.join('|')),
  checkFor({ type }, alternatives: readonly RuleInput[]) {
    const allOf = (rules: AppliedRule[]): Check =>
      until(
        false,
        rules.map((rule) => onResult(rule, bindRule(rule, targetOf(type, rules, true)).check)),
      );
    return until(true, alternativesOf(alternatives).map(allOf));
  },
});
