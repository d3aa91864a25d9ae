import type { Dictionary } from '../values/objects.js';
import type { Refusal } from '../wire/refusal.js';
import type { ShapeStep } from './plan/shape-step.js';
import type { Step } from './plan/step.js';
import type { Run, Verdict } from './run.js';

export type Key = string | number;

/** One value of the input: what was sent, and what each stage has made of it. Each is worked out once, when asked for. */
export class Entry {
  /** The depth that the value has if it is an object or a list. */
  readonly depth: number;
  /** A scalar in its type, or a container in the form that can be walked. What does not convert stays as it is. */
  value: unknown;
  refusal: Refusal | undefined = undefined;
  /** The fields or items that have been read, by their index. After a shape's fields come the undeclared keys that it keeps. */
  children: Entry[] | undefined = undefined;
  /** The finished values of the fields or items that were accepted as they stood, and so have no entry. */
  values: unknown[] | undefined = undefined;
  /** The same value after its cast, or as a union's member. */
  inner: Entry | undefined = undefined;
  /** Set once a class or an inline object has been opened. */
  shape: ShapeStep | undefined = undefined;
  /** The judge has seen all that is inside it. What the input gains after that must not be built. */
  isClosed = false;
  isExcluded: boolean | undefined = undefined;
  /** What its conditions say. A field that is `off` is kept unchecked, and one that is `gone` is not kept. */
  switched: 'on' | 'off' | 'gone' | undefined = undefined;
  verdict: Verdict | undefined = undefined;
  defaults: Dictionary | undefined = undefined;
  view: unknown = undefined;
  built: unknown = undefined;

  constructor(
    readonly run: Run,
    public step: Step,
    /** The object or list that holds it. */
    readonly up: Entry | undefined,
    readonly key: Key | undefined,
    /** Undefined where nothing was sent, or a blank that counts as nothing. */
    public sent: unknown,
  ) {
    this.depth = up === undefined ? 1 : up.depth + 1;
    this.value = sent;
  }

  /** An entry that only stands for a fault. */
  static refused(holder: Entry, key: Key, refusal: Refusal): Entry {
    const entry = new Entry(holder.run, holder.step.steps.raw(holder.step.mode), holder, key, key);
    entry.refusal = refusal;
    return entry;
  }
}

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
