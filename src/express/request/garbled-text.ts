import { RequestError } from '../../errors/request-error.js';
import { hooksOf } from '../../model/hooks.js';
import { membersOf, type RuleNode } from '../../rule-set/rule-set.js';
import { placeOf, type TextPlace } from '../../rule-set/text-places.js';
import { isPlainObject } from '../../values/objects.js';

/** Whether a key that the client sent can reach the handler. Others are dropped, so their text does not matter. */
export type Reads = (key: string) => boolean;

export function declaredIn(place: TextPlace): Reads {
  return (key) => {
    const name = key.split('[', 1)[0] as string;
    return place.takesAnyKey || place.isList || place.fields.has(name) || place.headOf(name) !== undefined;
  };
}

export const readBy =
  (root: RuleNode): Reads =>
  (key) =>
    declaredIn(placeOf([root]))(key) ||
    membersOf(root).some(
      ({ shape }) => shape && (shape.options.unknownKeys === 'keep' || (shape.model && hooksOf(shape.target).prepare)),
    );

const nameOf = (key: string): string => JSON.stringify(key.slice(0, 256));

function isUtf8(escapes: string): boolean {
  try {
    decodeURIComponent(escapes);
    return true;
  } catch {
    return false;
  }
}

/** One of Express's parsers reads `caf%E9` as "caf\uFFFD", and the other leaves the escape in. */
export function verifyQuery(text: string, reads: Reads): void {
  if (!/%[89a-f]/i.test(text)) return;
  for (const pair of text.split('&')) {
    if (pair.match(/(?:%[\da-f]{2})+/gi)?.every(isUtf8) ?? true) continue;
    const [key = ''] = new URLSearchParams(pair).keys();
    if (reads(key))
      throw new RequestError(
        400,
        `The query parameter ${nameOf(key)} is not valid UTF-8. Encode it as UTF-8, and send % as %25.`,
      );
  }
}

/** multer gives U+FFFD for bytes that are not UTF-8, and no value for a charset that it does not know. */
export function verifyTextParts(body: unknown, reads: Reads): void {
  if (!isPlainObject(body)) return;
  const waiting = Object.entries(body);
  for (const [key, value] of waiting) {
    if (typeof value === 'object' && value !== null) {
      for (const item of Object.values(value)) waiting.push([key, item]);
    } else if (value === undefined && reads(key)) {
      throw new RequestError(415, `The field ${nameOf(key)} is in a charset that cannot be read. Send it as UTF-8.`);
    } else if (typeof value === 'string' && value.includes('\uFFFD') && reads(key)) {
      throw new RequestError(
        400,
        `The field ${nameOf(key)} is not valid UTF-8, or holds U+FFFD. Send it as UTF-8, or name its charset in the part's Content-Type.`,
      );
    }
  }
}
