import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import multer from 'multer';
import sharp from 'sharp';
import { t } from 'typed-requests';
import { afterAll, describe, expect, test } from 'vitest';
import { oneField } from '../support/check';
import { compoundFile, contentTypes, noise, sheetJs, streamedExcelJs, streamedZip } from '../support/documents';
import { serve } from '../support/http';

const dest = mkdtempSync(join(tmpdir(), 'uploads-'));
afterAll(() => rmSync(dest, { recursive: true }));

const LARGE = noise(1_200_000);
const STREAM = noise(5000);
const WORD = 'openxmlformats-officedocument.wordprocessingml.document';
const SLIDES = 'openxmlformats-officedocument.presentationml.presentation';
const lateTypes = (main) => streamedZip({ 'media/a.png': LARGE, '[Content_Types].xml': contentTypes(main) });
const picture = (width, height) => sharp(noise(width * height * 3), { raw: { width, height, channels: 3 } });

function once(make) {
  let made: unknown;
  return () => (made ??= make());
}

const DOCUMENTS = [
  ['xlsx', 'a large workbook by SheetJS', () => sheetJs('xlsx', 10_000)],
  ['xlsx', 'a large workbook streamed by ExcelJS', () => streamedExcelJs(10_000)],
  ['xlsx', 'one in ZIP64', () => streamedExcelJs(10_000, { forceZip64: true })],
  ['xlsm', 'a workbook that may have macros', () => sheetJs('xlsm')],
  ['xlsb', 'a binary workbook', () => sheetJs('xlsb')],
  ['ods', 'an OpenDocument spreadsheet', () => sheetJs('ods')],
  ['xls', 'a large Excel 97 workbook', () => sheetJs('biff8', 3000)],
  ['xls', 'an Excel 5 workbook', () => sheetJs('biff5')],
  ['docx', 'a letter with a large picture', () => lateTypes(WORD)],
  ['docm', 'one that may have macros', () => lateTypes('ms-word.document.macroEnabled')],
  ['pptx', 'slides with a large picture', () => lateTypes(SLIDES)],
  [
    'odt',
    'a text with a large picture',
    () => streamedZip({ a: LARGE, mimetype: 'application/vnd.oasis.opendocument.text' }),
  ],
  [
    'doc',
    'a letter with a workbook in it',
    () => compoundFile({ '/Pool/1/Workbook': STREAM, '/WordDocument': STREAM }),
  ],
  ['xls', 'a workbook with a letter in it', () => compoundFile({ '/MBD1/WordDocument': STREAM, '/Workbook': STREAM })],
  ['ppt', 'slides of 9 MB', () => compoundFile({ '/Pictures': Buffer.alloc(9e6), '/PowerPoint Document': STREAM })],
  ['msg', 'an Outlook message', () => compoundFile({ '/__properties_version1.0': STREAM })],
  ['cfb', 'another compound file', () => compoundFile({ '/Other': STREAM, '/Inner/Workbook': STREAM })],
  ['zip', 'an archive with a workbook in it', () => streamedZip({ a: LARGE, 'book.xlsx': sheetJs('xlsx') })],
  [
    'zip',
    'an archive of an unpacked one',
    () => streamedZip({ a: LARGE, 'a/[Content_Types].xml': contentTypes(WORD) }),
  ],
  [
    'tif',
    'a large TIFF, which is described at its end',
    () => picture(600, 600).tiff({ compression: 'none' }).toBuffer(),
  ],
].map(([extension, name, make]) => [extension, name, once(make)]);

describe.each([
  ['memory', () => multer()],
  ['disk', () => multer({ dest })],
])('%s storage', (_, upload) => {
  async function accepted(rule, content, name = 'upload') {
    const app = serve(oneField(t.file, rule), { before: [upload().single('a')] });
    const { status } = await app.post('/').attach('a', Buffer.from(content), name);
    expect([200, 422]).toContain(status);
    return app.received[0]?.a;
  }

  test.each(DOCUMENTS)('knows as %s %s', async (extension, _, make: any) => {
    expect(await accepted(`mimes:${extension}`, await make())).toMatchObject({ extension });
  });

  test('the name of the compound file stands for the formats in it', async () => {
    for (const rule of ['mimes:cfb', 'mimetypes:application/x-cfb', 'mimetypes:application/vnd.ms-excel'])
      expect(await accepted(rule, sheetJs('biff8'))).toMatchObject({ extension: 'xls' });
    expect(await accepted('mimes:doc', sheetJs('biff8'), 'a.doc')).toBeUndefined();
  });

  const words =
    'PAR1 PARENT SQLite BLENDER DRACO FORM MZ BM BZh CWS MSCF Cr24 ITSF LZIP regf ttcf $FL2 070707 ID3 %! %PDF';
  test.each([...words.split(' '), 'solid oak', 'MAC address', 'Duty-free', 'AC1015'])(
    'a CSV may begin with %s',
    async (cell) => {
      expect(await accepted('mimes:csv', `${cell},b\n1,2\n`, 'a.csv')).toMatchObject({ mimetype: 'text/csv' });
    },
  );

  test.each([
    ['pdf', '%PDF-1.4\n%%EOF\n'],
    ['ps', '%!PS-Adobe-3.0\nshowpage\n'],
    ['rtf', '{\\rtf1 a}'],
    ['stl', 'solid cube\n  facet normal 0 0 1\n'],
    ['ics', 'BEGIN:VCALENDAR\r\n'],
    ['vcf', 'BEGIN:VCARD\r\n'],
    ['vtt', 'WEBVTT\n\n'],
    ['sqlite', 'SQLite format 3\0'],
  ])('%s is known by its content, whatever its name', async (extension, content) => {
    expect(await accepted([], content, 'a.csv')).toMatchObject({ extension });
  });

  describe.each(['jpeg', 'png', 'webp', 'avif'] as const)('%s', (format) => {
    test.each([1, 2, 3, 4, 5, 6, 7, 8])('has the size that is shown in orientation %d', async (orientation) => {
      const content = await picture(30, 20).withMetadata({ orientation }).toFormat(format).toBuffer();
      const [width, height] = orientation > 4 ? [20, 30] : [30, 20];
      expect((await sharp(content).metadata()).autoOrient).toEqual({ width, height });
      expect(await accepted(`image|dimensions:width=${width}`, content)).toMatchObject({ width, height });
    });
  });

  test('an AVIF of odd sides is measured as cropped', async () => {
    const content = await picture(7, 5).avif({ chromaSubsampling: '4:2:0' }).toBuffer();
    expect(await accepted('image', content)).toMatchObject({ width: 7, height: 5 });
  });

  test("a large WebP's orientation is found at its end", async () => {
    const content = await picture(600, 400)
      .withMetadata({ orientation: 6 })
      .webp({ lossless: true, effort: 0 })
      .toBuffer();
    expect(content.indexOf('EXIF')).toBeGreaterThan(600_000);
    expect(await accepted('image', content)).toMatchObject({ width: 400, height: 600 });
  });

  test("a JPEG's size is found after a megabyte of metadata", async () => {
    const jpeg = await picture(30, 20).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    const comment = Buffer.concat([Buffer.from('fffeffff', 'hex'), Buffer.alloc(0xfffd)]);
    const content = Buffer.concat([jpeg.subarray(0, 2), ...Array(16).fill(comment), jpeg.subarray(2)]);
    expect(await accepted('image', content)).toMatchObject({ width: 20, height: 30 });
  });

  test('an encoding holds across the pieces in which a file is read', async () => {
    const text = Buffer.from('€'.repeat(100_000));
    expect(await accepted('encoding:utf-8', text)).toMatchObject({ size: 300_000 });
    expect(await accepted('encoding:utf-8', text.subarray(0, -1))).toBeUndefined();
    expect(await accepted('encoding:utf-8', Buffer.concat([Buffer.from([0xff]), text]))).toBeUndefined();
  });
});

test.each([undefined, 'https://files.example/a.png', 'gs://bucket/a.png', 'bucket/key/a.png'])(
  'a file that a storage engine keeps at %s has no known type',
  async (path) => {
    const storage = {
      _handleFile: (_req, { stream }, done) => stream.resume().on('end', () => done(null, { path, size: 1 })),
      _removeFile: (_req, _file, done) => done(null),
    };
    const send = (rule) => {
      const app = serve(oneField(t.file, rule), { before: [multer({ storage }).single('a')] });
      return app
        .post('/')
        .attach('a', Buffer.from('a'), 'a.txt')
        .then(({ status }) => app.received[0]?.a ?? status);
    };
    expect(await send('extensions:txt')).toMatchObject({ path, mimetype: 'application/octet-stream' });
    expect([await send('mimes:txt'), await send('encoding:utf-8')]).toEqual([422, 422]);
  },
);
