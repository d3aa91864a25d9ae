import type { Request } from 'express';
import { nestBrackets } from '../wire/brackets.js';
import type { StoredUpload } from '../wire/file-content.js';
import { isPlainObject } from '../wire/objects.js';
import { UploadedFile } from '../wire/uploaded-file.js';

type Uploads = { file?: StoredUpload; files?: StoredUpload[] | Record<string, StoredUpload[]> };

/** The files of multer's `single`, `array`, `fields` or `any`. */
export function uploadsOf(req: Request): StoredUpload[] {
  const { file, files } = req as Uploads;
  if (file === undefined && files === undefined) return [];
  return [file ?? [], Object.values(files ?? {})].flat(2).filter((upload) => typeof upload?.fieldname === 'string');
}

/** Text and files can meet in one object or list: `items[0][name]` and `items[0][photo]`. Elsewhere a file wins. */
function merge(text: unknown, files: unknown): unknown {
  if (!isPlainObject(files) || !(isPlainObject(text) || Array.isArray(text))) return files;
  const merged = Object.assign(Object.create(null), text);
  for (const [key, value] of Object.entries(files)) merged[key] = merge(merged[key], value);
  return merged;
}

export async function withUploads(body: unknown, uploads: readonly StoredUpload[]): Promise<unknown> {
  const entries: [string, UploadedFile][] = [];
  // One after another, so that many files do not use up the file descriptors.
  for (const upload of uploads) entries.push([upload.fieldname, await UploadedFile.from(upload)]);
  return merge(body, nestBrackets(entries));
}

/** Removes what multer wrote to disk for a request that no handler will see. */
export function removeUploads(req: Request): Promise<unknown> | undefined {
  const paths = uploadsOf(req).flatMap(({ path }) => path ?? []);
  if (paths.length === 0) return undefined;
  const { rm } = process.getBuiltinModule('node:fs/promises');
  return Promise.allSettled(paths.map((path) => rm(path, { force: true })));
}
