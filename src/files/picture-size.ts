import { type FileBytes, unlessDamaged } from './file-bytes.js';
import type { PictureSize } from './file-kinds.js';
import { heifSize } from './heif-size.js';

const EXIF_MARK = 'Exif\0\0';
const EXIF_BYTES = 64 * 1024;
const ORIENTATION_TAG = 274;

/** Whether EXIF data says that the picture is shown turned by a quarter, as orientations 5 to 8 do. */
function isTurned(exif: Buffer): boolean {
  const tiff = exif.toString('latin1', 0, 6) === EXIF_MARK ? exif.subarray(6) : exif;
  const read = (at: number, bytes: number): number =>
    at + bytes > tiff.length ? 0 : tiff[0] === 0x49 ? tiff.readUIntLE(at, bytes) : tiff.readUIntBE(at, bytes);
  const start = read(4, 4);
  const end = Math.min(tiff.length, start + 2 + read(start, 2) * 12);
  for (let at = start + 2; at < end; at += 12) {
    if (read(at, 2) === ORIENTATION_TAG) return [5, 6, 7, 8].includes(read(at + 8, 2));
  }
  return false;
}

function asShown({ width, height }: PictureSize, exif: Buffer | undefined): PictureSize {
  return exif && isTurned(exif) ? { width: height, height: width } : { width, height };
}

/** Steps over the metadata, which can be longer than the head of the file. */
async function jpegSize(file: FileBytes): Promise<PictureSize | undefined> {
  let exif: Buffer | undefined;
  for (let at = 2; ; ) {
    const segment = await file.read(at, 10);
    const marker = segment.readUInt16BE(0);
    if (marker >= 0xffc0 && marker <= 0xffc2)
      return asShown({ width: segment.readUInt16BE(7), height: segment.readUInt16BE(5) }, exif);
    if (marker < 0xff00 || marker === 0xffda) return undefined;
    const length = segment.readUInt16BE(2);
    if (marker === 0xffe1 && segment.toString('latin1', 4) === EXIF_MARK) exif ??= await file.read(at + 4, length - 2);
    at += marker === 0xffff ? 1 : 2 + length;
  }
}

async function pngExif(file: FileBytes): Promise<Buffer | undefined> {
  for (let at = 8; ; ) {
    const header = await file.read(at, 8);
    const [length, type] = [header.readUInt32BE(0), header.toString('latin1', 4)];
    if (type === 'eXIf') return file.read(at + 8, Math.min(length, EXIF_BYTES));
    if (type === 'IDAT') return undefined;
    at += 12 + length;
  }
}

async function webpExif(file: FileBytes): Promise<Buffer | undefined> {
  const hasExif = file.head.toString('latin1', 12, 16) === 'VP8X' && (file.head.readUInt8(20) & 8) !== 0;
  for (let at = 12; hasExif && at < file.size; ) {
    const header = await file.read(at, 8);
    const length = header.readUInt32LE(4);
    if (header.toString('latin1', 0, 4) === 'EXIF') return file.read(at + 8, Math.min(length, EXIF_BYTES));
    at += 8 + length + (length % 2);
  }
  return undefined;
}

const SIZE_READERS: Partial<Record<string, typeof jpegSize>> = { jpg: jpegSize, avif: heifSize, heic: heifSize };
const EXIF_READERS: Partial<Record<string, typeof pngExif>> = { png: pngExif, apng: pngExif, webp: webpExif };

/** A picture's size as it is shown. `measure` gives the size that the head of a file states. */
export async function pictureSize(
  file: FileBytes,
  extension: string,
  measure: (head: Buffer) => PictureSize | undefined,
): Promise<PictureSize | undefined> {
  const [readSize, readExif] = [SIZE_READERS[extension], EXIF_READERS[extension]];
  const size = (readSize && (await unlessDamaged(readSize(file)))) ?? measure(file.head);
  return size && asShown(size, readExif && (await unlessDamaged(readExif(file))));
}
