import { isList } from '../../model/field-type.js';
import { takesAnyKey } from '../../rule-set/rule-set.js';
import { getOwn } from '../../values/objects.js';
import { fault } from '../../wire/refusal.js';
import { isBlankText } from '../../wire/scalars.js';
import { mayCast } from '../build/build.js';
import { childOf } from '../judge/references.js';
import { isLimit } from '../limits.js';
import { ANY_LIST, ANY_RECORD, declaresAll, mayLoseKeys } from '../plan/rival-keys.js';
import { isDefined } from '../plan/step.js';
import { recall } from '../recall.js';
import { Entry } from '../run.js';
import { innerOf, readAgain, wireOf } from './read.js';
import { itemAt, readItem, unknownKey } from './read-children.js';
import { follow, trailTo } from './trail.js';

export function isSentIn({ value, step }: Entry, key: string): boolean {
  const sent = getOwn(value, key);
  return sent !== undefined && !(step.mode.form === 'text' && isBlankText(sent));
}

export function declares(holder: Entry, key: string): boolean {
  const undeclared = holder.step.shape?.undeclared;
  return takesAnyKey(holder.step.node) || Boolean(undeclared?.declared.has(key) || undeclared?.awaited.has(key));
}

/** The keys that were sent, of those that a value declares. */
export function keptKeys(holder: Entry): string[] {
  const keys = takesAnyKey(holder.step.node)
    ? Object.keys(holder.value as object)
    : [...(holder.step.shape?.undeclared.declared ?? [])];
  return keys.filter((key) => isSentIn(holder, key));
}

/** The reading that decides which keys are kept. A defined type has its wire's, and one that is too large still has its own. */
export function contentsOf(entry: Entry | undefined): Entry | undefined {
  if (entry === undefined || entry.value === undefined || entry.value === null) return undefined;
  const { step, refusal, value } = entry;
  if (step.contents.is === 'leaf') {
    if (refusal || typeof value !== 'object' || !declaresAll(step)) return undefined;
    return contentsOf(readAgain(entry, step.steps.of(Array.isArray(value) ? ANY_LIST : ANY_RECORD, step.mode), value));
  }
  if (step.contents.is !== 'cast' && step.kind !== 'union') return !refusal || isLimit(refusal) ? entry : undefined;
  if (refusal) return undefined;
  if (isDefined(step)) return contentsOf(wireOf(entry));
  return step.contents.is !== 'cast' || entry.inner || mayCast(entry) ? contentsOf(innerOf(entry)) : undefined;
}

const isListed = (entry: Entry | undefined): entry is Entry => entry?.step.contents.is === 'list';

/** Text makes a list of one object, which is then what an object is compared with. */
function loneItem(entry: Entry | undefined): Entry | undefined {
  const isLone = isListed(entry) && !entry.refusal && (entry.value as unknown[]).length === 1;
  return isLone ? loneItem(contentsOf(itemAt(entry, 0))) : entry;
}

/** The items are read aside and not kept, as all but one of the lists will be thrown away. */
function firstLostInItems(own: Entry, other: Entry): Entry | undefined {
  const { length } = own.value as unknown[];
  for (let index = 0; index < Math.min(length, (other.value as unknown[]).length); index++) {
    const lost = firstLostKey(readItem(own, index), readItem(other, index));
    if (lost) return lost;
  }
  return undefined;
}

function firstLostInKeys(own: Entry, other: Entry): Entry | undefined {
  const keys = keptKeys(other);
  const stray = keys.find((key) => !declares(own, key));
  if (stray !== undefined) {
    const values = keptKeys(own).filter((key) => !declares(other, key));
    return Entry.refused(own, stray, values.length > 0 ? fault('prohibits', { values }) : unknownKey);
  }
  for (const key of keys) {
    const lost = firstLostKey(childOf(own, key, own), childOf(other, key, other));
    if (lost) return lost;
  }
  return undefined;
}

const areAlike = ({ step: own }: Entry, { step: other }: Entry): boolean =>
  own.node.type === other.node.type || (own.shape !== undefined && own.shape === other.shape);

/** Of two readings of one value: the fault of the first sent key, at any depth, that `entry` drops and `rival` declares. */
export function firstLostKey(entry: Entry, rival: Entry): Entry | undefined {
  if (entry.step.contents.is === 'leaf' || entry === rival || !mayLoseKeys(entry.step, rival.step)) return undefined;
  const readings = [contentsOf(entry), contentsOf(rival)];
  const [own, other] = readings.every(isListed) ? readings : readings.map(loneItem);
  if (own === undefined || other === undefined || own.refusal || areAlike(own, other)) return undefined;
  if (isList(own.step.kind) !== isList(other.step.kind)) return undefined;
  const trail = recall(own, other.step.shape ?? other.step, () => {
    const lost = isListed(own) ? firstLostInItems(own, other) : firstLostInKeys(own, other);
    return lost && trailTo(lost, own);
  });
  return trail && follow(trail, own);
}
