import { isDictionary, isList } from '../../model/field-type.js';
import { type Tagging, taggingOf } from '../../rule-set/discriminator.js';
import { heldMember } from '../../rule-set/held-member.js';
import { isDemanded } from '../../rule-set/rule-set.js';
import { getOwn, isPlainObject } from '../../values/objects.js';
import { fault, Refusal, wrongType } from '../../wire/refusal.js';
import { isIndexed } from '../../wire/text-containers.js';
import { isLimit } from '../limits.js';
import { findingIn } from '../paths.js';
import type { Step } from '../plan/step.js';
import { holdsItems, type ShapeStep } from '../plan/step.js';
import { recall } from '../recall.js';
import type { Finding, Verdict } from '../run.js';
import { Entry } from '../run.js';
import { firstLostKey, isSentIn, keptKeys } from './lost-keys.js';
import { read, readAgain, tidy } from './read.js';
import { follow, trailTo } from './trail.js';

const shapeOf = ({ step }: Entry): ShapeStep => step.shape as ShapeStep;
const isObject = ({ step }: Entry): boolean => step.node.shape !== undefined;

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

const lackingKeys = (object: Entry): string[] =>
  shapeOf(object).keys.filter(
    (key, index) => isDemanded((shapeOf(object).fields[index] as Step).node) && !isSentIn(object, key),
  );

/** Of objects that all fail, the one that lacks the fewest keys was meant. Where several do, they must fail alike. */
function nearest(objects: readonly Entry[], union: Entry): Entry {
  if (objects.length === 0) return noMember(union);
  const fewest = Math.min(...objects.map((object) => lackingKeys(object).length));
  const best = objects.filter((object) => lackingKeys(object).length === fewest);
  const faults = best.map(({ verdict }) => verdict?.failure && `${verdict.failure.below} ${verdict.failure.site.rule}`);
  if (new Set(faults).size === 1) return best[0] as Entry;
  const values = [...new Set(best.flatMap(lackingKeys))];
  return noMember(union, fewest === 1 && values.length > 1 ? new Refusal('in_array_keys', { values }) : wrongType);
}

/** Text makes a list of any one value. That is no rival to a record, unless its keys are indexes, and is done only once. */
function withoutFalseLists(candidates: Entry[], { step, value, up }: Entry): Entry[] {
  if (step.mode.form !== 'text' || !candidates.some(({ step }) => isList(step.kind))) return candidates;
  const hasRecord = candidates.some((candidate) => isDictionary(candidate.step.kind));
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

function noMember(union: Entry, refusal = wrongType): Entry {
  const refused = new Entry(union.run, union.step, union.up, union.key, union.value);
  refused.refusal = refusal;
  return refused;
}

/** The first that passes, of those that lose nothing. Where none does, the one whose errors are the answer. */
function byContents(candidates: Entry[], union: Entry, unknownTag: Entry | undefined): Entry {
  const whole = byKeys(candidates);
  if (!Array.isArray(whole)) return whole;
  if (whole.length === 1 && unknownTag === undefined) return whole[0] as Entry;
  // A key that a form sends blank still shows which member's form it is.
  const named = (object: Entry): number =>
    isObject(object) ? shapeOf(object).keys.filter((key) => getOwn(object.value, key) !== undefined).length : 0;
  if (union.step.mode.form === 'text' && whole.every(isObject)) whole.sort((a, b) => named(b) - named(a));
  return (
    whole.find((candidate) => failureOf(candidate, union) === undefined) ??
    unknownTag ??
    whole.find(({ verdict }) => isLimit(verdict?.failure?.outcome)) ??
    nearest(whole.filter(isObject), union)
  );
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
  if (left.length === 1 && objects.length > 1) return left[0] as Entry;
  const isTold = left.length > 0 && left.length < objects.length;
  const rivals = isTold ? left : candidates.filter((candidate) => !isObject(candidate) || left.includes(candidate));
  return byContents(rivals, union, Array.isArray(tagged) ? undefined : tagged);
}

/** The member that a union's value is read as. It is only chosen here: the judge then holds it to its rules. */
export function chooseMember(union: Entry): Entry {
  const { run } = union;
  let chosen: Entry | undefined;
  run.hasChosen = true;
  run.choosing++;
  const { step, verdict, refusal, trail } = recall(union, 'member', () => {
    chosen = choose(union);
    let member = chosen;
    while (member.depth > union.depth) member = member.up as Entry;
    return { step: member.step, verdict: member.verdict, refusal: member.refusal, trail: trailTo(chosen, member) };
  });
  run.choosing--;
  return chosen ?? follow(trail, Object.assign(readAgain(union, step, union.value), { verdict, refusal }));
}
