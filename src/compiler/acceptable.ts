import { judge } from '../engine/judge/judge.js';
import { nestsInstance, subjectsOf } from '../engine/plan/default-sites.js';
import type { Step } from '../engine/plan/step.js';
import { holdsItems, isDefined, isQuiet, type ShapeStep } from '../engine/plan/step.js';
import { Entry } from '../engine/run.js';
import { isHandedOver } from '../model/handed-over.js';
import { looksAtSiblings, runAlone } from './siblings.js';
import { choicesOf } from './union-choices.js';

/** Tells which steps generated code can take. */
export class Reach {
  private readonly seen = new Set<Step | ShapeStep>();
  /** Whether one of them has a function of the app's, or a value from elsewhere in the request. */
  needsApp = false;

  /** Only code for a whole input may call the app, as the engine may ask about a part more than once. */
  constructor(private readonly root?: Step) {}

  private app(isPossible: boolean): boolean {
    this.needsApp = true;
    return isPossible && this.root !== undefined;
  }

  step(step: Step, holder?: ShapeStep): boolean {
    if (this.seen.has(step)) return true;
    this.seen.add(step);
    const { node, kind, field, mode, rules, contents, cleaners } = step;
    if (mode.form === 'held' || kind === 'tuple' || kind === 'file' || node.key || node.inside) return false;
    if (rules.exclusions.length > 0 || (field && (field.model.computed || isHandedOver(field.model)))) return false;
    if (field && mode.trusted && field.inputName !== field.outputName) return false;
    if (![...rules.presence, ...rules.checks].every(isQuiet))
      return holder !== undefined && looksAtSiblings(step, holder);
    if ((field?.model.source || field?.model.stripped) && !this.app(holder !== undefined)) return false;
    // Text makes new objects for each reading, so that a call could not be found again by its object.
    const hasHolder = holder !== undefined && (holder.mode.form === 'json' || holder === this.root?.shape);
    if (step.transform && !this.app(hasHolder)) return false;
    if (rules.conditions.length > 0 && !this.app(hasHolder && step.absence.is !== 'implied')) return false;
    if (cleaners && !this.app(contents.is === 'leaf' && kind !== 'unknown' && step.phase === 'sent')) return false;
    if (contents.is === 'cast') return this.app(field?.model.cast?.separator === undefined) && this.cast(step);
    if (contents.is === 'union')
      return choicesOf(step) !== undefined && step.members.every((member) => this.step(member));
    if (holdsItems(step)) return this.step(step.itemAt(0) as Step);
    return step.shape
      ? this.shape(step.shape, step === this.root && !node.owner)
      : kind !== 'instance' || step.phase === 'made';
  }

  private cast(step: Step): boolean {
    const wire = wireStepOf(step);
    return (wire === undefined || (wire.contents.is === 'leaf' && this.step(wire))) && this.step(step.result);
  }

  /** The hooks of the outermost class run before and after generated code. */
  shape(step: ShapeStep, isOutermost = false): boolean {
    if (
      !isOutermost &&
      (step.prepares ||
        step.hasAfterHook ||
        (step === this.root?.shape && step.mode.form === 'text' && hasOwnCalls(step)))
    )
      return false;
    if (this.seen.has(step)) return true;
    this.seen.add(step);
    if (step.respelled.length > 0 || step.isImmutable || step.undeclared.treatment === 'rest') return false;
    return step.mode.form !== 'held' && step.fields.every((field) => this.step(field, step));
  }
}

const hasOwnCalls = ({ fields }: ShapeStep): boolean =>
  fields.some(({ transform, rules }) => transform || rules.conditions.length > 0);

export const wireStepOf = (step: Step): Step | undefined =>
  isDefined(step) && step.node.wire ? step.steps.of(step.node.wire, step.mode) : undefined;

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

/** The engine's own verdict on an absent value or on null, which for an acceptable step is the same in every input. */
export function passesWithout(step: Step, value: null | undefined): boolean {
  const run = runAlone(step, value, undefined);
  judge(new Entry(run, step, undefined, undefined, value));
  return run.failures.length === 0;
}
