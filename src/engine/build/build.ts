import { isHandedOver } from '../../model/handed-over.js';
import type { WalkContext } from '../../model/rule.js';
import { type Dictionary, setOwn } from '../../values/objects.js';
import { isDefined, type Step } from '../plan/step.js';
import { innerOf, wireOf } from '../read/read.js';
import { extrasIn, fieldAt, itemAt, itemsIn, open, sentAt, typedKey } from '../read/read-children.js';
import { isExcluded, switchOf } from '../read/standing.js';
import { recall } from '../recall.js';
import type { Entry } from '../run.js';
import { spare } from './freeze.js';
import { draftInstance, instantiate } from './instantiate.js';

type Make = (entry: Entry) => unknown;

/** What a field holds, or undefined for its default or no key. A view is what conditions are asked of, so it asks none. */
function fieldValue(entry: Entry, make: Make): unknown {
  const { step } = entry;
  const isSwitchable = step.rules.conditions.length > 0;
  const switched = isSwitchable && make !== view ? switchOf(entry) : 'on';
  if (switched === 'gone') return undefined;
  if (
    entry.value === undefined ||
    (isSwitchable && entry.sent === undefined && step.absence.is === 'implied' && make === view)
  )
    return isSwitchable && make === view ? undefined : step.fill;
  return switched === 'on' && isExcluded(entry) ? step.fill : make(entry);
}

function addExtras(entry: Entry, made: object, make: Make): void {
  for (const extra of extrasIn(entry))
    if (extra.value !== undefined && !isExcluded(extra)) setOwn(made, extra.key as string, make(extra));
}

function addBorrowed(borrowed: ReadonlyMap<string, Entry>, made: Dictionary, make: Make): void {
  for (const [key, child] of borrowed) {
    const { step, run } = child;
    const value = fieldValue(child, make);
    if (value === undefined) continue;
    setOwn(made, step.field?.model.name ?? key, value);
    if (make === build && step.loads && step.field && value !== null) run.noteKey(made, step.field.model);
  }
}

function noteHandedOver(entry: Entry, made: Dictionary, values: readonly unknown[]): void {
  for (const [index, { model }] of open(entry).shape.fields.entries()) {
    const value = values[index];
    if (!isHandedOver(model) || value === undefined || value === null) continue;
    if (fieldAt(entry, index).step.loads) entry.run.noteKey(made, model);
    else spare(value);
  }
}

function assembleShape(entry: Entry, make: Make): object {
  const shape = open(entry);
  const { properties, fields } = shape;
  const values: unknown[] =
    (make === build ? entry.values : make === sketch ? entry.values?.slice() : undefined) ??
    new Array(properties.length);
  for (let index = 0; index < properties.length; index++) {
    if (values[index] !== undefined) continue;
    const { absence, fill } = fields[index] as Step;
    values[index] =
      absence.is === 'skipped' && !entry.children?.[index] && sentAt(entry, shape, index) === undefined
        ? fill
        : fieldValue(fieldAt(entry, index), make);
  }
  const defaults = make === build ? entry.defaults : undefined;
  const made = make === view ? draftInstance(shape, values) : instantiate(shape, values, entry.value, defaults);
  if (shape.undeclared.isKept) addExtras(entry, made, make);
  if (entry.borrowed) addBorrowed(entry.borrowed, made as Dictionary, make);
  if (make === build && shape.handsOver) noteHandedOver(entry, made as Dictionary, values);
  if (make === build && shape.isImmutable) {
    entry.run.immutable ??= [];
    entry.run.immutable.push(made);
  }
  return made;
}

function assembleDictionary(entry: Entry, make: Make): object {
  const { node, kind } = entry.step;
  const made = kind === 'map' ? new Map() : {};
  const heldKeys = entry.value instanceof Map ? [...entry.value.keys()] : undefined;
  for (const [index, item] of itemsIn(entry).entries()) {
    if (item.value === undefined || isExcluded(item)) continue;
    const key =
      node.key && item.refusal === undefined ? typedKey(entry, node.key, heldKeys?.[index] ?? item.key) : item.key;
    if (made instanceof Map) made.set(key, make(item));
    else setOwn(made, key instanceof Date ? key.toISOString() : String(key), make(item));
  }
  return made;
}

function assembleList(entry: Entry, make: Make): unknown {
  const { node, kind, mode } = entry.step;
  const accepted = make === view ? undefined : entry.values;
  const { length } = entry.isClosed ? (entry.values ?? entry.children ?? []) : (entry.value as unknown[]);
  // A list that grows by `push` takes room for 17 items at once.
  const made: unknown[] = new Array(length);
  let size = 0;
  for (let index = 0; index < length; index++) {
    if (accepted?.[index] !== undefined) {
      made[size++] = accepted[index];
      continue;
    }
    const item = itemAt(entry, index);
    // What is dropped leaves no hole, but a tuple's fixed items keep their places.
    const isBlank =
      item.value === undefined && (mode.form === 'text' || node.items) && size >= (node.items?.length ?? 0);
    if (!isBlank && !isExcluded(item)) made[size++] = make(item);
  }
  if (size < length) made.length = size;
  return kind === 'set' ? new Set(made) : made;
}

function assemble(entry: Entry, make: Make): unknown {
  const { step } = entry;
  if (step.contents.is === 'object') return assembleShape(entry, make);
  if (step.contents.is === 'list') return assembleList(entry, make);
  if (step.contents.is === 'dictionary') return assembleDictionary(entry, make);
  const inner = innerOf(entry);
  return inner.refusal ? entry.value : make(inner);
}

/** A definition whose wire type takes null makes an object of that too. */
const staysNull = (step: Step): boolean => step.isNullable || !isDefined(step);

const isPlain = ({ step, value, refusal }: Entry): boolean =>
  step.contents.is === 'leaf' || value === undefined || (value === null && staysNull(step)) || refusal !== undefined;

/** What the handler gets of a value that has passed. */
export function build(entry: Entry): unknown {
  if (isPlain(entry)) return entry.value;
  entry.built ??= assemble(entry, build);
  return entry.built;
}

const assembleSketch = (entry: Entry): unknown => assemble(entry, sketch);

/** The same for the rules that choose a union's member. The readings share it, so it is never handed over. */
export function sketch(entry: Entry): unknown {
  return isPlain(entry) ? entry.value : (entry.built ?? recall(entry, 'sketch', assembleSketch));
}

/** A cast is spared what its field is sure to be refused for. */
export function mayCast(entry: Entry): boolean {
  const wire = wireOf(entry);
  if (wire && entry.run.stages.trial(wire, 'types')) return false;
  const sent = wire ? build(wire) : entry.value;
  return entry.step.rules.checks.every(
    (site) => !site.isPure || site.check(sent, undefined as unknown as WalkContext) === true,
  );
}

/** What the handler will get of a value that may not have been judged yet. No constructor is given any of it. */
export function view(entry: Entry): unknown {
  if (isPlain(entry)) return entry.value;
  if (entry.step.contents.is === 'cast' && entry.inner === undefined && !mayCast(entry)) return entry.value;
  if (entry.step.contents.is === 'cast' || entry.step.kind === 'union') return assemble(entry, view);
  if (entry.view === undefined) {
    // A rule that is asked on the way, and leads back here, finds what was sent.
    entry.view = entry.value;
    entry.view = assemble(entry, view);
  }
  return entry.view;
}
