import type { Entry, Failure, Finding, Key } from './run.js';

// The client chooses the keys of a record, and each error below one repeats it.
const MAX_KEY_LENGTH = 256;

function clipped(key: Key): Key {
  return typeof key === 'string' && key.length > MAX_KEY_LENGTH
    ? `${key.slice(0, MAX_KEY_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`
    : key;
}

export function keysOf(entry: Entry): Key[] {
  const keys: Key[] = [];
  for (let at: Entry | undefined = entry; at?.key !== undefined; at = at.up)
    keys.push(at.up ? clipped(at.key) : at.key);
  return keys.reverse();
}

export function pathOf({ up, key }: Entry): string {
  if (up === undefined || key === undefined) return String(key ?? '');
  return up.key === undefined ? String(clipped(key)) : `${pathOf(up)}.${clipped(key)}`;
}

/** A failure as seen from a value that it is in. */
export function findingIn(start: Entry, { site, outcome, entry, below = '' }: Failure): Finding {
  let path = below;
  for (let at = entry; at.depth > start.depth; at = at.up as Entry) path = `.${clipped(at.key as Key)}${path}`;
  return { site, outcome, below: path };
}
