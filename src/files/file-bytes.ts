import type { FileHandle } from 'node:fs/promises';

/** A file in memory or on disk, read within limits, since its own offsets and lengths say where to look next. */
export interface FileBytes {
  readonly size: number;
  /** The start of the file. */
  readonly head: Buffer;
  /** Gives less at the end of the file. Throws a RangeError beyond the limits, as a Buffer does beyond its end. */
  read(position: number, length: number): Promise<Buffer>;
}

const HEAD_BYTES = 512 * 1024;
const MAX_READS = 2000;
const MAX_BYTES = 8 * 1024 * 1024;

function limited(size: number, head: Buffer, read: FileBytes['read']): FileBytes {
  let reads = 0;
  let bytes = 0;
  return {
    size,
    head,
    async read(position, wanted) {
      const length = Math.min(wanted, size - position);
      bytes += length;
      if (position < 0 || length < 0 || ++reads > MAX_READS || bytes > MAX_BYTES) {
        throw new RangeError('The file is damaged, or too intricate to inspect.');
      }
      return position + length <= head.length ? head.subarray(position, position + length) : read(position, length);
    },
  };
}

export function bytesInMemory(content: Uint8Array): FileBytes {
  const buffer = Buffer.from(content.buffer, content.byteOffset, content.length);
  const read: FileBytes['read'] = async (position, length) => buffer.subarray(position, position + length);
  return limited(buffer.length, buffer.subarray(0, HEAD_BYTES), read);
}

export async function bytesOnDisk(file: FileHandle): Promise<FileBytes> {
  const read: FileBytes['read'] = async (position, length) => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  };
  const { size } = await file.stat();
  return limited(size, await read(0, Math.min(size, HEAD_BYTES)), read);
}

/** What a reader finds, or undefined where the file sends it out of bounds. A failing disk is still an error. */
export async function unlessDamaged<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    // By name, since under Jest a Buffer's errors are from another realm.
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
}
