import { isDictionary, isList } from '../../model/field-type.js';
import type { WalkContext } from '../../model/rule.js';
import { minTupleLength } from '../../rule-set/rule-set.js';
import { Required } from '../../rules/presence.js';
import type { Dictionary } from '../../values/objects.js';
import { fault } from '../../wire/refusal.js';
import { sentIndexes } from '../../wire/text-containers.js';
import { build, sketch } from '../build/build.js';
import { isLimit } from '../limits.js';
import { findingIn } from '../paths.js';
import { Site } from '../plan/site.js';
import type { Acceptor, Step } from '../plan/step.js';
import { holdsItems, isDefined } from '../plan/step.js';
import type { UndeclaredKeys } from '../plan/undeclared-keys.js';
import { borrowFromFellows } from '../read/fellows.js';
import { innerOf, wireOf } from '../read/read.js';
import { extrasIn, fieldAt, itemAt, itemsIn, open, sentAt, unknownKey } from '../read/read-children.js';
import { isExcluded, switchOf } from '../read/standing.js';
import { recall, weightOf } from '../recall.js';
import type { Failure, Finding, Level, Run } from '../run.js';
import { Entry } from '../run.js';
import { judgeDefault } from './judge-default.js';
import { judgeInside } from './judge-inside.js';
import { isFilled } from './references.js';

const required = new Site(Required['~rule']());

function outcomeOf(site: Site, entry: Entry, value: unknown): unknown {
  return site.check(value, (site.wantsContext ? entry.run.stages.contextOf(entry, site) : undefined) as WalkContext);
}

/** An async rule passes for now. */
function passes(site: Site, entry: Entry, value: unknown): boolean {
  if (site.isAsync) {
    entry.run.defer(site, entry, value);
    return true;
  }
  const outcome = outcomeOf(site, entry, value);
  return outcome === true || !entry.run.fail(site.reportedAs, entry, outcome, value);
}

function runChecks(entry: Entry, value: unknown): void {
  const { checks, bails } = entry.step.rules;
  for (const site of checks) if (!passes(site, entry, value) && bails) return;
}

const refuse = (entry: Entry): void => void entry.run.fail(entry.step.typeSite, entry, entry.refusal);

function keepValue(holder: Entry, index: number, value: unknown): void {
  holder.values ??= new Array(holder.shape?.properties.length ?? (holder.value as unknown[]).length);
  holder.values[index] = value;
}

const MOST_GIVEN_UP = 4;

/** Generated code keeps no notes, so on a deep type it would read the same values again from each level. */
function accepted(run: Run, { isDeep }: Step, accept: Acceptor | undefined, sent: unknown, depth: number): unknown {
  if (accept === undefined || (isDeep && (run.choosing > 0 || run.givenUp >= MOST_GIVEN_UP))) return undefined;
  if (run.choosing > 0) run.reads += weightOf(sent);
  const value = accept(sent, depth, run.timeZone);
  if (isDeep && value === undefined) run.givenUp++;
  return value;
}

/** Whether a field or an item is valid as it stands. Its finished value is then kept, unless a rule has looked into it. */
function isAccepted(holder: Entry, step: Step, index: number, sent: unknown): boolean {
  if (!step.isPlain || (step.contents.is !== 'leaf' && holder.children?.[index] !== undefined)) return false;
  const value = accepted(holder.run, step, step.accept, sent, holder.depth + 1);
  if (value !== undefined) keepValue(holder, index, value);
  else if (step.accept && step.kind !== 'union') holder.run.declined = sent;
  return value !== undefined;
}

function readsTheSame({ step, inner }: Entry): boolean {
  if (step.cleaners || step.rules.exclusions.length > 0) return false;
  if (step.contents.is === 'union') return inner !== undefined && readsTheSame(inner);
  return step.contents.is === 'leaf' && step.kind !== 'unknown';
}

/** A long list must not cost an entry for each item, where no rule will ask for one again or it reads the same again. */
function release(list: Entry, index: number, item: Entry, mark: number): void {
  const { run, step } = item;
  if (run.isTrial || run.failures.length > mark || item.value === undefined) return;
  if (readsTheSame(item)) run.waiting?.release(item, index);
  else if (!step.steps.isSelfContained || item.isExcluded || mark > 0) return;
  keepValue(list, index, build(item));
  (list.children as unknown[])[index] = undefined;
}

function judgeUndeclared(entry: Entry, { treatment, declared, awaited }: UndeclaredKeys): void {
  const input = entry.value as Dictionary;
  for (const extra of extrasIn(entry)) judge(extra);
  for (const key of treatment === 'reject' ? Object.keys(input) : []) {
    if (entry.run.isFull) break;
    if (!declared.has(key) && !awaited.has(key) && input[key] !== undefined)
      refuse(Entry.refused(entry, key, unknownKey));
  }
}

function judgeShape(entry: Entry): void {
  const { run } = entry;
  const shape = open(entry);
  const isUntouched =
    entry.value !== run.declined &&
    !entry.children &&
    !entry.values &&
    !entry.defaults &&
    !entry.borrowed &&
    entry.built === undefined;
  if (isUntouched) entry.built = accepted(run, entry.step, shape.accept, entry.value, entry.depth);
  if (isUntouched && entry.built !== undefined) return;

  const mark = run.failures.length;
  const { fields, undeclared, properties } = shape;
  for (let index = 0; index < properties.length; index++) {
    const step = fields[index] as Step;
    const sent = sentAt(entry, shape, index);
    if (sent === undefined ? step.absence.is === 'skipped' : isAccepted(entry, step, index, sent)) continue;
    judge(fieldAt(entry, index));
    if (run.isFull) return;
  }
  // A getter may rely on the other fields' types.
  for (let index = properties.length; index < fields.length; index++)
    if (run.level === 'all' && run.failures.length === mark) judge(fieldAt(entry, index));
  if (undeclared.treatment !== 'strip') judgeUndeclared(entry, undeclared);
  if (entry.borrowed) for (const child of entry.borrowed.values()) judge(child);
  entry.isClosed = true;
  if (!shape.hasAfterHook || run.isTrial) return;
  run.hooked ??= [];
  run.hooked.push(entry);
}

function judgeList(entry: Entry): void {
  const { run, step } = entry;
  const { items, item: rest } = step.node;
  if (items) {
    const { length } = entry.value as unknown[];
    const [least, most] = [minTupleLength(items), rest ? Infinity : items.length];
    // In text, an index that is left out would shift the items after it.
    if (length < least || length > most || sentIndexes.has(entry.value as unknown[])) {
      const size = least === most ? least : rest ? `${least}+` : `${least}–${most}`;
      run.fail(step.typeSite, entry, fault('tuple', { size }));
      return;
    }
  }
  const sent = entry.value as unknown[];
  for (let index = 0; index < sent.length; index++) {
    if (isAccepted(entry, step.itemAt(index) as Step, index, sent[index])) continue;
    const mark = run.failures.length;
    const child = itemAt(entry, index);
    const isBlankInTuple = child.value === undefined && step.mode.form === 'text' && items?.[index]?.optional === false;
    if (isBlankInTuple) run.fail(required, child, false);
    else judge(child);
    if (run.isFull) return;
    release(entry, index, child, mark);
  }
  entry.isClosed = true;
}

function judgeContainer(entry: Entry): void {
  const { is } = entry.step.contents;
  if (is === 'object') judgeShape(entry);
  else if (is === 'list') judgeList(entry);
  else for (const item of itemsIn(entry)) judge(item);
}

function findingOf(entry: Entry): Finding | undefined {
  judgeContainer(entry);
  const [failure] = entry.run.failures.splice(0);
  return failure && findingIn(entry, failure);
}

function failAgain(entry: Entry, finding: Finding | undefined): void {
  if (finding)
    entry.run.failures.push({
      site: finding.site,
      outcome: finding.outcome,
      below: finding.below,
      entry,
      value: undefined,
    });
}

/** A draft also gathers async rules, so it cannot be answered from a note. */
const isChoosing = (run: Run): boolean => run.choosing > 0 && run.isTrial && run.level !== 'draft';

function judgeContents(entry: Entry): void {
  const { run, step } = entry;
  if (entry.refusal) refuse(entry);
  else if (step.kind === 'union') {
    const member = innerOf(entry);
    if (!run.isTrial || member.verdict?.level !== run.level) judgeValue(member);
    else failAgain(member, member.verdict.failure);
  } else if (isChoosing(run)) failAgain(entry, recall(entry, 'verdict', findingOf));
  else judgeContainer(entry);
}

/** Rules get the built value, so they wait for its contents. Those that only count need not, and a list that is too long is not read. */
function judgeStructure(entry: Entry): void {
  const { run, step, value, refusal } = entry;
  const checks = run.level === 'all' ? step.rules.checks : [];
  const isCounted =
    checks.length > 0 && holdsItems(step) && step.kind !== 'tuple' && (refusal === undefined || isLimit(refusal));
  const mark = run.failures.length;
  const make = isChoosing(run) ? sketch : build;
  const isTooLong =
    isCounted && checks.some((site) => site.stage === 'limit' && outcomeOf(site, entry, value) !== true);
  if (!isTooLong) {
    judgeContents(entry);
    if (step.node.inside && run.level === 'all' && run.failures.length === mark) judgeInside(entry, make(entry), judge);
  }
  const isWhole = !isTooLong && run.failures.length === mark;
  for (const site of checks) {
    if (isWhole || (isCounted && site.measures)) {
      if (!passes(site, entry, isWhole ? make(entry) : value) && step.rules.bails) return;
    }
  }
}

/** Rules judge the value as it was sent, and the cast only gets one that has passed them. */
function judgeCast(entry: Entry): void {
  const { run, step, value } = entry;
  const mark = run.failures.length;
  const wire = wireOf(entry);
  if (wire) judge(wire);
  if (run.failures.length > mark) return;
  const isJudged = run.level === 'all' || (run.level === 'draft' && !isDefined(step));
  if (isJudged && (value !== null || step.kind === 'unknown')) runChecks(entry, wire ? build(wire) : value);
  if (run.failures.length === mark) judgeValue(innerOf(entry));
}

function judgeValue(entry: Entry): void {
  const { step, value, run } = entry;
  if (value === null && step.isNullable) return;
  if (entry.fellows && !isChoosing(run)) borrowFromFellows(entry);
  if (step.contents.is !== 'leaf' && step.contents.is !== 'cast')
    (step.rules.checks.length > 0 || step.node.inside ? judgeStructure : judgeContents)(entry);
  else if (entry.refusal) refuse(entry);
  else if (step.contents.is === 'cast') judgeCast(entry);
  else if (run.level === 'all') {
    runChecks(entry, value);
    if (step.node.inside) judgeInside(entry, value, judge);
  }
}

function judgeAbsence(entry: Entry): void {
  const { step, run } = entry;
  const { absence } = step;
  if (!('demand' in absence) || !isPresenceMet(entry)) return;
  // Below a field that is switched off, a key that can be filled in is no reason to drop it all.
  const isLenient = run.level === 'types' && step.mode.rules && step.field !== undefined;
  const demand = (isLenient ? undefined : absence.demand) ?? (run.level === 'types' ? absence.demandOfType : undefined);
  if (demand) run.fail(demand, entry, false);
  else if (run.level === 'all' && step.rules.whenAbsent.every((site) => passes(site, entry, undefined))) {
    // An absent boolean is false, and its rules judge that.
    if (step.fill === false && step.contents.is !== 'cast') runChecks(entry, false);
    else judgeDefault(entry, { passes, judge });
  }
}

function isPresenceMet(entry: Entry): boolean {
  const { step, value, run } = entry;
  if (run.level === 'types' || (run.level === 'draft' && value !== undefined)) return true;
  for (const site of step.rules.presence) {
    // An object with none of its declared keys reaches the handler empty, and so does the text of an empty list.
    const isContainer =
      step.contents.is === 'cast'
        ? (isList(step.kind) || isDictionary(step.kind)) && value !== undefined
        : step.contents.is !== 'leaf' && typeof value === 'object';
    const isHollow = isContainer && value !== null && site.rule.definition.waivesRequired && !isFilled(entry);
    if (!passes(site, entry, isHollow ? {} : value)) return false;
  }
  return true;
}

/** Records the failures of a value and of all that is inside it. */
export function judge(entry: Entry): void {
  if (entry.run.isFull) return;
  if (switchOf(entry) !== 'on') {
    if (isLimit(entry.refusal)) refuse(entry);
  } else if (isExcluded(entry)) return;
  else if (entry.value === undefined) judgeAbsence(entry);
  else if (isPresenceMet(entry)) judgeValue(entry);
}

export function trial(entry: Entry, level: Level): Failure | undefined {
  const { run } = entry;
  const { failures, level: outerLevel, isTrial } = run;
  run.failures = [];
  run.level = level;
  run.isTrial = true;
  try {
    judgeValue(entry);
    return run.failures[0];
  } finally {
    run.failures = failures;
    run.level = outerLevel;
    run.isTrial = isTrial;
  }
}
