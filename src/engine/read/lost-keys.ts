import { isList } from '../../model/field-type.js';
import { takesAnyKey } from '../../rule-set/rule-set.js';
import { getOwn } from '../../values/objects.js';
import { fault } from '../../wire/refusal.js';
import { isBlankText } from '../../wire/scalars.js';
import { childOf, declaredContents } from '../judge/references.js';
import { Entry } from '../run.js';
import { itemAt, readItem, unknownKey } from './read-children.js';

export function isSentIn({ value, step }: Entry, key: string): boolean {
  const sent = getOwn(value, key);
  return sent !== undefined && !(step.mode.form === 'text' && isBlankText(sent));
}

function declares(holder: Entry, key: string): boolean {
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

/** Text makes a list of one object, which is then what an object is compared with. */
function comparable(...readings: (Entry | undefined)[]): (Entry | undefined)[] {
  if (readings.every((each) => each?.step.contents.is === 'list')) return readings;
  return readings.map((each) =>
    each?.step.contents.is === 'list' && (each.value as unknown[]).length === 1
      ? declaredContents(itemAt(each, 0))
      : each,
  );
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

/** Of two readings of one value: the fault of the first sent key, at any depth, that `entry` drops and `rival` declares. */
export function firstLostKey(entry: Entry, rival: Entry): Entry | undefined {
  if (
    entry.step.contents.is === 'leaf' ||
    rival.step.contents.is === 'leaf' ||
    entry.step.node.type === rival.step.node.type
  )
    return undefined;
  const [own, other] = comparable(declaredContents(entry), declaredContents(rival));
  if (own === undefined || other === undefined || isList(own.step.kind) !== isList(other.step.kind)) return undefined;
  if (own.step.shape !== undefined && own.step.shape === other.step.shape) return undefined;

  if (own.step.contents.is === 'list') return firstLostInItems(own, other);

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
