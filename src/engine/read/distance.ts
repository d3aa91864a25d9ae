import { isDemanded, minTupleLength, refusesAbsence } from '../../rule-set/rule-set.js';
import { getOwn } from '../../values/objects.js';
import { Refusal } from '../../wire/refusal.js';
import type { ShapeStep, Step } from '../plan/step.js';
import { WORTH_A_NOTE } from '../recall.js';
import type { Entry, Run } from '../run.js';

/** A `false` or a `null` that is filled in. No number of them weighs as much as a wrong value. */
const FILLED = 2 ** -24;

const sum = <T>(parts: readonly T[], weigh: (part: T, index: number) => number): number =>
  parts.reduce((total: number, part, index) => total + weigh(part, index), 0);

/**
 * Measures how far JSON is from a type, to tell which member of a union was meant. Only types count: none of the app's
 * functions is asked, so a field that has one is taken to fit.
 */
class Ruler {
  /** A union at each level of a deep value asks about all that is below it. */
  private readonly notes = new Map<unknown, Map<unknown, number>>();

  constructor(
    private readonly run: Run,
    /** What a leaf under an undeclared key weighs. */
    private readonly stray: number,
    private readonly maxDepth: number,
  ) {}

  /** Without a step, it counts the leaves. */
  measure(step: Step | undefined, sent: unknown, depth: number): number {
    const reads = this.run.reads++;
    if (step && (step.transform || step.contents.is === 'cast' || (sent === null && step.isNullable))) return 0;
    const type = step?.shape ?? step;
    const distance = this.notes.get(type)?.get(sent) ?? (depth > this.maxDepth ? 1 : this.workOut(step, sent, depth));
    if (this.run.reads - reads >= WORTH_A_NOTE && typeof sent === 'object')
      this.notes.set(type, (this.notes.get(type) ?? new Map()).set(sent, distance));
    return distance;
  }

  private ofEach(step: Step | undefined, values: readonly unknown[], depth: number): number {
    return sum(values, (value) => this.measure(step, value, depth + 1));
  }

  private workOut(step: Step | undefined, sent: unknown, depth: number): number {
    const isHolder = typeof sent === 'object' && sent !== null;
    if (step === undefined) return (isHolder && this.ofEach(undefined, Object.values(sent), depth)) || 1;
    const { contents, node, shape, steps, mode } = step;
    const value = step.convert(sent, this.run.timeZone);
    // A wrong sort of holder, like a missing key, is further off than one wrong leaf.
    if (value instanceof Refusal)
      return this.measure(undefined, sent, depth) + (isHolder || contents.is !== 'leaf' ? 0.25 : 0);
    if (shape) return this.inShape(shape, value as object, depth);
    if (contents.is === 'union')
      return step.members.reduce((least, each) => least && Math.min(least, this.measure(each, value, depth)), Infinity);
    if (contents.is === 'dictionary')
      return this.ofEach(node.item && steps.of(node.item, mode), Object.values(value as object), depth);
    if (contents.is !== 'list') return 0;
    const items = value as unknown[];
    const lacking = Math.max(0, minTupleLength(node.items ?? []) - items.length);
    return lacking + sum(items, (item, index) => this.measure(step.itemAt(index), item, depth + 1));
  }

  private inShape(step: ShapeStep, value: object, depth: number): number {
    const { fields, keys, elsewhere, undeclared, shape, steps, mode } = step;
    if (step.prepares) return 0;
    const inFields = sum(fields, (field, index) => {
      const key = keys[index] as string;
      if (elsewhere[index] && !(key in Object.prototype)) return 0;
      const sent = getOwn(value, key);
      if (sent !== undefined) return this.measure(field, sent, depth + 1);
      return isDemanded(field.node) || refusesAbsence(field.node) ? 1.5 : field.fill === undefined ? 0 : FILLED;
    });
    const rest = shape.rest?.item && steps.of(shape.rest.item, mode);
    if (rest === undefined && this.stray === 0) return inFields;
    const others = Object.keys(value).flatMap((key) => (undeclared.declared.has(key) ? [] : [getOwn(value, key)]));
    return inFields + this.ofEach(rest, others, depth) * (rest ? 1 : this.stray);
  }
}

function distanceWith(stray: number): (entry: Entry) => number {
  return function distance({ step, value, depth, run }) {
    const rulers = run.memo<number, Ruler>(Ruler);
    if (!rulers.has(stray)) rulers.set(stray, new Ruler(run, stray, step.steps.limits.maxDepth));
    return (rulers.get(stray) as Ruler).measure(step, value, depth);
  };
}

/** About one for each leaf that is wrong or missing, and a little for each that would be filled in. */
export const distanceOf = distanceWith(0);

/** The same, with the leaves that the type does not declare. */
export const distanceWithStrays = distanceWith(1);
