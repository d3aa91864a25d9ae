import type { RuleNode, ShapeField } from '../../rule-set/rule-set.js';
import { placeOf, queryPlaceOf, type TextPlace } from '../../rule-set/text-places.js';
import { type Dictionary, getOwn, isPlainObject } from '../../values/objects.js';
import { expandBrackets, nestPaths, type Path } from '../../wire/brackets.js';

// An object that the app passes in may contain itself. Input this deep is refused by the limits.
const MAX_DEPTH = 1000;
const [DOT, BRACKET] = [46, 91];
const INDEX_FIRST = /^\d+(?=\.|$)/;
const PART = /\[([^[\]]*)\]|(?:^|\.)([^[\]]+)/y;

/** Whether `text` reads as the start of a path inside the place. */
function leadsInto(place: TextPlace, text: string): boolean {
  if (place.isUnknown) return false;
  if (place.takesAnyKey || (place.isList && INDEX_FIRST.test(text))) return true;
  return place.fields.has(text) || place.headOf(text) !== undefined;
}

/** A record's key can have dots of its own, so it ends only where a path into its value begins. */
function recordKeyIn(text: string, value: TextPlace): string {
  if (!value.isStructure) return text;
  for (let dot = text.indexOf('.'); dot >= 0; dot = text.indexOf('.', dot + 1))
    if (leadsInto(value, text.slice(dot + 1))) return text.slice(0, dot);
  return text;
}

/** The key that dotted text begins with. */
function firstKey(place: TextPlace, text: string): string {
  if (place.fields.has(text)) return text;
  const named = place.headOf(text) ?? (place.isList ? INDEX_FIRST.exec(text)?.[0] : undefined);
  if (named !== undefined) return named;
  return place.isUnknown ? (text.split('.', 1)[0] as string) : recordKeyIn(text, place.anyKey);
}

/** The keys that `items[0].size.width` stands for. Undefined where it is one key, or leads to no declared field. */
function pathOf(key: string, start: TextPlace): string[] | undefined {
  if (!key.includes('.') || start.fields.has(key) || start.takesAnyKey) return undefined;
  const path: string[] = [];
  let place = start;
  const enter = (name: string): void => {
    path.push(name);
    place = place.at(name);
  };
  for (let from = 0; from < key.length; ) {
    PART.lastIndex = from;
    const [whole, inBrackets, dotted] = PART.exec(key) ?? [];
    if (whole === undefined) return undefined;
    from += whole.length;
    if (inBrackets) enter(inBrackets);
    for (let text = dotted; text; text = text.slice((path.at(-1) as string).length + 1)) enter(firstKey(place, text));
  }
  return path.length > 1 && start.at(path[0] as string).isStructure ? path : undefined;
}

/** Form parsers fold JSON text into the keys that were sent beside it: as the index 0, or as a key that is `true`. */
function hasFoldedText(value: Dictionary, place: TextPlace, key: string): boolean {
  if (key !== '0') return key.startsWith('{') && !place.fields.has(key) && value[key] === true;
  const item = place.takesAnyKey || place.isList || place.fields.has(key) ? undefined : value[key];
  return typeof item === 'string' && item.trimStart().startsWith('{');
}

function inList(list: unknown[], place: TextPlace, depth: number): unknown[] {
  let copy = list;
  list.forEach((item, index) => {
    const read = typeof item === 'object' ? nest(item, place.at(String(index)), depth + 1) : item;
    if (read === item) return;
    if (copy === list) copy = list.slice();
    copy[index] = read;
  });
  return copy;
}

function nest(value: unknown, place: TextPlace, depth: number): unknown {
  if (!place.isStructure || place.isUnknown || depth > MAX_DEPTH) return value;
  if (Array.isArray(value)) return inList(value, place, depth);
  if (!isPlainObject(value)) return value;

  let changed: Map<string, Path> | undefined;
  const keys = Object.keys(value);
  for (const key of keys) {
    // Two values, which no object accepts.
    if (depth > 0 && hasFoldedText(value, place, key)) return [value, value[key]];
    const path = pathOf(key, place);
    const inner = path ? path.reduce((outer, name) => outer.at(name), place) : place.at(key);
    if (path === undefined && !inner.isStructure) continue;
    const sent = value[key];
    const read = nest(sent, inner, depth + 1);
    if (path === undefined && Object.is(read, sent)) continue;
    changed ??= new Map();
    changed.set(key, [path ?? [key], key.endsWith('[]') ? [read].flat() : read]);
  }
  return changed ? nestPaths(keys.map((key) => changed.get(key) ?? [[key], value[key]])) : value;
}

const isObject = (value: unknown): boolean => typeof value === 'object';

/** Most queries have nothing to nest, and asking their type would take longer than checking them. */
function isFlat(input: Dictionary): boolean {
  for (const key in input) {
    for (let index = 0; index < key.length; index++) {
      const code = key.charCodeAt(index);
      if (code === DOT || code === BRACKET) return false;
    }
    const value = input[key];
    if (isObject(value) && (!Array.isArray(value) || value.some(isObject))) return false;
  }
  return true;
}

/** Reads `address[city]` and `address.city` alike. A dot can be part of a name, so only the type tells what it means. */
export const nestText = (input: Dictionary, root: RuleNode): unknown =>
  isFlat(input) ? input : nest(expandBrackets(input), placeOf([root]), 0);

/** The value of a `@FromQuery` field. */
export const nestedInQuery = (query: unknown, { shape, inputName }: ShapeField): unknown =>
  getOwn(nest(query, queryPlaceOf(shape), 0), inputName);
