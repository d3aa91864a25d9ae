import { isStructure } from '../model/field-type.js';
import { aliasesOf } from '../model/naming.js';
import { absentValue, fieldOf, type RuleNode, type Shape, type ShapeField } from '../rule-set/rule-set.js';
import { itemsOf } from '../rules/values.js';
import { getOwn, isKeyed } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { isBlank } from '../wire/scalars.js';
import { converterFor } from './converters.js';
import { keyOf, type Mode } from './mode.js';
import type { Key, Place, Run, Visit } from './run.js';

/** A value of the input, with what its class says of it, if anything. */
interface Found {
  readonly value: unknown;
  readonly node: RuleNode | undefined;
  readonly form: Mode['form'];
}

const fieldsByName = new WeakMap<Shape, Map<string, ShapeField>>();

export function fieldNamed(node: RuleNode | undefined, name: string): ShapeField | undefined {
  if (node?.shape === undefined) return node?.members?.map((member) => fieldNamed(member, name)).find(Boolean);
  let byName = fieldsByName.get(node.shape);
  if (byName === undefined) {
    const fields = node.shape.fields.map((field) => ({ field, name: field.model.name, inputName: field.inputName }));
    byName = new Map([...aliasesOf(fields)].map(([alias, { field }]) => [alias, field]));
    fieldsByName.set(node.shape, byName);
  }
  return byName.get(name);
}

/** The value as its field will hold it, or as it was sent where it does not convert. */
export function typedValue({ value, node, form }: Found, run: Run): unknown {
  if (node === undefined || value === null) return value;
  const field = fieldOf(node)?.model;
  if (value === undefined) return field && !field.partial ? (field.sampleDefault ?? absentValue(node)) : undefined;
  const converted = run.cached(converterFor(node, form), value);
  return converted instanceof Refusal ? value : converted;
}

function containerOf(found: Found, run: Run): unknown {
  return found.node && isStructure(found.node.type.kind) ? typedValue(found, run) : found.value;
}

function childOf(parent: Found, key: Key, run: Run): Found {
  const field = fieldNamed(parent.node, String(key));
  const source = parent.form === 'held' ? undefined : field?.model.source;
  const form = source === undefined ? parent.form : source.from === 'request' ? 'held' : 'text';
  const name = field === undefined ? key : keyOf(field, parent.form);
  const value = source ? run.environment.readSource?.(field as ShapeField) : getOwn(containerOf(parent, run), name);
  const node = field?.node ?? parent.node?.items?.[key as number] ?? parent.node?.item;
  return {
    node,
    form,
    value: form === 'text' && typeof value === 'string' && run.cached(isBlank, value) ? undefined : value,
  };
}

/** A declared field wins over an undeclared key, or a client could send one to hide the field that a rule means. */
function startOf(name: string, { up }: Visit): Place | undefined {
  let sibling: Place | undefined;
  let root: Place | undefined;
  for (let place = up; place !== undefined; place = place.up) {
    root = place;
    if (place.ofItems || name === '$') continue;
    sibling ??= place;
    if (fieldNamed(place.node, name)) return place;
  }
  return sibling && isKeyed(sibling.input) && Object.hasOwn(sibling.input, name) ? sibling : root;
}

function begin(reference: string, visit: Visit): { start: Place | undefined; found: Found; segments: string[] } {
  const segments = reference.split('.');
  const start = startOf(segments[0] as string, visit);
  const form = start?.form ?? 'json';
  return {
    start,
    found: { value: start?.input, node: start?.node, form },
    segments: segments[0] === '$' ? segments.slice(1) : segments,
  };
}

/** Finds the field that a rule names. Each `*` stands for the rule's own item. */
export function findReference(reference: string, visit: Visit, run: Run): Found {
  const { start, found, segments } = begin(reference, visit);
  const ownItems: Key[] = [];
  for (
    let place = visit.up, key = visit.key;
    place !== undefined;
    key = place.key, place = place === start ? undefined : place.up
  ) {
    if (place.ofItems) ownItems.unshift(key as Key);
  }
  return segments.reduce(
    (parent, segment) => childOf(parent, segment === '*' ? (ownItems.shift() ?? segment) : segment, run),
    found,
  );
}

function expand(found: Found, segments: readonly (Key | undefined)[], run: Run): unknown[] {
  let level = [found];
  for (const segment of segments) {
    level = level.flatMap((parent) => {
      if (segment !== undefined) return childOf(parent, segment, run);
      return (itemsOf(containerOf(parent, run)) ?? []).map((value) => ({
        value,
        node: parent.node?.item,
        form: parent.form,
      }));
    });
  }
  return level.flatMap((each) => (each.value === undefined ? [] : [typedValue(each, run)]));
}

function once<T>(place: Place | undefined, visit: Visit, run: Run, work: () => T): T {
  const known = run.memo<unknown, T>(visit.site);
  if (!known.has(place?.input)) known.set(place?.input, work());
  return known.get(place?.input) as T;
}

export function digestReference<T>(reference: string, summarise: (values: unknown[]) => T, visit: Visit, run: Run): T {
  const { start, found, segments } = begin(reference, visit);
  return once(start, visit, run, () =>
    summarise(
      expand(
        found,
        segments.map((segment) => (segment === '*' ? undefined : segment)),
        run,
      ),
    ),
  );
}

export function digestPeers<T>(summarise: (values: unknown[]) => T, visit: Visit, run: Run): T {
  const segments: (Key | undefined)[] = [];
  let lists = visit.site.rule.options.wildcards || 1;
  for (let place = visit.up, key = visit.key; place !== undefined; key = place.key, place = place.up) {
    segments.unshift(place.ofItems ? undefined : key);
    if (!place.ofItems || --lists > 0) continue;
    const { input: value, node, form } = place;
    return once(place, visit, run, () => summarise(expand({ value, node, form }, segments, run)));
  }
  return summarise([]);
}
