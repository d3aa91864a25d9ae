import { childOf } from '../judge/references.js';
import { mayLoseKeys } from '../plan/rival-keys.js';
import { Entry } from '../run.js';
import { contentsOf, declares, keptKeys } from './lost-keys.js';
import { itemAt, unknownKey } from './read-children.js';

// Under `exact`, a value that fits several members of a union keeps the keys of them all. One member is chosen, and the
// others are its fellows. They are handed down one level at a time, as the judge gets there.

function lend(own: Entry, fellow: Entry): void {
  if (own.step.contents.is !== 'leaf' && mayLoseKeys(own.step, fellow.step))
    own.fellows = [...(own.fellows ?? []), fellow];
}

/** Each reading once, with the members that fit beside it. */
function readingsOf(fellows: readonly Entry[], { step }: Entry): Entry[] {
  const queue = [...fellows];
  const byType = new Map<unknown, Entry>();
  for (const fellow of queue) {
    const reading = contentsOf(fellow);
    const type = reading && (reading.step.shape ?? reading.step);
    if (reading === undefined || byType.has(type)) continue;
    byType.set(type, reading);
    queue.push(...(reading.fellows ?? []));
  }
  const isList = step.contents.is === 'list';
  return [...byType.values()].filter((each) => (each.step.contents.is === 'list') === isList);
}

function borrowKey(entry: Entry, key: string, child: Entry): void {
  entry.borrowed ??= new Map();
  const earlier = entry.borrowed.get(key);
  const isTaken = entry.step.shape?.undeclared.isTaken(child.step.field?.model.name ?? key);
  if (earlier) lend(earlier, child);
  else entry.borrowed.set(key, isTaken ? Entry.refused(entry, key, unknownKey) : child);
}

/** Takes over the keys that only an entry's fellows declare, and gives its children their own fellows. */
export function borrowFromFellows(entry: Entry): void {
  const { fellows = [] } = entry;
  const own = contentsOf(entry);
  entry.fellows = undefined;
  if (own !== entry) {
    for (const fellow of fellows) if (own) lend(own, fellow);
    return;
  }
  // A trial may have finished values that lack those keys.
  entry.values = entry.built = undefined;
  entry.isClosed = false;
  for (const fellow of readingsOf(fellows, entry)) {
    if (entry.step.contents.is === 'list') {
      const length = Math.min((entry.value as unknown[]).length, (fellow.value as unknown[]).length);
      for (let index = 0; index < length; index++) lend(itemAt(entry, index), itemAt(fellow, index));
    } else
      for (const key of keptKeys(fellow)) {
        const child = childOf(fellow, key, fellow);
        if (declares(entry, key)) lend(childOf(entry, key, entry), child);
        else if (!entry.step.shape?.undeclared.isKept) borrowKey(entry, key, child);
      }
  }
}
