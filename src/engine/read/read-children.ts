import { DefinitionError } from '../../errors/definition-error.js';
import { isFromServer } from '../../model/handed-over.js';
import { keyText } from '../../rule-set/key-text.js';
import type { RuleNode, ShapeField } from '../../rule-set/rule-set.js';
import { describeType } from '../../rule-set/wording.js';
import { type Dictionary, getOwn, ignoreRejection, isKeyed, isThenable } from '../../values/objects.js';
import { fault, Refusal } from '../../wire/refusal.js';
import { sentIndexes } from '../../wire/text-containers.js';
import { prepareInput } from '../hooks.js';
import { isSourced, isStripped } from '../mode.js';
import { keyConverterFor } from '../plan/key-converters.js';
import type { ShapeStep, Step } from '../plan/step.js';
import { shareValue } from '../recall.js';
import { Entry } from '../run.js';
import { read, tidy } from './read.js';

export const unknownKey: Refusal = fault('unknown_key');
const commaInItem = new Refusal('list.comma');

function prepared({ value, run }: Entry, { shape: { target } }: ShapeStep): unknown {
  const input = prepareInput(target, value, run.environment.req);
  if (!isThenable(input)) return isKeyed(input) ? input : {};
  ignoreRejection(input);
  throw new DefinitionError(
    `${target.name}: The \`prepare\` hook of a nested class cannot be async. Move the work to the outermost class.`,
  );
}

function respelled(input: Dictionary, shape: ShapeStep): Dictionary {
  const names = new Map(
    shape.respelled.filter(([former, key]) => Object.hasOwn(input, former) && !Object.hasOwn(input, key)),
  );
  if (names.size === 0) return input;
  return Object.fromEntries(Object.entries(input).map(([key, value]) => [names.get(key) ?? key, value]));
}

/** The shape of a class or an inline object, with the input ready for its fields to be read. */
export function open(entry: Entry): ShapeStep {
  if (entry.shape) return entry.shape;
  const declared = entry.step.shape as ShapeStep;
  const { shape, mode, steps } = declared;
  const isInstance =
    declared.heldClasses.length > 0 && declared.heldClasses.some((target) => entry.value instanceof target);
  entry.shape = isInstance ? steps.ofShape(shape, { ...mode, form: 'held' }) : declared;
  // The outermost class's hook has run, as it may be async.
  const given = entry.value;
  if (entry.shape.prepares && entry.step.node.owner) entry.value = prepared(entry, declared);
  if (entry.shape.respelled.length > 0) entry.value = respelled(entry.value as Dictionary, entry.shape);
  if (entry.value !== given) shareValue(entry);
  return entry.shape;
}

export function sentAt(holder: Entry, shape: ShapeStep, index: number): unknown {
  const isAbsent = holder.isClosed && holder.values?.[index] === undefined && holder.children?.[index] === undefined;
  if (isAbsent && index < shape.properties.length) return undefined;
  const key = shape.keys[index] as string;
  if (!shape.elsewhere[index]) return (holder.value as Dictionary)[key];
  const { mode, undeclared } = shape;
  const field = shape.shape.fields[index] as ShapeField;
  if (field.model.computed) return (holder.run.stages.view(holder) as Dictionary)[field.model.name];
  if (isStripped(field, mode)) return undefined;
  const { handedOver } = holder.run.environment;
  if (handedOver?.has(field)) return handedOver.get(field);
  if (isSourced(field, mode)) return isFromServer(field.model) ? undefined : holder.run.environment.readSource?.(field);
  const sent = key in Object.prototype ? getOwn(holder.value, key) : (holder.value as Dictionary)[key];
  // The app may hand back what an instance has written.
  const mayBeOutput =
    sent === undefined && mode.trusted && mode.form !== 'held' && !undeclared.declared.has(field.outputName);
  return mayBeOutput ? getOwn(holder.value, field.outputName) : sent;
}

export function fieldAt(holder: Entry, index: number): Entry {
  const known = holder.children?.[index];
  if (known) return known;
  const shape = open(holder);
  const declared = shape.fields[index] as Step;
  const isFound = declared.loads && holder.run.environment.handedOver?.has(declared.field as ShapeField);
  const step = isFound ? shape.steps.of(declared.node, { ...declared.mode, form: 'held' }) : declared;
  const entry = read(holder.run, step, holder, step.field?.inputName, sentAt(holder, shape, index));
  // A field that was not sent is cheap to read again, and a list of empty objects must not cost a record for each field.
  if (
    entry.sent === undefined &&
    !step.transform &&
    step.rules.conditions.length === 0 &&
    !(entry.value && (step.node.shape || step.cleaners))
  )
    return entry;
  holder.children ??= new Array(shape.fields.length);
  holder.children[index] = entry;
  return step.cleaners ? tidy(entry) : entry;
}

/** A key in the type of a map's keys. */
export const typedKey = ({ run, step }: Entry, node: RuleNode | undefined, key: unknown): unknown =>
  node ? keyConverterFor(node, step.mode)(key, run.timeZone) : key;

function readEntries(
  holder: Entry,
  { key: keyNode, item }: RuleNode,
  pairs: Iterable<readonly [unknown, unknown]>,
): Entry[] {
  const step = holder.step.steps.of(item as RuleNode, holder.shape?.mode ?? holder.step.mode);
  const seen = new Set<unknown>();
  return Array.from(pairs, ([key, value]) => {
    const typed = typedKey(holder, keyNode, key);
    const identity = typeof typed === 'object' ? ((keyNode && keyText(keyNode, typed)) ?? typed) : typed;
    if (typed instanceof Refusal)
      return Entry.refused(holder, String(key), fault('key', { type: describeType(keyNode as RuleNode) }));
    // "1" and "01" are one key, and the later value would replace the earlier.
    if (keyNode && seen.size === seen.add(identity).size) return Entry.refused(holder, String(key), fault('distinct'));
    return read(holder.run, step, holder, String(key), value);
  });
}

export function readItem(holder: Entry, index: number): Entry {
  const { step, run } = holder;
  const values = holder.value as unknown[];
  const sent = values[index];
  const isText = step.mode.form === 'text';
  const key = (isText ? sentIndexes.get(values)?.[index] : undefined) ?? index;
  const item = read(run, step.itemAt(index) ?? step.steps.raw(step.mode), holder, key, sent);
  if (isText && item.refusal && item.step.contents.is === 'leaf' && typeof sent === 'string' && sent.includes(','))
    item.refusal = commaInItem;
  return item;
}

/** The item of a list at a place. */
export function itemAt(holder: Entry, index: number): Entry {
  const known = holder.children?.[index];
  if (known) return known;
  const item = readItem(holder, index);
  holder.children ??= new Array((holder.value as unknown[]).length);
  holder.children[index] = item;
  return tidy(item);
}

const pairsOf = (dictionary: unknown): [unknown, unknown][] =>
  dictionary instanceof Map ? [...dictionary] : Object.entries(dictionary as object);

/** The items of a list, or the values of a record or a map. */
export function itemsIn(holder: Entry): readonly Entry[] {
  const { step, value } = holder;
  if (step.contents.is === 'list') return Array.from(value as unknown[], (_, index) => itemAt(holder, index));
  if (holder.children) return holder.children;
  holder.children = readEntries(holder, step.node, pairsOf(value));
  return holder.children.map(tidy);
}

const NONE: readonly Entry[] = [];

/** The undeclared keys that a shape keeps, or that its index signature declares. */
export function extrasIn(holder: Entry): readonly Entry[] {
  const { undeclared, shape, fields, mode, steps } = open(holder);
  if (!undeclared.isKept) return NONE;
  if (holder.children && holder.children.length > fields.length) return holder.children.slice(fields.length);
  if (holder.isClosed) return NONE;
  const sent = Object.entries(holder.value as object).filter(
    ([key, value]) => value !== undefined && !undeclared.declared.has(key),
  );
  const free = sent.filter(([key]) => !undeclared.isTaken(key));
  // On an instance, a name that is taken is the instance's own state.
  const taken = shape.rest && mode.form !== 'held' ? sent.filter(([key]) => undeclared.isTaken(key)) : [];
  const extras = shape.rest
    ? [...readEntries(holder, shape.rest, free), ...taken.map(([key]) => Entry.refused(holder, key, unknownKey))]
    : free.map(([key, value]) => read(holder.run, steps.raw(mode), holder, key, value));
  if (extras.length > 0) holder.children = (holder.children ?? new Array(fields.length)).concat(extras);
  return extras;
}
