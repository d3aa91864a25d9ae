import { type Dictionary, isPlainObject } from '../values/objects.js';

const SEGMENT = /\[([^[\]]*)\]/y;

/** `a[b][]` gives `a`, `b`. A key with unbalanced brackets is one segment. */
function segmentsOf(key: string): string[] {
  const open = key.indexOf('[');
  if (open < 1) return [key];
  const segments = [key.slice(0, open)];
  SEGMENT.lastIndex = open;
  while (SEGMENT.lastIndex < key.length) {
    const match = SEGMENT.exec(key);
    if (match === null) return [key];
    if (match[1]) segments.push(match[1]);
  }
  return segments;
}

/**
 * Nests `range[min]=1` and gathers repeated keys into lists. Indexes stay keys: only the field's type knows whether
 * `a[7]` is an item or an entry. A key that is sent as both a value and an object holds both, which no type accepts.
 */
export function nestBrackets(entries: Iterable<readonly [string, unknown]>): Dictionary {
  const branches = new Set<unknown>();
  const branch = (): Dictionary => {
    const made: Dictionary = Object.create(null);
    branches.add(made);
    return made;
  };
  const append = (parent: Dictionary, key: string, value: unknown, asList: boolean): void => {
    const held = parent[key];
    if (held === undefined && !asList && !Array.isArray(value)) {
      parent[key] = value;
      return;
    }
    const list: unknown[] = Array.isArray(held) ? held : held === undefined ? [] : [held];
    // forEach skips the holes that a form parser leaves between indexes.
    if (Array.isArray(value)) value.forEach((item) => void list.push(item));
    else list.push(value);
    parent[key] = list;
  };

  const root = branch();
  for (const [key, value] of entries) {
    const segments = segmentsOf(key);
    const last = segments.pop() as string;
    let parent = root;
    for (const segment of segments) {
      let child = parent[segment];
      if (!branches.has(child)) {
        child = isPlainObject(child) ? Object.assign(branch(), child) : branch();
        if (isPlainObject(parent[segment])) parent[segment] = child;
        else append(parent, segment, child, false);
      }
      parent = child as Dictionary;
    }
    append(parent, last, value, key.endsWith('[]'));
  }
  return root;
}

export function expandBrackets(input: Dictionary): Dictionary {
  for (const key in input) if (key.includes('[')) return nestBrackets(Object.entries(input));
  return input;
}
