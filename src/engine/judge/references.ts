import { isDictionary, isList } from '../../model/field-type.js';
import { splitPath } from '../../model/naming.js';
import type { SeenField } from '../../model/rule.js';
import { hasRule, membersOf } from '../../rule-set/rule-set.js';
import { isEmpty, itemsOf, textOf } from '../../rules/values.js';
import { deepEqual } from '../../values/equality.js';
import { getOwn } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { Refusal } from '../../wire/refusal.js';
import { isBlank } from '../../wire/scalars.js';
import { mayCast, view } from '../build/build.js';
import { defaultIn } from '../build/instantiate.js';
import { FROM_TEXT } from '../mode.js';
import { converterFor } from '../plan/converters.js';
import { holdsItems, isDefined, type Step } from '../plan/step.js';
import { innerOf } from '../read/read.js';
import { extrasIn, fieldAt, itemsIn, open } from '../read/read-children.js';
import { isExcluded, switchOf } from '../read/standing.js';
import { startOf } from '../recall.js';
import type { Key } from '../run.js';
import { Entry } from '../run.js';
import { keysInValue } from './judge-inside.js';

/** Whether the handler will get what was sent for it. */
function arrives(entry: Entry): boolean {
  const switched = switchOf(entry);
  return entry.value !== undefined && switched !== 'gone' && (switched === 'off' || !isExcluded(entry));
}

export function heldValue(entry: Entry): unknown {
  if (arrives(entry)) return view(entry);
  const { step, up } = entry;
  if (step.field === undefined || up === undefined) return undefined;
  return step.field.model.hasDefault
    ? defaultIn(up, step.field.model)
    : switchOf(entry) === 'on'
      ? step.fill
      : undefined;
}

/** The entry that has the declared contents of a value, behind its casts and unions. */
function declaredContents(entry: Entry): Entry | undefined {
  const { step, value } = entry;
  if (step.contents.is === 'leaf' || value === null || value === undefined || entry.refusal) return undefined;
  if (step.contents.is === 'cast') return entry.inner || mayCast(entry) ? declaredContents(innerOf(entry)) : undefined;
  return step.kind === 'union' ? declaredContents(innerOf(entry)) : entry;
}

const contentsOf = (entry: Entry): Entry | undefined => (arrives(entry) ? declaredContents(entry) : undefined);

export function isFilled(entry: Entry): boolean {
  if (entry.sent === undefined || !arrives(entry)) return false;
  const holder = contentsOf(entry);
  if (holder === undefined || holdsItems(holder.step)) return !entry.run.cached(isEmpty, view(entry));
  const isSent = open(holder).fields.some(
    ({ field }, index) => !field?.model.computed && fieldAt(holder, index).sent !== undefined,
  );
  return isSent || extrasIn(holder).length > 0;
}

/** The index goes with the holder, which may be only a union's candidate. */
const indexOf = remembering((holder: Entry) => {
  const entries = holdsItems(holder.step) ? itemsIn(holder) : extrasIn(holder);
  return new Map(entries.map((entry) => [String(entry.key), entry]));
});

/** An item, or an undeclared key that is kept. */
const byKey = (holder: Entry, key: Key): Entry | undefined =>
  holdsItems(holder.step) || open(holder).undeclared.isKept ? indexOf(holder).get(String(key)) : undefined;

/** Values below a field that a partial class leaves out. */
const unknown = new WeakSet<Entry>();

/** Keys that the handler does not get, and the values below them. */
const dropped = new WeakSet<Entry>();

const isUnknown = (entry: Entry): boolean =>
  entry.value === undefined && (Boolean(entry.step.field?.model.partial) || unknown.has(entry));

export function childOf(parent: Entry, key: Key, holder = contentsOf(parent)): Entry {
  const { run, step } = parent;
  if (holder?.step.node.item || holder?.step.node.items) {
    const item = byKey(holder, key);
    if (item) return item;
  } else if (holder?.step.node.shape) {
    const index = open(holder).indexes.get(String(key));
    if (index !== undefined) return fieldAt(holder, index);
    const extra = byKey(holder, key);
    if (extra) return extra;
  }
  const value = getOwn(holder ? holder.value : heldValue(parent), key);
  const isBlankText = step.mode.form === 'text' && typeof value === 'string' && run.cached(isBlank, value);
  const child = new Entry(run, step.steps.raw(step.mode), holder ?? parent, key, isBlankText ? undefined : value);
  if (holder === undefined && (parent.sent === undefined || !arrives(parent))) child.sent = undefined;
  if (holder === undefined && isUnknown(parent)) unknown.add(child);
  if (holder?.step.node.shape || dropped.has(parent)) dropped.add(child);
  return child;
}

/** Finds the field that a rule names. Each `*` stands for the rule's own item. */
export function findField(reference: string, entry: Entry): Entry {
  const keys = splitPath(reference);
  const start = startOf(keys[0] as string, entry);
  if (keys.length === 1 && reference !== '$' && reference !== '*') return childOf(start, keys[0] as string, start);
  const ownItems: Key[] = [];
  for (let at = entry; at !== start && at.up !== undefined; at = at.up)
    if (holdsItems(at.up.step)) ownItems.unshift(at.key as Key);
  return keys
    .slice(keys[0] === '$' ? 1 : 0)
    .reduce(
      (parent, key) =>
        childOf(parent, key === '*' ? (ownItems.shift() ?? key) : key, parent === start ? start : undefined),
      start,
    );
}

/** Whether the client sent, in its type, the field that a rule names, or for a path with `*` the list that it leads through. */
export function isSentAt(reference: string, entry: Entry): boolean {
  const named = findField(reference.replace(/\.\*.*/, ''), entry);
  return named.refusal === undefined && new Seen(named).isSent;
}

/** The values at a path, in which undefined stands for every item. */
export function valuesAlong(start: Entry, keys: readonly (Key | undefined)[]): unknown[] {
  let level = [start];
  for (const key of keys) {
    level = level.flatMap((parent) => {
      const holder = parent === start ? start : contentsOf(parent);
      if (key !== undefined) return childOf(parent, key, holder);
      if (holder?.step.node.item || holder?.step.node.items) return itemsIn(holder);
      const container = holder ? holder.value : heldValue(parent);
      const raw = parent.step.steps.raw(parent.step.mode);
      const inside = keysInValue(container);
      return (itemsOf(container) ?? []).map((value, index) => new Entry(parent.run, raw, parent, inside[index], value));
    });
  }
  return level.map(heldValue).filter((value) => value !== undefined);
}

type Listed = ReadonlyMap<unknown, unknown[]>;

const listingsOf = remembering((_step: Step) => new Map<object, Listed>());

/** The values that a rule lists as text, in the step's type, by their text. A union may read one in several ways. */
function listedIn({ step, run: { timeZone } }: Entry, texts: ReadonlySet<string | undefined>): Listed {
  const known = timeZone === undefined ? listingsOf(step).get(texts) : undefined;
  if (known) return known;
  const members = isList(step.kind) || isDictionary(step.kind) ? [] : membersOf(step.node);
  const read = (text: unknown): unknown[] =>
    members
      .map((member) => converterFor(member, FROM_TEXT)(text, timeZone))
      .filter((value) => !(value instanceof Refusal));
  const listed = new Map([...texts].map((text) => [text, read(text)]));
  if (timeZone === undefined) listingsOf(step).set(texts, listed);
  return listed;
}

const LOOSE_BOOLEANS = new Map<unknown, string>([
  [1, 'true'],
  ['1', 'true'],
  [0, 'false'],
  ['0', 'false'],
]);

export class Seen implements SeenField {
  constructor(private readonly entry: Entry) {}

  get value(): unknown {
    return heldValue(this.entry);
  }

  get sent(): unknown {
    // A form sends every input, so a blank that is read as null says no more than one that is left out.
    const { sent, step } = this.entry;
    return sent === null && step.mode.form === 'text' ? undefined : sent;
  }

  get isSent(): boolean {
    return this.sent !== undefined;
  }

  get isFilled(): boolean {
    return isFilled(this.entry);
  }

  get isUnknown(): boolean {
    return isUnknown(this.entry);
  }

  get isDeclared(): boolean {
    return !dropped.has(this.entry);
  }

  get hasFailed(): boolean {
    const { run, up, key } = this.entry;
    return run.failures.some(({ entry }) => entry.up === up && entry.key === key);
  }

  get isDefined(): boolean {
    return isDefined(this.entry.step);
  }

  get isOpaque(): boolean {
    const { step } = this.entry;
    return step.contents.is === 'cast' || step.transform !== undefined || step.node.owner === undefined;
  }

  isAmong(texts: ReadonlySet<string | undefined>): boolean {
    const { entry, value } = this;
    const { node, kind, contents, transform } = entry.step;
    const text = entry.run.cached(textOf, value);
    if (texts.has(text)) return true;
    if (kind === 'unknown') return hasRule(node, 'boolean') && texts.has(LOOSE_BOOLEANS.get(value) ?? text);
    if (kind === 'string') return false;
    const listed = listedIn(entry, texts);
    for (const readings of listed.values())
      if (readings.some((each) => (each instanceof Date ? deepEqual(each, value) : each === value))) return true;
    // A listed value that the field can never hold is meant as it is sent.
    return (contents.is === 'cast' || transform !== undefined) && listed.get(textOf(entry.sent))?.length === 0;
  }
}
