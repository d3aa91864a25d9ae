import { isKeyed, isPlainObject } from '../values/objects.js';
import { holdsItems } from './plan/step.js';
import type { Entry, Level, Run } from './run.js';

// A union reads its value once for each member, and so does each union inside it. What one reading has found out about
// a value is noted here for the others, so that the work does not grow with the depth.

/** What takes fewer reads than this is done again, which is cheaper than a note. */
export const WORTH_A_NOTE = 32;

interface Note {
  readonly question: unknown;
  readonly level: Level;
  readonly depth: number;
  /** The names that rules looked up outside the value, with the objects that had them. */
  readonly asked: readonly (readonly [name: string, shape: unknown, value: unknown])[] | undefined;
  readonly answer: unknown;
  readonly earlier: Note | undefined;
}

function holderOf(name: string, entry: Entry): Entry {
  let sibling: Entry | undefined;
  let root = entry;
  for (let holder = entry.up; holder !== undefined; holder = holder.up) {
    root = holder;
    if (holdsItems(holder.step) || name === '$') continue;
    sibling ??= holder;
    if (holder.step.shape?.indexes.has(name)) return holder;
  }
  return sibling && isKeyed(sibling.value) && Object.hasOwn(sibling.value, name) ? sibling : root;
}

function noteAsked(run: Run, name: string, holder: Entry): void {
  run.asked ??= new Map();
  if (holder.depth < (run.asked.get(name)?.depth ?? Infinity)) run.asked.set(name, holder);
}

/** A declared field wins over an undeclared key, or a client could send one to hide the field that a rule means. */
export function startOf(name: string, entry: Entry): Entry {
  const holder = holderOf(name, entry);
  if (entry.run.choosing > 0) noteAsked(entry.run, name, holder);
  return holder;
}

function applies({ level, depth, asked }: Note, entry: Entry): boolean {
  if (level !== entry.run.level || depth !== entry.depth) return false;
  return (asked ?? []).every(([name, shape, value]) => {
    const holder = startOf(name, entry);
    return holder.step.shape === shape && holder.value === value;
  });
}

/** The answer to a question about a value as a step reads it. It must not hold on to entries, which are many. */
export function recall<T>(entry: Entry, question: unknown, workOut: (entry: Entry) => T): T {
  const { run, step, value, depth } = entry;
  if (typeof value !== 'object') return workOut(entry);
  const notes = run.memo<unknown, Note>(step.shape ?? step);
  for (let note = notes.get(value); note !== undefined; note = note.earlier) {
    if (note.question !== question || !applies(note, entry)) continue;
    run.reads += WORTH_A_NOTE;
    return note.answer as T;
  }

  const { reads, asked: outer } = run;
  run.asked = undefined;
  const answer = workOut(entry);
  const inner = run.asked as Run['asked'];
  const outside = inner && [...inner].filter(([, holder]) => holder.depth < depth);
  run.asked = outer;
  if (outside) for (const [name, holder] of outside) noteAsked(run, name, holder);
  if (run.reads - reads >= WORTH_A_NOTE) {
    const asked = outside?.map(([name, holder]) => [name, holder.step.shape, holder.value] as const);
    notes.set(value, { question, level: run.level, depth, asked, answer, earlier: notes.get(value) });
  }
  return answer;
}

/** How many reads a value counts for. */
export const weightOf = (sent: unknown): number =>
  1 + (typeof sent === 'string' ? sent.length >> 4 : Array.isArray(sent) ? sent.length : 0);

function isSameData(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (left instanceof Date) return right instanceof Date && left.getTime() === right.getTime();
  if (Array.isArray(left))
    return (
      Array.isArray(right) && left.length === right.length && left.every((item, at) => isSameData(item, right[at]))
    );
  if (!isPlainObject(left) || !isPlainObject(right)) return false;
  const keys = Object.keys(left);
  return isSameData(keys, Object.keys(right)) && keys.every((key) => isSameData(left[key], right[key]));
}

const MOST_FORMS = 8;

/**
 * Notes go by identity, but JSON text, casts and hooks make new objects for each reading. So an object or a list that
 * was made gives way to an equal one that another reading has made in the same place.
 */
export function shareValue(entry: Entry): void {
  const { run, up, key, value, sent, step } = entry;
  if (!run.hasChosen || typeof value !== 'object' || step.contents.is === 'leaf' || entry.refusal) return;
  if (sent === undefined || (typeof sent === 'string' && weightOf(sent) === 1)) return;
  const places = run.memo<unknown, Map<unknown, unknown[]>>(shareValue);
  const forms = places.get(up?.value)?.get(key) ?? [];
  const same = forms.find((form) => isSameData(form, value));
  if (same !== undefined) entry.value = same;
  else if (run.choosing > 0 && forms.length < MOST_FORMS)
    places.set(up?.value, (places.get(up?.value) ?? new Map()).set(key, [...forms, value]));
}
