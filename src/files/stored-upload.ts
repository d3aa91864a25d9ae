import type { FileHandle } from 'node:fs/promises';

/** What multer records of an upload. */
export interface StoredUpload {
  fieldname: string;
  originalname: string;
  mimetype: string;
  size: number;
  buffer?: Buffer;
  path?: string;
}

/** The storage engines of cloud services give the file's URL as its `path`. */
export const isOnDisk = (path: unknown): path is string =>
  typeof path === 'string' && !/^[a-z][a-z\d+.-]+:\/\//i.test(path);

/** Undefined where the storage engine kept the file elsewhere. Some give its key in their store as its `path`. */
export async function withFile<T>(path: unknown, use: (file: FileHandle) => Promise<T>): Promise<T | undefined> {
  if (!isOnDisk(path)) return undefined;
  let file: FileHandle;
  try {
    file = await process.getBuiltinModule('node:fs/promises').open(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}
