import type { FileBytes } from './file-bytes.js';
import type { PictureSize } from './file-kinds.js';

// AVIF and HEIC files are nested boxes, each with its length and a type of four letters.

const MAX_META_BYTES = 1024 * 1024;

type Box = [type: string, content: Buffer];

function boxesIn(bytes: Buffer = Buffer.alloc(0)): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length && bytes.readUInt32BE(at) >= 8; at += bytes.readUInt32BE(at)) {
    boxes.push([bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, at + bytes.readUInt32BE(at))]);
  }
  return boxes;
}

const contentOf = (boxes: Box[], wanted: string): Buffer | undefined => boxes.find(([type]) => type === wanted)?.[1];

async function readMeta(file: FileBytes): Promise<Box[]> {
  for (let at = 0; ; ) {
    const header = await file.read(at, 16);
    const length = header.readUInt32BE(0) === 1 ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE(0);
    if (length < 8) return [];
    if (header.toString('latin1', 4, 8) === 'meta')
      return boxesIn(await file.read(at + 12, Math.min(length - 12, MAX_META_BYTES)));
    at += length;
  }
}

/** The positions of an item's properties, from 1. The box's version and flags say how wide its numbers are. */
function propertyNumbers(associations: Buffer, item: number): number[] {
  const itemBytes = associations.readUInt8(0) === 0 ? 2 : 4;
  const numberBytes = associations.readUInt8(3) & 1 ? 2 : 1;
  for (let at = 8; at < associations.length; ) {
    const length = associations.readUInt8(at + itemBytes);
    const first = at + itemBytes + 1;
    if (associations.readUIntBE(at, itemBytes) === item) {
      // The highest bit says whether the property is essential.
      const read = (index: number): number => associations.readUIntBE(first + index * numberBytes, numberBytes);
      return Array.from({ length }, (_, index) => read(index) % 2 ** (numberBytes * 8 - 1));
    }
    at = first + length * numberBytes;
  }
  return [];
}

/** The size of the main picture as it is shown, cropped and turned. The file may also hold its tiles and thumbnails. */
export async function heifSize(file: FileBytes): Promise<PictureSize | undefined> {
  const meta = await readMeta(file);
  const primary = contentOf(meta, 'pitm');
  const described = boxesIn(contentOf(meta, 'iprp'));
  const associations = contentOf(described, 'ipma');
  if (primary === undefined || associations === undefined) return undefined;

  const properties = boxesIn(contentOf(described, 'ipco'));
  let [width, height] = [0, 0];
  for (const number of propertyNumbers(associations, primary.readUIntBE(4, primary[0] === 0 ? 2 : 4))) {
    const [type, content] = properties[number - 1] ?? [];
    if (content === undefined) continue;
    const fraction = (at: number): number => Math.round(content.readUInt32BE(at) / content.readUInt32BE(at + 4));
    if (type === 'ispe') [width, height] = [content.readUInt32BE(4), content.readUInt32BE(8)];
    if (type === 'clap') [width, height] = [Math.min(width, fraction(0)), Math.min(height, fraction(8))];
    if (type === 'irot' && content.readUInt8(0) % 2 === 1) [width, height] = [height, width];
  }
  return width > 0 && height > 0 ? { width, height } : undefined;
}
