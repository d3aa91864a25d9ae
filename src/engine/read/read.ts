import type { RuleNode } from '../../rule-set/rule-set.js';
import { countOf } from '../../rules/values.js';
import { Refusal } from '../../wire/refusal.js';
import { trimText } from '../../wire/scalars.js';
import { copyUnknown } from '../limits.js';
import type { Step } from '../plan/step.js';
import { holdsItems, isDefined } from '../plan/step.js';
import type { Cast } from '../plan/step-parts.js';
import { attempt } from '../plan/transforms.js';
import { shareValue, WORTH_A_NOTE, weightOf } from '../recall.js';
import type { Key, Run } from '../run.js';
import { Entry } from '../run.js';

/** Replaces the value with a result, unless that is a refusal. */
function take(entry: Entry, result: unknown): boolean {
  if (result instanceof Refusal) entry.refusal = result;
  else entry.value = result;
  return entry.refusal === undefined;
}

/** The readings of nested unions may share their copies, as only one of them is kept. */
const copyOf = ({ depth, step, run }: Entry, value: unknown, isShared = false): unknown =>
  typeof value === 'object'
    ? copyUnknown(value, depth, step.steps.limits, isShared ? run.memo(copyUnknown) : undefined)
    : value;

/** The app's function gets a copy, within the limits. */
function throughApp(entry: Entry, value: unknown, convert: (copy: unknown) => unknown): unknown {
  const copy = copyOf(entry, value);
  return copy instanceof Refusal ? copy : convert(copy);
}

function transform(entry: Entry, sent: unknown): void {
  const { step, up, run } = entry;
  const { exposed, partial } = step.field?.model ?? {};
  if (sent === undefined && (!exposed || partial)) return;
  const result = throughApp(entry, sent, (copy) =>
    run.once(step.transform as object, up?.value, () => step.transform?.(copy, up?.value, run.timeZone)),
  );
  // A blank that the transform makes nothing of is read like any other.
  const wasBlank = sent !== entry.sent;
  const isValue = (): boolean =>
    result === null ? step.isNullable : !(result instanceof Refusal || step.convert(result) instanceof Refusal);
  if (wasBlank && (result === sent || !isValue())) return;
  if (wasBlank) entry.sent ??= sent;
  take(entry, result);
}

function checkLimits(entry: Entry): void {
  const { step, value, depth, run } = entry;
  const { maxDepth, maxItems, tooDeep, tooMany } = step.steps.limits;
  if (depth > run.depth) run.depth = depth;
  if (depth > maxDepth) entry.refusal = tooDeep;
  else if (step.contents.is === 'list') {
    if ((value as unknown[]).length > maxItems) entry.refusal = tooMany;
  } else if (holdsItems(step) || step.shape?.undeclared.isKept) {
    if ((countOf(value) ?? 0) > maxItems) entry.refusal = tooMany;
  }
}

/** Brings the value into the outer form of its type. What is inside it is read when it is asked for. */
function convert(entry: Entry, step = entry.step): void {
  const { value } = entry;
  if (value === undefined || (value === null && step.isNullable)) return;
  if (!take(entry, step.convert(value, entry.run.timeZone))) return;
  if (step.kind === 'unknown') take(entry, copyOf(entry, entry.value, entry.run.choosing > 1));
  else if (step.contents.is !== 'leaf' && step.kind !== 'union') checkLimits(entry);
}

export function cleaned({ cleaners = [], owner }: RuleNode, typed: unknown): unknown {
  const apply = (value: unknown, each: (value: unknown) => unknown): unknown =>
    value === undefined || value === null ? value : each(value);
  return attempt(() => cleaners.reduce(apply, typed), owner?.label);
}

/** What `@Clean` gives is held like a value of an instance, and has its type checked again. */
function clean(entry: Entry, typed: unknown): void {
  const { node, mode, steps, phase, cleaners = [], contents } = entry.step;
  const result = entry.run.once(cleaners, entry.sent, () => cleaned(node, typed));
  // A cast's result cannot become absent, as the rules about absence have run.
  if (!take(entry, phase === 'sent' ? result : (result ?? null))) return;
  if (entry.value === undefined) entry.sent = undefined;
  if (contents.is === 'cast') return;

  const held = steps.of(node, { ...mode, form: 'held' }, phase);
  if (contents.is !== 'leaf') {
    entry.step = held;
    entry.isClosed = false;
    entry.children = entry.values = entry.inner = entry.shape = entry.defaults = entry.view = entry.built = undefined;
  }
  convert(entry, held);
}

/**
 * Runs `@Clean`. An object or a list must first be whole, and the rules that tell so may ask for the entry, so it is in
 * its place by now. One that is not whole is left to fail.
 */
export function tidy(entry: Entry): Entry {
  const { step, value, run } = entry;
  if (step.cleaners === undefined || value === undefined || value === null || entry.refusal) return entry;
  // A string has its type before its cast too, where the rules are. Anything else has it only after.
  const isCleanedAsSent = step.kind === 'string' && typeof entry.sent === 'string';
  if (step.contents.is === 'cast' || (isCleanedAsSent && step.phase !== 'sent')) {
    if (step.contents.is === 'cast' && isCleanedAsSent) clean(entry, value);
  } else if (step.contents.is === 'leaf') clean(entry, value);
  else if (run.stages.trial(entry, step.mode.rules ? 'draft' : 'types') === undefined)
    clean(entry, run.stages.build(entry));
  return entry;
}

/** Reads one value. It records no failure: whether a refusal counts is for the judge to say. */
export function read(run: Run, step: Step, up: Entry | undefined, key: Key | undefined, sent: unknown): Entry {
  const entry = new Entry(run, step, up, key, step.readBlank && typeof sent === 'string' ? step.readBlank(sent) : sent);
  if (step.transform) transform(entry, sent);
  if (step.absence.is === 'implied' && entry.value === undefined) entry.value = step.contents.is === 'list' ? [] : {};
  if (step.contents.is !== 'cast') {
    if (entry.refusal === undefined) convert(entry);
  } else if (step.contents.trimsFirst) entry.value = trimText(entry.value);
  if (run.hasChosen) {
    run.reads += weightOf(sent);
    if (entry.value !== sent) shareValue(entry);
  }
  return entry;
}

/** The same value, read by another step. */
export function readAgain({ run, up, key, sent }: Entry, step: Step, value: unknown): Entry {
  const entry = read(run, step, up, key, value);
  entry.sent = sent;
  return entry;
}

const isMade = ({ step: { node }, value }: Entry): boolean =>
  node.type.kind === 'instance' && value instanceof node.type.target;

/** A defined type's value in its wire type. One that the app has passed in is written out again, if a rule asks. */
export function wireOf(entry: Entry): Entry | undefined {
  const { step, value } = entry;
  if (!isDefined(step)) return undefined;
  const { type, wire } = step.node;
  if (wire === undefined || type.kind !== 'instance' || (isMade(entry) && step.rules.checks.length === 0))
    return undefined;
  const mode = step.mode.form === 'held' ? { ...step.mode, form: 'json' as const } : step.mode;
  entry.children ??= [readAgain(entry, step.steps.of(wire, mode), isMade(entry) ? type.definition?.out(value) : value)];
  return entry.children[0];
}

function readResult(entry: Entry, { by, convert }: Cast): Entry {
  const { step, run, value } = entry;
  const cast = (given: unknown): unknown => run.once(convert, given, () => convert(given, run.timeZone));
  let result = value;
  if (by === 'field') result = value === null ? null : throughApp(entry, value, cast);
  else if (!isMade(entry)) result = cast(run.stages.build(wireOf(entry) as Entry));
  if (result instanceof Refusal) {
    const refused = new Entry(run, step.result, entry.up, entry.key, value);
    refused.refusal = result;
    return refused;
  }
  // What is split from text is text, also in JSON.
  const isSplit = typeof value === 'string' && step.field?.model.cast?.separator !== undefined;
  const next = isSplit ? step.steps.of(step.node, { ...step.mode, form: 'text' }, 'again') : step.result;
  const inner = readAgain(entry, next, result);
  // It is the cast's own object, so it is only held to the limits.
  if (step.kind === 'unknown') inner.value = result;
  else shareValue(inner);
  return inner;
}

/** The result of a cast, or the member of a union. */
export function innerOf(entry: Entry): Entry {
  const { contents } = entry.step;
  if (entry.inner === undefined) {
    entry.inner = contents.is === 'cast' ? readResult(entry, contents) : entry.run.stages.chooseMember(entry);
    tidy(entry.inner);
  }
  // Whatever holds a choice is noted, or the work would double with each level.
  if (contents.is === 'union' && entry.inner.step.contents.is !== 'leaf') entry.run.reads += WORTH_A_NOTE;
  return entry.inner;
}
