// What the rules know of files. It stays apart from the readers of content, which a browser build leaves out.

export const RASTER_IMAGES: readonly string[] = ['jpg', 'png', 'apng', 'gif', 'bmp', 'webp', 'avif', 'heic'];

export interface FileKind {
  mimetype: string;
  extension: string;
}

/** The container of Office's older formats. */
export const COMPOUND_FILE: FileKind = { mimetype: 'application/x-cfb', extension: 'cfb' };

/** What a compound file is, by the name of a stream at its top. */
export const COMPOUND_KINDS: ReadonlyMap<string, FileKind> = new Map([
  ['worddocument', { mimetype: 'application/msword', extension: 'doc' }],
  ['workbook', { mimetype: 'application/vnd.ms-excel', extension: 'xls' }],
  ['book', { mimetype: 'application/vnd.ms-excel', extension: 'xls' }],
  ['powerpoint document', { mimetype: 'application/vnd.ms-powerpoint', extension: 'ppt' }],
  ['__properties_version1.0', { mimetype: 'application/vnd.ms-outlook', extension: 'msg' }],
]);

export function clientExtension(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? '' : name.slice(dot + 1).toLowerCase();
}

export interface PictureSize {
  width: number;
  height: number;
}
