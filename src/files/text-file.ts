import { clientExtension, type FileKind } from './file-kinds.js';

export const TEXT_SAMPLE_BYTES = 8 * 1024;

/** Text formats have no signature, so among harmless text the file's name decides. */
const NAMED_FORMATS = new Map([
  ['csv', 'text/csv'],
  ['tsv', 'text/tab-separated-values'],
  ['md', 'text/markdown'],
  ['json', 'application/json'],
]);

/** The formats with a signature that can be all text, and how they begin. Some signatures alone are ordinary words. */
const SIGNED_FORMATS = new Map([
  ['pdf', /^%PDF-/],
  ['ps', /^%!(?:PS|\s)/],
  ['stl', /^solid [^\r\n]*[\r\n]\s*(?:facet|endsolid)/i],
  ...['eps', 'rtf', 'vcf', 'ics', 'vtt', 'reg', 'pgp', 'ar', 'deb'].map((extension) => [extension, /^/] as const),
]);

/** The start of a file, if it is text. */
export function decodeText(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(head.subarray(0, TEXT_SAMPLE_BYTES));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what tells binary from text
  return text === '' || /[\0-\x08\x0e-\x19\x1c-\x1f]/.test(text) ? undefined : text;
}

/** Text can begin like a signature ("BMW,…", "SQLite,…"), so `signed` counts only if that format can be this text. */
export function kindOfText(text: string, name: string, signed: FileKind | undefined): FileKind {
  if (signed && SIGNED_FORMATS.get(signed.extension)?.test(text)) return signed;
  if (text.trimStart().startsWith('<')) {
    if (/<(?:!doctype html|html|body)[\s>]/i.test(text)) return { mimetype: 'text/html', extension: 'html' };
    if (/<svg[\s>]/i.test(text)) return { mimetype: 'image/svg+xml', extension: 'svg' };
    if (/^\s*<\?xml/.test(text)) return { mimetype: 'application/xml', extension: 'xml' };
    if (/<script[\s>]/i.test(text)) return { mimetype: 'text/html', extension: 'html' };
  }
  const extension = clientExtension(name);
  const mimetype = NAMED_FORMATS.get(extension);
  return mimetype ? { mimetype, extension } : { mimetype: 'text/plain', extension: 'txt' };
}
