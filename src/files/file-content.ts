import type * as ImageSize from 'image-size';
import { topStreams } from './compound-file.js';
import { bytesInMemory, bytesOnDisk, type FileBytes, unlessDamaged } from './file-bytes.js';
import type { PictureSize } from './file-kinds.js';
import { COMPOUND_FILE, COMPOUND_KINDS, type FileKind, RASTER_IMAGES } from './file-kinds.js';
import { pictureSize } from './picture-size.js';
import { type StoredUpload, withFile } from './stored-upload.js';
import { decodeText, kindOfText, TEXT_SAMPLE_BYTES } from './text-file.js';
import { zipEntries, zipOf } from './zip-directory.js';

export type FileContent = FileKind & Partial<PictureSize>;

const UNKNOWN: FileKind = { mimetype: 'application/octet-stream', extension: 'bin' };
const BINARY_WORKBOOK: FileKind = {
  mimetype: 'application/vnd.ms-excel.sheet.binary.macroenabled.12',
  extension: 'xlsb',
};

/** Takes the content, or its path. */
async function kindBySignature(source: Uint8Array | string): Promise<FileKind | undefined> {
  const { fileTypeFromBuffer, fileTypeFromFile } = await import('file-type');
  const detecting = typeof source === 'string' ? fileTypeFromFile(source) : fileTypeFromBuffer(source);
  // A damaged file can make the detector throw. It then has no known type.
  const found = await detecting.catch(() => undefined);
  return found && { mimetype: found.mime, extension: found.ext };
}

function measure(head: Buffer): PictureSize | undefined {
  const { imageSize }: typeof ImageSize = require('image-size');
  try {
    const { width, height, orientation = 1 } = imageSize(head);
    // EXIF orientations 5 to 8 show the picture turned by a quarter.
    return orientation > 4 ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}

/** The detector reads a ZIP file from its start, and may give up before the entry that names a document's type. */
async function kindOfZip(file: FileBytes): Promise<FileKind | undefined> {
  const entries = await zipEntries(file);
  const telling = entries.find(({ name }) => name === '[Content_Types].xml' || name === 'mimetype');
  if (telling === undefined) return undefined;
  if (entries.some(({ name }) => name === 'xl/workbook.bin')) return BINARY_WORKBOOK;
  const alone = await zipOf(file, telling);
  return alone && kindBySignature(alone);
}

async function kindOfCompoundFile(file: FileBytes): Promise<FileKind | undefined> {
  const names = await topStreams(file);
  return [...COMPOUND_KINDS].find(([name]) => names.includes(name))?.[1];
}

async function inspect(file: FileBytes, source: Uint8Array | string, name: string): Promise<FileContent> {
  const signed = await kindBySignature(source);
  const text = decodeText(file.head);
  if (text !== undefined) {
    const kind = kindOfText(text, name, signed);
    return kind.extension === 'svg' ? { ...kind, ...measure(file.head.subarray(0, TEXT_SAMPLE_BYTES)) } : kind;
  }
  if (signed === undefined) return UNKNOWN;
  const { extension } = signed;
  if (extension === 'zip') return (await unlessDamaged(kindOfZip(file))) ?? signed;
  if (extension === COMPOUND_FILE.extension) return (await unlessDamaged(kindOfCompoundFile(file))) ?? signed;
  return RASTER_IMAGES.includes(extension) ? { ...signed, ...(await pictureSize(file, extension, measure)) } : signed;
}

export async function inspectContent({ buffer, path, originalname }: StoredUpload): Promise<FileContent> {
  if (buffer) return inspect(bytesInMemory(buffer), buffer, originalname);
  return (
    (await withFile(path, async (file) => inspect(await bytesOnDisk(file), path as string, originalname))) ?? UNKNOWN
  );
}
