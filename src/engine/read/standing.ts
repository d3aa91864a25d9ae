import type { RuleNode } from '../../rule-set/rule-set.js';
import type { Dictionary } from '../../values/objects.js';
import { holdsItems } from '../plan/step.js';
import type { Entry } from '../run.js';
import { itemsIn } from './read-children.js';

/** Whether an `exclude` rule drops the value. A rule that leads back to it finds it still there. */
export function isExcluded(entry: Entry): boolean {
  const { step, run } = entry;
  if (step.rules.exclusions.length === 0) return false;
  if (entry.isExcluded === undefined) {
    entry.isExcluded = false;
    entry.isExcluded = step.rules.exclusions.some((site) => site.check(entry.value, run.stages.contextOf(entry, site)));
  }
  return entry.isExcluded;
}

const holdsClass = (node: RuleNode | undefined): boolean =>
  node !== undefined && (node.type.kind === 'class' || (node.members?.some(holdsClass) ?? false));

/** An id in place of a nested class is what a condition such as `typeof value !== 'string'` is written for. */
function keepScalar(entry: Entry): void {
  if (typeof entry.value === 'object') return;
  entry.step = entry.step.steps.raw(entry.step.mode);
  entry.refusal = entry.inner = undefined;
}

/** Its rules are off, but a value of the wrong type must still not reach the handler. */
function keepsItsType(entry: Entry): boolean {
  const { step, run, value } = entry;
  const model = step.field?.model;
  // Only a condition can be written for a value of another type. Groups cannot.
  const isStated = model?.isTypeStated || (model?.outsideGroups && model.conditions.length === 0);
  if (value === undefined || (entry.sent === undefined && step.absence.is === 'implied')) return false;
  // A condition on `value !== null` is a way to say nullable.
  if (value === null) return step.isNullable || !isStated || step.kind === 'unknown';
  if (!isStated && step.contents.is !== 'cast' && (holdsClass(step.node) || holdsClass(step.node.item))) {
    keepScalar(entry);
    if (holdsItems(entry.step) && entry.refusal === undefined) itemsIn(entry).forEach(keepScalar);
  }
  return run.stages.trial(entry, 'types') === undefined;
}

export function switchOf(entry: Entry): 'on' | 'off' | 'gone' {
  if (entry.switched) return entry.switched;
  const { step, up, run } = entry;
  if (step.rules.conditions.length === 0 || up === undefined) return 'on';
  entry.switched = 'on';
  const object = run.stages.view(up) as Dictionary;
  const value = object[step.field?.model.name as string];
  const { conditions } = step.rules;
  if (!run.once(conditions, up.value, () => conditions.every((holds) => holds(object, value))))
    entry.switched = keepsItsType(entry) ? 'off' : 'gone';
  return entry.switched;
}
