import type { Request } from 'express';
import { isOnDisk, type StoredUpload } from '../../files/stored-upload.js';
import { UploadedFile } from '../../files/uploaded-file.js';
import { mergeParts, nameAsSent } from './multipart.js';

type Uploads = { file?: StoredUpload; files?: StoredUpload[] | Record<string, StoredUpload[]> };

/** The files of multer's `single`, `array`, `fields` or `any`. */
export function uploadsOf(req: Request): StoredUpload[] {
  const { file, files } = req as Uploads;
  if (file === undefined && files === undefined) return [];
  return [file ?? [], Object.values(files ?? {})].flat(2).filter((upload) => typeof upload?.fieldname === 'string');
}

export async function withUploads(body: unknown, uploads: readonly StoredUpload[]): Promise<unknown> {
  const entries: [string, UploadedFile][] = [];
  // One after another, so that many files do not use up the file descriptors.
  for (const upload of uploads) {
    const [fieldname, originalname] = [nameAsSent(upload.fieldname), nameAsSent(upload.originalname)];
    entries.push([fieldname, await UploadedFile.from({ ...upload, fieldname, originalname })]);
  }
  return mergeParts(body, entries);
}

/** Removes what multer wrote to disk for a request that no handler will see. */
export function removeUploads(req: Request): Promise<unknown> | undefined {
  const paths = uploadsOf(req)
    .map(({ path }) => path)
    .filter(isOnDisk);
  if (paths.length === 0) return undefined;
  const { rm } = process.getBuiltinModule('node:fs/promises');
  return Promise.allSettled(paths.map((path) => rm(path, { force: true })));
}
