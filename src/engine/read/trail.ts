import { Entry } from '../run.js';

/** The way down to a fault. It can be followed from any reading of the same value. */
export type Trail = readonly Pick<Entry, 'step' | 'key' | 'value' | 'refusal'>[];

/** From below `start` to `end`. */
export function trailTo(end: Entry, start: Entry): Trail {
  const trail: Trail[number][] = [];
  for (let at = end; at.depth > start.depth; at = at.up as Entry)
    trail.push({ step: at.step, key: at.key, value: at.value, refusal: at.refusal });
  return trail.reverse();
}

export function follow(trail: Trail, start: Entry): Entry {
  return trail.reduce<Entry>((up, { step, key, value, refusal }) => {
    const entry = new Entry(up.run, step, up, key, value);
    entry.refusal = refusal;
    return entry;
  }, start);
}
