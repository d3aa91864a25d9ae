import { type Dictionary, isPlainObject } from '../../values/objects.js';
import { nestBrackets } from '../../wire/brackets.js';
import { isBlankText } from '../../wire/scalars.js';

/**
 * Browsers send the names of files and fields as UTF-8, and multer reads them as Latin-1 unless it is told otherwise.
 * A name that it has read right has a wider character, or bytes that are not valid UTF-8.
 */
export function nameAsSent(name: string): string {
  if (!/[\x80-\xff]/.test(name) || /[\u0100-\uffff]/.test(name)) return name;
  try {
    return decodeURIComponent(name.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return name;
  }
}

const isContainer = (value: unknown): value is Dictionary => isPlainObject(value) || Array.isArray(value);

/**
 * multer keeps `r=text` under the key '' when `r[max]=2` is sent too, and an object would drop it as an unknown key.
 * As in a query, the two are then two values. A blank says nothing.
 */
function withTextApart(object: Dictionary): unknown {
  const text = object[''];
  delete object[''];
  return text === undefined || isBlankText(text) ? object : [text, object].flat();
}

/**
 * A copy of multer's text fields, under their names as sent. multer reads `a[4000000000]=x` as a list of that length,
 * and going through it would take minutes, so a list with holes becomes an object with the indexes as its keys.
 * It uses no recursion, as the client also chooses the depth.
 */
export function readTextParts(body: unknown): unknown {
  const root: Dictionary = { body };
  const waiting = [root];
  for (const holder of waiting) {
    for (const [key, value] of Object.entries(holder)) {
      if (!isContainer(value)) continue;
      const entries = Object.entries(value);
      const copy = Array.isArray(value) && entries.length === value.length ? [] : Object.create(null);
      for (const [name, item] of entries) {
        const sent = nameAsSent(name);
        copy[Object.hasOwn(value, sent) ? name : sent] = item;
      }
      holder[key] = holder === root ? copy : withTextApart(copy);
      waiting.push(copy);
    }
  }
  return root.body;
}

/** Text under a file's name stays beside it, for the field's type to judge. A blank only stands in for a missing file. */
function besideText(text: unknown, files: unknown): unknown {
  const written = [text].flat().filter((item) => item !== undefined && item !== '');
  return written.length === 0 ? files : [written, files].flat();
}

/** Text and files can meet in one object or list: `items[0][name]` and `items[0][photo]`. No recursion here either. */
export function mergeParts(text: unknown, files: Iterable<readonly [string, unknown]>): unknown {
  const root: Dictionary = { body: isContainer(text) ? text : undefined };
  const waiting: [Dictionary, Dictionary][] = [[root, { body: nestBrackets(files) }]];
  for (const [holder, added] of waiting) {
    for (const [key, value] of Object.entries(added)) {
      const held = holder[key];
      if (isPlainObject(value) && isContainer(held)) {
        holder[key] = Object.assign(Object.create(null), held);
        waiting.push([holder[key] as Dictionary, value]);
      } else holder[key] = besideText(held, value);
    }
  }
  return root.body;
}
