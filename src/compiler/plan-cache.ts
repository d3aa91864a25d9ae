import { type Mode, modeKey } from '../engine/mode.js';
import { makePlan, type Plan } from '../engine/plan/plan.js';
import { warnOfLikelyMistakes } from '../rule-set/likely-mistakes.js';
import type { RuleSet } from '../rule-set/rule-set.js';
import { compileAcceptor } from './accept.js';

const plans = new WeakMap<RuleSet, Plan[]>();

/** One plan for each rule set and mode: the engine's steps, and the generated functions beside them. */
export function planFor(ruleSet: RuleSet, mode: Mode): Plan {
  const known = plans.get(ruleSet)?.[modeKey(mode)];
  if (known) return known;
  const byMode = plans.get(ruleSet) ?? [];
  const plan = makePlan(ruleSet, mode, compileAcceptor);
  if (mode.rules) warnOfLikelyMistakes(ruleSet);
  byMode[modeKey(mode)] = plan;
  plans.set(ruleSet, byMode);
  return plan;
}
