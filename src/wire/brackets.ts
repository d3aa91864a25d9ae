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

/** The keys that lead to a value, and the value. */
export type Path = readonly [keys: readonly string[], value: unknown];

const isContainer = (value: unknown): value is Dictionary => isPlainObject(value) || Array.isArray(value);

/** Nests values of which some are nested already. Objects that meet are merged, and other values make a list. */
export function nestPaths(paths: readonly Path[]): Dictionary {
  const root: Dictionary = Object.create(null);
  const own = new Set<unknown>();
  const owned = <T>(made: T): T => own.add(made) && made;
  const gather = (parent: Dictionary, key: string, value: unknown): void => {
    const held = parent[key];
    const list = Array.isArray(held) && own.has(held) ? held : owned([held].flat());
    for (const item of [value].flat()) list.push(item);
    parent[key] = list;
  };
  const branchAt = (parent: Dictionary, key: string): Dictionary => {
    const held = parent[key];
    if (isPlainObject(held) && own.has(held)) return held;
    const branch: Dictionary = owned(Object.create(null));
    if (held === undefined || (isContainer(held) && !own.has(held))) parent[key] = Object.assign(branch, held);
    else gather(parent, key, branch);
    return branch;
  };

  const waiting = paths.map((path): [Dictionary, Path] => [root, path]);
  for (const [start, [keys, value]] of waiting) {
    const parent = keys.slice(0, -1).reduce(branchAt, start);
    const key = keys.at(-1) as string;
    const held = parent[key];
    if (held === undefined) parent[key] = value;
    else if (isContainer(held) && isContainer(value) && (isPlainObject(held) || isPlainObject(value))) {
      const branch = branchAt(parent, key);
      for (const [name, item] of Object.entries(value)) waiting.push([branch, [[name], item]]);
    } else gather(parent, key, value);
  }
  return root;
}
