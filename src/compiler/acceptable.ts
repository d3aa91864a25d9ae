import { STAGES } from '../engine/execute.js';
import { judge } from '../engine/judge/judge.js';
import { nestsInstance, subjectsOf } from '../engine/plan/default-sites.js';
import type { Step } from '../engine/plan/step.js';
import { holdsItems, type ShapeStep } from '../engine/plan/step.js';
import { read } from '../engine/read/read.js';
import { Run } from '../engine/run.js';
import { NO_OPTIONS } from '../model/options.js';

/** Whether the rules in and under a step look at nothing but their own value, and none of the app's functions has a say. */
export function isAcceptable(step: Step, seen = new Set<Step | ShapeStep>()): boolean {
  if (seen.has(step)) return true;
  seen.add(step);
  const { node, kind, field, shape } = step;
  const item = holdsItems(step) ? step.itemAt(0) : undefined;
  if (!step.isPlain || step.mode.form === 'held' || ['tuple', 'file', 'instance', 'union'].includes(kind) || node.key)
    return false;
  if (
    field &&
    (field.model.source || field.model.stripped || (step.mode.trusted && field.inputName !== field.outputName))
  )
    return false;
  return (item === undefined || isAcceptable(item, seen)) && (shape === undefined || isAcceptableShape(shape, seen));
}

export function isAcceptableShape(step: ShapeStep, seen = new Set<Step | ShapeStep>()): boolean {
  if (seen.has(step)) return true;
  seen.add(step);
  if (step.respelled.length > 0) return false;
  if (step.prepares || step.hasAfterHook || step.isImmutable || step.undeclared.isKept) return false;
  return step.mode.form !== 'held' && step.fields.every((field) => isAcceptable(field, seen));
}

/** For a default that class-validator's constraints judge: true where it is sure to pass. */
export function defaultTest({ node, rules, isNullable }: Step): ((value: unknown) => boolean) | undefined {
  const { onDefault, nestsDefault } = rules;
  if (onDefault.length === 0 && !nestsDefault) return undefined;
  if (!onDefault.every(({ isPure }) => isPure)) return () => false;
  const tests = onDefault.map((site) => {
    const passes = (value: unknown): boolean => site.check(value, undefined as never) === true;
    return site.rule.options.each ? (value: unknown) => subjectsOf(site, value).every(passes) : passes;
  });
  return (value) =>
    (value === null && isNullable) || (tests.every((test) => test(value)) && !nestsInstance(node, value));
}

const ALONE = { options: NO_OPTIONS, layers: { app: NO_OPTIONS, route: NO_OPTIONS } };

/** The engine's own verdict on an absent value or on null, which for an acceptable step is the same in every input. */
export function passesWithout(step: Step, value: null | undefined): boolean {
  const run = new Run(value, ALONE, undefined, STAGES, step.mode.rules ? 'all' : 'types', 1);
  judge(read(run, step, undefined, undefined, value));
  return run.failures.length === 0;
}
