import type * as ImageSize from 'image-size';

/** What multer records of an upload. */
export interface StoredUpload {
  fieldname: string;
  originalname: string;
  mimetype: string;
  size: number;
  buffer?: Buffer;
  path?: string;
}

export interface FileContent {
  mimetype: string;
  extension: string;
  width?: number;
  height?: number;
}

// A JPEG's size comes after its metadata, which can be long.
const HEAD_BYTES = 512 * 1024;
const TEXT_SAMPLE_BYTES = 8 * 1024;

export const RASTER_IMAGES: readonly string[] = ['jpg', 'png', 'apng', 'gif', 'bmp', 'webp', 'avif', 'heic'];

/** Text formats have no signature, so among harmless text the file's name decides. */
const TEXT_FORMATS = new Map([
  ['csv', 'text/csv'],
  ['tsv', 'text/tab-separated-values'],
  ['md', 'text/markdown'],
  ['json', 'application/json'],
]);

export function clientExtension(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? '' : name.slice(dot + 1).toLowerCase();
}

async function readHead({ buffer, path, size }: StoredUpload): Promise<Buffer> {
  if (buffer !== undefined || path === undefined) return buffer ?? Buffer.alloc(0);
  const file = await process.getBuiltinModule('node:fs/promises').open(path);
  try {
    const read = await file.read({ buffer: Buffer.alloc(Math.min(size, HEAD_BYTES)) });
    return read.buffer.subarray(0, read.bytesRead);
  } finally {
    await file.close();
  }
}

function decodeText(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(head.subarray(0, TEXT_SAMPLE_BYTES));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what tells binary from text
  return text === '' || /[\0-\x08\x0e-\x19\x1c-\x1f]/.test(text) ? undefined : text;
}

function textFormat(text: string, name: string): FileContent {
  if (text.trimStart().startsWith('<')) {
    if (/<(?:!doctype html|html|body)[\s>]/i.test(text)) return { mimetype: 'text/html', extension: 'html' };
    if (/<svg[\s>]/i.test(text)) return { mimetype: 'image/svg+xml', extension: 'svg' };
    if (/^\s*<\?xml/.test(text)) return { mimetype: 'application/xml', extension: 'xml' };
    if (/<script[\s>]/i.test(text)) return { mimetype: 'text/html', extension: 'html' };
  }
  const extension = clientExtension(name);
  const mimetype = TEXT_FORMATS.get(extension);
  return mimetype ? { mimetype, extension } : { mimetype: 'text/plain', extension: 'txt' };
}

function measure(head: Buffer): Pick<FileContent, 'width' | 'height'> {
  const { imageSize }: typeof ImageSize = require('image-size');
  try {
    const { width, height, orientation = 1 } = imageSize(head);
    // EXIF orientations 5 to 8 show the picture turned by a quarter.
    return orientation > 4 ? { width: height, height: width } : { width, height };
  } catch {
    return {};
  }
}

export async function inspectContent(upload: StoredUpload): Promise<FileContent> {
  const [head, { fileTypeFromBuffer }] = await Promise.all([readHead(upload), import('file-type')]);
  const text = decodeText(head);
  // A damaged file can make the detector throw. It then has no known type.
  const found = await fileTypeFromBuffer(head).catch(() => undefined);
  // Text can begin like a signature ("BMW,…", a UTF-16 mark), but images, sound and programs are never all text.
  const isMistaken = text !== undefined && /^(?:image|audio|video)\/|xml$|msdownload$/.test(found?.mime ?? '');

  if (found !== undefined && !isMistaken) {
    const size = RASTER_IMAGES.includes(found.ext) ? measure(head) : {};
    return { mimetype: found.mime, extension: found.ext, ...size };
  }
  if (text === undefined) return { mimetype: 'application/octet-stream', extension: 'bin' };
  const format = textFormat(text, upload.originalname);
  return format.extension === 'svg' ? { ...format, ...measure(head.subarray(0, TEXT_SAMPLE_BYTES)) } : format;
}
