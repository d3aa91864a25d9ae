import { type Dictionary, isPlainObject } from '../values/objects.js';
import { Refusal, wrongType } from './refusal.js';
import { isBlankText } from './scalars.js';

const malformedJson = new Refusal('object.json');
const keysLost = new Refusal('object.indexed');
const INDEX = /^\d{1,15}$/;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return malformedJson;
  }
}

/** A form has no syntax for objects beside brackets, so clients also send them as JSON text. */
export function textToObject(value: unknown): object | Refusal {
  const parsed = typeof value === 'string' && value.trimStart().startsWith('{') ? parseJson(value) : value;
  return parsed instanceof Refusal || isPlainObject(parsed) ? parsed : wrongType;
}

export function textToRecord(value: unknown): object | Refusal {
  // qs reads `a[7]=x` as the list ['x'], and the key is gone.
  return Array.isArray(value) ? keysLost : textToObject(value);
}

/** The indexes that a list's items were sent under, where they are not simply their places. Errors use them. */
export const sentIndexes: WeakMap<readonly unknown[], readonly number[]> = new WeakMap();

export function isIndexed(value: Dictionary): boolean {
  const keys = Object.keys(value);
  return keys.length > 0 && keys.every((key) => INDEX.test(key));
}

function listAt(indexes: readonly number[], items: unknown[]): unknown[] {
  if (indexes.some((sent, place) => sent !== place)) sentIndexes.set(items, indexes);
  return items;
}

/** One value, repeated keys, indexed keys and JSON text all make a list. */
export function textToList(value: unknown, ofStrings: boolean, separator?: string): unknown[] | Refusal {
  if (value === null || value === undefined) return wrongType;
  if (typeof value === 'string' && value.trimStart().startsWith('[')) {
    const parsed = parseJson(value);
    if (Array.isArray(parsed) && (!ofStrings || parsed.every((item) => typeof item === 'string'))) return parsed;
  }
  if (isPlainObject(value) && isIndexed(value)) {
    const keys = Object.keys(value).sort((a, b) => Number(a) - Number(b));
    const items = keys.map((key) => value[key]);
    return separator === undefined ? listAt(keys.map(Number), items) : textToList(items, ofStrings, separator);
  }
  const list = Array.isArray(value) ? value : [value];
  if (separator === undefined) return list;
  return list.flatMap((item) => (typeof item === 'string' ? item.split(separator).map((part) => part.trim()) : [item]));
}

export function withoutBlankItems(list: unknown[]): unknown[] {
  if (!list.some(isBlankText)) return list;
  const indexes = sentIndexes.get(list) ?? [...list.keys()];
  return listAt(
    indexes.filter((_, place) => !isBlankText(list[place])),
    list.filter((item) => !isBlankText(item)),
  );
}

export function withoutBlankValues(record: Dictionary): Dictionary {
  const entries = Object.entries(record);
  return entries.some(([, item]) => isBlankText(item))
    ? Object.fromEntries(entries.filter(([, item]) => !isBlankText(item)))
    : record;
}
