import { build } from '../engine/build/build.js';
import { STAGES } from '../engine/execute.js';
import { judge } from '../engine/judge/judge.js';
import type { Site } from '../engine/plan/site.js';
import { isQuiet, type ShapeStep, type Step } from '../engine/plan/step.js';
import { fieldAt } from '../engine/read/read-children.js';
import { Entry, Run } from '../engine/run.js';
import { scalarKind } from '../kinds/kind-of.js';
import { NO_OPTIONS } from '../model/options.js';
import { referencesOf } from '../model/rule.js';
import { nodeOf } from '../rule-set/names.js';
import { type Dictionary, getOwn } from '../values/objects.js';
import { wrongType } from '../wire/refusal.js';

// A scalar whose built-in rules name its siblings is handed to the engine by itself, so that those have one meaning.

const ALONE = { options: NO_OPTIONS, layers: { app: NO_OPTIONS, route: NO_OPTIONS } };

export const runAlone = ({ mode }: Step, input: unknown, timeZone: string | undefined): Run =>
  new Run(input, ALONE, timeZone, STAGES, mode.rules ? 'all' : 'types', 1);

export const sitesLookingAround = ({ rules }: Step): Site[] =>
  [...rules.presence, ...rules.checks].filter((site) => !isQuiet(site));

/** It reads the same however often it is read. */
function isSteady({ contents, kind, transform, cleaners, rules, field }: Step): boolean {
  const { source, stripped, load, computed } = field?.model ?? {};
  const isTouched = transform || cleaners || source || stripped || load || computed;
  return (
    contents.is === 'leaf' &&
    kind !== 'unknown' &&
    !isTouched &&
    rules.conditions.length + rules.exclusions.length === 0
  );
}

export function looksAtSiblings(step: Step, { fields, indexes }: ShapeStep): boolean {
  const isSibling = (name: string): boolean =>
    indexes.has(name) && isSteady(fields[indexes.get(name) as number] as Step);
  const isLocal = ({ rule, isAsync, stage }: Site): boolean => {
    const { origin, foreign, needs, inner, references, reads } = rule.definition;
    if (isAsync || origin || foreign || needs || inner || !(references || reads || stage === 'moment')) return false;
    const read = reads?.(step.field?.inputName ?? '', ...rule.args) ?? [];
    return [...referencesOf(rule), ...read.filter((name) => indexes.has(name))].every(isSibling);
  };
  return isSteady(step) && !step.field?.model.hasDefault && sitesLookingAround(step).every(isLocal);
}

/** Gives the field's value, or a refusal. */
type FieldJudge = (input: Dictionary, depth: number, timeZone: string | undefined) => unknown;

export function judgeInPlace(holder: ShapeStep, index: number): FieldJudge {
  const step = holder.fields[index] as Step;
  const outer = holder.steps.of(nodeOf(holder.shape), holder.mode);
  // An undeclared key, such as a confirmation, may be a field of an object further out.
  const readsUndeclared = sitesLookingAround(step).some(({ rule }) => rule.definition.reads);
  return (input, depth, timeZone) => {
    if (readsUndeclared && depth > 1) return wrongType;
    const run = runAlone(step, input, timeZone);
    const object = new Entry(run, outer, undefined, undefined, input);
    object.shape = holder;
    const entry = fieldAt(object, index);
    judge(entry);
    // A default may be computed, and the instance must get the one that the rule has seen.
    if (run.failures.length > 0 || object.defaults) return wrongType;
    return entry.value === undefined ? step.fill : build(entry);
  };
}

/** Any value that is not empty passes these. */
export const onlyDemands = (step: Step): boolean =>
  sitesLookingAround(step).every(({ rule }) => rule.name.startsWith('required_'));

const MOST_VERDICTS = 64;

/** For a field that was not sent and `onlyDemands`. Where one sibling of few values decides, each verdict is kept. */
export function judgeAbsentInPlace(holder: ShapeStep, index: number): FieldJudge {
  const ask = judgeInPlace(holder, index);
  const [name = '', other] = new Set(
    sitesLookingAround(holder.fields[index] as Step).flatMap(({ rule }) => referencesOf(rule)),
  );
  const place = holder.indexes.get(name) as number;
  const sort = scalarKind(holder.fields[place]?.kind ?? '')?.sort;
  if (other !== undefined || (sort !== 'name' && sort !== 'truth')) return ask;
  const key = holder.keys[place] as string;
  const verdicts = new Map<unknown, { readonly value: unknown }>();
  return (input, depth, timeZone) => {
    const sent = key in Object.prototype ? getOwn(input, key) : input[key];
    const known = verdicts.get(sent);
    if (known) return known.value;
    const value = ask(input, depth, timeZone);
    const isSmall = typeof sent !== 'object' && String(sent).length < 64;
    if (isSmall && verdicts.size < MOST_VERDICTS) verdicts.set(sent, { value });
    return value;
  };
}
