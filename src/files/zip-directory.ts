import type { FileBytes } from './file-bytes.js';

// Offsets are those of PKWARE's description of the format.

export interface ZipEntry {
  readonly name: string;
  /** The entry's record in the directory. */
  readonly record: Buffer;
}

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_64 = Buffer.from('PK\x06\x07', 'latin1');
const RECORD = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
/** In place of a number that is in a ZIP64 record. */
const ELSEWHERE = 0xffffffff;

// The last record is followed by a comment of up to 64 KB.
const TAIL_BYTES = 66_000;
const MAX_DIRECTORY_BYTES = 2 * 1024 * 1024;
const MAX_ENTRY_BYTES = 1024 * 1024;

async function readDirectory(file: FileBytes): Promise<Buffer> {
  const tail = await file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const end = tail.lastIndexOf(END);
  if (end < 0) return Buffer.alloc(0);
  let start = tail.readUInt32LE(end + 16);
  if (end >= 20 && tail.subarray(end - 20, end - 16).equals(END_64)) {
    const record = await file.read(Number(tail.readBigUInt64LE(end - 12)), 56);
    start = Number(record.readBigUInt64LE(48));
  }
  return file.read(start, MAX_DIRECTORY_BYTES);
}

/** The list at a ZIP file's end, which names every entry however large those before it are. */
export async function zipEntries(file: FileBytes): Promise<ZipEntry[]> {
  const directory = await readDirectory(file);
  const entries: ZipEntry[] = [];
  for (let at = 0; at + 46 <= directory.length && directory.readUInt32LE(at) === RECORD; ) {
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    entries.push({ name: directory.toString('latin1', at + 46, nameEnd), record: directory.subarray(at, extraEnd) });
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

/** An entry's size, its packed size and its position. */
function measuresOf({ name, record }: ZipEntry): number[] {
  const measures = [24, 20, 42].map((at) => record.readUInt32LE(at));
  if (!measures.includes(ELSEWHERE)) return measures;
  let at = 46 + name.length;
  while (record.readUInt16LE(at) !== 1) at += 4 + record.readUInt16LE(at + 2);
  let next = 0;
  return measures.map((measure) =>
    measure === ELSEWHERE ? Number(record.readBigUInt64LE(at + 4 + 8 * next++)) : measure,
  );
}

/** The start of a ZIP file that holds this entry alone, still packed. Undefined for a large entry. */
export async function zipOf(file: FileBytes, entry: ZipEntry): Promise<Buffer | undefined> {
  const [size = 0, packedSize = 0, position = 0] = measuresOf(entry);
  if (Math.max(size, packedSize) > MAX_ENTRY_BYTES) return undefined;
  const local = await file.read(position, 30);
  const packed = await file.read(position + 30 + local.readUInt16LE(26) + local.readUInt16LE(28), packedSize);

  const header = Buffer.alloc(30);
  header.writeUInt32LE(LOCAL_HEADER);
  header.writeUInt16LE(entry.record.readUInt16LE(10), 8);
  header.writeUInt32LE(packedSize, 18);
  header.writeUInt32LE(size, 22);
  header.writeUInt16LE(entry.name.length, 26);
  return Buffer.concat([header, Buffer.from(entry.name, 'latin1'), packed]);
}
