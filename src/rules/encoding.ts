import type { FileHandle } from 'node:fs/promises';
import { DefinitionError } from '../errors/definition-error.js';
import { isOnDisk, withFile } from '../files/stored-upload.js';
import { UploadedFile } from '../files/uploaded-file.js';
import { textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';

// TextDecoder reads both of these as windows-1252.
const STRICT_RANGES: readonly [label: RegExp, outside: RegExp][] = [
  [/^(?:us-)?ascii$/i, /\P{ASCII}/u],
  [/^(?:iso-?8859-1|latin-?1)$/i, /[\u{100}-\u{10ffff}]/u],
];

/** With `stream`, the bytes may end inside a character that the next ones finish. */
function decoderFor(label: string): (bytes: Uint8Array, stream?: boolean) => string | undefined {
  if (STRICT_RANGES.some(([name]) => name.test(label))) return (bytes) => Buffer.from(bytes).toString('latin1');
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label, { fatal: true });
  } catch {
    throw new DefinitionError(`It does not know the encoding "${label}".`);
  }
  return (bytes, stream = false) => {
    try {
      return decoder.decode(bytes, { stream });
    } catch {
      return undefined;
    }
  };
}

/** Whether an encoding can write a text. For a legacy one, its characters are learnt by decoding all its short codes. */
function repertoireOf(label: string): (text: string) => boolean {
  const outside =
    STRICT_RANGES.find(([name]) => name.test(label))?.[1] ?? (/^utf/i.test(label) ? /\p{Cs}/u : undefined);
  if (outside) return (text) => !outside.test(text);
  const decode = decoderFor(label);
  const characters = new Set<string | undefined>();
  for (let first = 0; first < 256; first++) {
    const single = decode(Uint8Array.of(first));
    characters.add(single);
    for (let second = 0x40; single === undefined && second < 256; second++)
      characters.add(decode(Uint8Array.of(first, second)));
  }
  return (text) => [...text].every((character) => characters.has(character));
}

export const Encoding = defineRule<[encoding: string]>('encoding', {
  params: (encoding) => ({ encoding }),
  check(encoding: string) {
    const decodeWhole = decoderFor(textArgument(encoding, 'the name of an encoding'));
    const canWrite = repertoireOf(encoding);
    const isText = (text: string | undefined): boolean => text !== undefined && canWrite(text);
    // In pieces, since a file on disk can be larger than memory.
    const holdsText = async (file: FileHandle): Promise<boolean> => {
      const decode = decoderFor(encoding);
      for await (const piece of file.createReadStream()) if (!isText(decode(piece, true))) return false;
      return isText(decode(new Uint8Array()));
    };
    return (value) => {
      if (!(value instanceof UploadedFile)) return typeof value === 'string' && canWrite(value);
      if (value.buffer) return isText(decodeWhole(value.buffer));
      return isOnDisk(value.path) && withFile(value.path, holdsText).then(Boolean);
    };
  },
});
