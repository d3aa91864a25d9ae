import { auditRuleSet } from '../audit/audit.js';
import { type Mode, modeKey } from '../engine/mode.js';
import { makePlan, type Plan } from '../engine/plan/plan.js';
import type { RuleSet } from '../rule-set/rule-set.js';
import { remembering } from '../values/remember.js';
import { compileAcceptor } from './accept.js';

const plansOf = remembering((_ruleSet: RuleSet): Plan[] => []);

/** One plan for each rule set and mode: the engine's steps, and the generated functions beside them. */
export function planFor(ruleSet: RuleSet, mode: Mode): Plan {
  const byMode = plansOf(ruleSet);
  const known = byMode[modeKey(mode)];
  if (known) return known;
  const plan = makePlan(ruleSet, mode, compileAcceptor);
  if (mode.rules) auditRuleSet(ruleSet);
  byMode[modeKey(mode)] = plan;
  return plan;
}
