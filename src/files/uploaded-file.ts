import { type FileContent, inspectContent } from './file-content.js';
import type { StoredUpload } from './stored-upload.js';

/** A file from multer, described by its content. Only this class passes as a file, so no text field can pose as one. */
export class UploadedFile {
  readonly fieldname: string;
  /** The name that the client gave. Never use it as a path. */
  readonly originalname: string;
  /** In bytes. */
  readonly size: number;
  /** The type that the content shows. */
  readonly mimetype: string;
  /** The usual extension of `mimetype`, without a dot. */
  readonly extension: string;
  /** The type that the client claimed. */
  readonly clientMimetype: string;
  /** In pixels, for images, as they are shown. */
  readonly width?: number;
  readonly height?: number;
  /** With multer's memory storage. */
  readonly buffer?: Buffer;
  /** With multer's disk storage. */
  readonly path?: string;
  readonly filename?: string;
  readonly destination?: string;

  private constructor(upload: StoredUpload, content: FileContent) {
    // Storage engines add keys of their own.
    Object.assign(this, upload, content);
    this.fieldname = upload.fieldname;
    this.originalname = upload.originalname;
    this.size = upload.size;
    this.mimetype = content.mimetype;
    this.extension = content.extension;
    this.clientMimetype = upload.mimetype;
  }

  /** Inspects a multer file. The middleware does this for you; call it to pass a file to `safeParse`. */
  static async from(upload: StoredUpload): Promise<UploadedFile> {
    return new UploadedFile(upload, await inspectContent(upload));
  }

  /** Leaves out the content and the server's paths, so that answering with the data shows neither. */
  toJSON(): { originalname: string; mimetype: string; size: number } {
    return { originalname: this.originalname, mimetype: this.mimetype, size: this.size };
  }
}
