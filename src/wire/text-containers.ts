import { isPlainObject } from './objects.js';
import { Refusal, wrongType } from './refusal.js';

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

/** One value, repeated keys, indexed keys and JSON text all make a list. */
export function textToList(value: unknown, ofStrings: boolean): unknown[] | Refusal {
  if (value === null) return wrongType;
  if (Array.isArray(value)) return value;
  if (typeof value === 'string' && value.trimStart().startsWith('[')) {
    const parsed = parseJson(value);
    const isList = Array.isArray(parsed) && (!ofStrings || parsed.every((item) => typeof item === 'string'));
    return isList ? parsed : [value];
  }
  if (isPlainObject(value)) {
    const keys = Object.keys(value);
    if (keys.length > 0 && keys.every((key) => INDEX.test(key))) {
      return keys.sort((a, b) => Number(a) - Number(b)).map((key) => value[key]);
    }
  }
  return [value];
}
