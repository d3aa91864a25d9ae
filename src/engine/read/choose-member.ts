import { isDictionary, isList } from '../../model/field-type.js';
import { type Tagging, taggingOf } from '../../rule-set/discriminator.js';
import { heldMember } from '../../rule-set/held-member.js';
import { absentValue, fieldOf, isExact, nodesFrom, type RuleNode } from '../../rule-set/rule-set.js';
import { getOwn, isPlainObject } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { fault } from '../../wire/refusal.js';
import { isIndexed } from '../../wire/text-containers.js';
import { isLimit } from '../limits.js';
import { findingIn } from '../paths.js';
import type { Step } from '../plan/step.js';
import { holdsItems, type ShapeStep } from '../plan/step.js';
import { recall } from '../recall.js';
import type { Finding, Verdict } from '../run.js';
import { Entry } from '../run.js';
import { distanceOf } from './distance.js';
import { firstLostKey, isSentIn, keptKeys } from './lost-keys.js';
import { isObject, nearest, noMember } from './nearest-member.js';
import { read, readAgain, tidy } from './read.js';
import { follow, trailTo } from './trail.js';

const shapeOf = ({ step }: Entry): ShapeStep => step.shape as ShapeStep;
const isRecord = ({ step }: Entry): boolean => isDictionary(step.kind);

/** The objects that the tags which were sent leave, or the fault of a tag that names none. */
function byTags(objects: Entry[], tagging: Tagging | undefined): Entry[] | Entry {
  const [first] = objects;
  if (tagging === undefined || first === undefined) return objects;
  const { run, step, value } = first;
  const key = step.mode.form === 'held' ? tagging.property : tagging.key;
  const group = tagging.groups.find(({ tag }) => {
    const entry = tidy(read(run, step.steps.of(tag, step.mode), first, tagging.key, getOwn(value, key)));
    return (
      entry.value !== undefined &&
      !(entry.step.contents.is === 'cast' ? run.stages.trial(entry, 'types') : entry.refusal)
    );
  });
  if (group)
    return byTags(
      objects.filter((object) => group.members.includes(object.step.node)),
      group.next,
    );
  if (tagging.isOptional && !isSentIn(first, key))
    return byTags(objects, tagging.groups.length > 1 ? undefined : tagging.groups[0]?.next);
  return Entry.refused(first, tagging.key, fault('in', { values: tagging.groups.flatMap(({ values }) => values) }));
}

/** The candidates that lose no key which another declares, or the fault of the first key that the best one would. */
function byKeys(candidates: Entry[]): Entry[] | Entry {
  const losses = candidates.map((candidate) =>
    candidates.reduce<Entry | undefined>((lost, rival) => lost ?? firstLostKey(candidate, rival), undefined),
  );
  const whole = candidates.filter((_, index) => losses[index] === undefined);
  if (whole.length > 0 || candidates.length === 0) return whole;
  const kept = candidates.map((candidate) => (isObject(candidate) ? keptKeys(candidate).length : 0));
  return losses[kept.indexOf(Math.max(...kept))] as Entry;
}

const PASSED: Verdict = { level: 'all', failure: undefined };

function failureOf(candidate: Entry, union: Entry): Finding | undefined {
  const { run } = union;
  // A rule inside the member may name a field through the union.
  union.inner = candidate;
  const found = run.stages.trial(candidate, run.level);
  const failure = found && findingIn(candidate, found);
  candidate.verdict = failure || run.level !== 'all' ? { level: run.level, failure } : PASSED;
  if (failure) {
    candidate.children = candidate.values = undefined;
    candidate.isClosed = false;
  }
  return failure;
}

/** Text makes a list of any one value. That is no rival to a record, unless its keys are indexes, and is done only once. */
function withoutFalseLists(candidates: Entry[], { step, value, up }: Entry): Entry[] {
  if (step.mode.form !== 'text' || !candidates.some(({ step }) => isList(step.kind))) return candidates;
  const hasRecord = candidates.some(isRecord);
  // Numbers with gaps are a record's keys, which a list would lose.
  if (
    isPlainObject(value) &&
    isIndexed(value) &&
    (!hasRecord || Object.keys(value).every((key, place) => key === String(place)))
  )
    return [
      ...candidates.filter(({ step }) => isList(step.kind)),
      ...candidates.filter((each) => !isList(each.step.kind) && !isObject(each)),
    ];
  const isWrapped = hasRecord || (up && holdsItems(up.step) && up.sent === value);
  return isWrapped ? candidates.filter(({ step }) => !isList(step.kind)) : candidates;
}

const mayFill = remembering((node: RuleNode) =>
  nodesFrom(node).some((each) => fieldOf(each) !== undefined && absentValue(each) !== undefined),
);

/** The first that passes. In JSON, one that passes as it was sent goes before one that needs filling in. */
function firstFit(candidates: readonly Entry[], union: Entry): Entry | undefined {
  const passes = (candidate: Entry): boolean => failureOf(candidate, union) === undefined;
  const place = candidates.findIndex(passes);
  const [fit, later] = [candidates[place], candidates.slice(place + 1)];
  if (!fit || later.length === 0 || union.step.mode.form !== 'json' || !mayFill(fit.step.node)) return fit;
  const filled = distanceOf(fit);
  return (filled > 0 && later.find((each) => distanceOf(each) < filled && passes(each))) || fit;
}

/** Under `exact`. A member that keeps every key goes first, and another has the rest of those that pass as its fellows. */
function everyFit(candidates: readonly Entry[], union: Entry): Entry | undefined {
  const fits: Entry[] = [];
  for (const candidate of candidates) {
    const addsKeys = fits.every((fit) => firstLostKey(fit, candidate));
    if (addsKeys && failureOf(candidate, union) === undefined) fits.push(candidate);
  }
  const whole = fits.find((fit) => !fits.some((other) => firstLostKey(fit, other)));
  if (!whole && fits[0]) fits[0].fellows = fits.slice(1);
  return whole ?? fits[0];
}

/** A member that passes and loses nothing. Where none does, the one whose errors are the answer. */
function byContents(candidates: Entry[], union: Entry, unknownTag: Entry | undefined): Entry {
  const { node, mode } = union.step;
  const takesAll = isExact(node, mode.form);
  const whole = takesAll ? candidates : byKeys(candidates);
  if (!Array.isArray(whole)) return whole;
  if (whole.length === 1 && unknownTag === undefined) return whole[0] as Entry;
  // A key that a form sends blank still shows which member's form it is.
  const named = (object: Entry): number =>
    isObject(object) ? shapeOf(object).keys.filter((key) => getOwn(object.value, key) !== undefined).length : 0;
  if (mode.form === 'text' && whole.every(isObject)) whole.sort((a, b) => named(b) - named(a));
  return (
    (takesAll ? everyFit : firstFit)(whole, union) ??
    unknownTag ??
    whole.find(({ verdict }) => isLimit(verdict?.failure?.outcome)) ??
    nearest(whole, union)
  );
}

/** A record takes what only has a member's tag. What has its type too is held to its rules. */
function recordInstead(told: readonly Entry[], candidates: readonly Entry[], union: Entry): Entry | undefined {
  const records = candidates.filter(isRecord);
  if (records.length === 0 || union.step.mode.form !== 'json') return undefined;
  return told.some((object) => distanceOf(object) < 1) ? undefined : firstFit(records, union);
}

function candidatesFor(union: Entry): Entry[] {
  const { step, value } = union;
  const { members = [] } = step.node;
  // In input, only an instance that the app passes in already belongs to a member.
  const mayBeHeld = step.mode.form === 'held' || (typeof value === 'object' && !isPlainObject(value));
  const held = mayBeHeld
    ? heldMember(
        members.filter(({ type }) => step.mode.form === 'held' || type.kind === 'class'),
        value,
      )
    : undefined;
  const candidates: Entry[] = [];
  for (const member of step.members) {
    const candidate = held === undefined || held === member.node ? readAgain(union, member, value) : undefined;
    if (candidate === undefined || (candidate.refusal && !isLimit(candidate.refusal))) continue;
    if (held || (candidates.length === 0 && member.contents.is === 'leaf')) return [candidate];
    candidates.push(candidate);
  }
  return withoutFalseLists(candidates, union);
}

function choose(union: Entry): Entry {
  const candidates = candidatesFor(union);
  const [first] = candidates;
  if (first && (candidates.length === 1 || first.refusal)) return first;
  union.inner = noMember(union);
  const objects = candidates.filter(isObject);
  const tagged = byTags(objects, taggingOf(union.step.node));
  const left = Array.isArray(tagged) ? tagged : [];
  const isTold = left.length > 0 && left.length < objects.length;
  if (isTold) {
    const records = isExact(union.step.node, union.step.mode.form) ? candidates.filter(isRecord) : [];
    return recordInstead(left, candidates, union) ?? byContents([...left, ...records], union, undefined);
  }
  const rivals = candidates.filter((candidate) => !isObject(candidate) || left.includes(candidate));
  return byContents(rivals, union, Array.isArray(tagged) ? undefined : tagged);
}

/** The member that a union's value is read as. It is only chosen here: the judge then holds it to its rules. */
export function chooseMember(union: Entry): Entry {
  const { run } = union;
  let chosen: Entry | undefined;
  run.hasChosen = true;
  run.choosing++;
  const { step, verdict, refusal, trail, fellows } = recall(union, 'member', () => {
    chosen = choose(union);
    let member = chosen;
    while (member.depth > union.depth) member = member.up as Entry;
    const { step, verdict, refusal, fellows } = member;
    return { step, verdict, refusal, trail: trailTo(chosen, member), fellows: fellows?.map((each) => each.step) };
  });
  run.choosing--;
  if (chosen) return chosen;
  const again = (member: Step): Entry => readAgain(union, member, union.value);
  return follow(trail, Object.assign(again(step), { verdict, refusal, fellows: fellows?.map(again) }));
}
