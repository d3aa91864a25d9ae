import fc from 'fast-check';
import sharp from 'sharp';
import { UploadedFile } from 'typed-requests';
import { expect, test } from 'vitest';
import { topStreams } from '../../src/files/compound-file';
import { bytesInMemory, bytesOnDisk, unlessDamaged } from '../../src/files/file-bytes';
import { pictureSize } from '../../src/files/picture-size';
import { contentTypes, noise, sheetJs, streamedExcelJs, streamedZip } from '../support/documents';

const inspect = (buffer) =>
  UploadedFile.from({ fieldname: 'a', originalname: 'a', mimetype: '', size: buffer.length, buffer });

const turned = (format) =>
  sharp(noise(72), { raw: { width: 6, height: 4, channels: 3 } })
    .withMetadata({ orientation: 6 })
    .toFormat(format)
    .toBuffer();

test.each([
  ['xls', () => sheetJs('biff8')],
  ['xlsb', () => sheetJs('xlsb')],
  ['zip', () => streamedZip({ '[Content_Types].xml': contentTypes('other') })],
  ['ZIP64', () => streamedExcelJs(1, { forceZip64: true }).then((zip) => zip.fill(0xff, 26, 28))],
  ...['jpeg', 'png', 'webp', 'avif'].map((format) => [format, () => turned(format)]),
] as any)('a damaged %s is described without an error', async (_, make) => {
  const whole = await make();
  const last = whole.length - 1;
  const position = fc.oneof(
    fc.nat(Math.min(last, 400)),
    fc.nat(last),
    fc.nat(Math.min(last, 200)).map((back) => last - back),
  );
  const changes = fc.array(fc.tuple(position, fc.constantFrom(0, 1, 0x7f, 0xff), fc.constantFrom(1, 4)), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(changes, fc.option(position, { freq: 2 }), async (edits, end) => {
      const content = Buffer.from(whole);
      for (const [at, byte, length] of edits) content.fill(byte, at, Math.min(at + length, last));
      const { extension, width = 0 } = await inspect(content.subarray(0, end ?? undefined));
      return extension !== '' && Number.isFinite(width);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('a compound file whose directory is a loop is read to an end', async () => {
  const content = sheetJs('biff8');
  const [table, directory] = [content.readUInt32LE(76), content.readUInt32LE(48)];
  content.writeUInt32LE(directory, (table + 1) * 512 + directory * 4);
  const first = content.readUInt32LE((directory + 1) * 512 + 76);
  content.writeUInt32LE(first, (directory + 1) * 512 + first * 128 + 68);
  expect(await topStreams(bytesInMemory(content))).toContain('workbook');
});

test('an entry that unpacks to far more than it says is not unpacked', async () => {
  const types = contentTypes('ms-word.document.macroEnabled') + ' '.repeat(20_000_000);
  const content = streamedZip({ a: noise(1_200_000), '[Content_Types].xml': types });
  content.writeUInt32LE(100, content.lastIndexOf('PK\x01\x02') + 24);
  expect((await inspect(content)).extension).toBe('zip');
});

test('a gigabyte of tiny segments takes a bounded number of reads', async () => {
  let reads = 0;
  const read = async (buffer, _offset, length, position) => {
    reads++;
    buffer.fill(Buffer.concat([Buffer.from('fffe03fe', 'hex'), Buffer.alloc(1020)]));
    if (position === 0) buffer.copyWithin(2, 0).writeUInt16BE(0xffd8);
    return { buffer, bytesRead: length };
  };
  const file = await bytesOnDisk({ read, stat: async () => ({ size: 1e9 }) } as never);
  expect(await pictureSize(file, 'jpg', () => undefined)).toBeUndefined();
  expect(reads).toSatisfy((count: number) => count > 100 && count <= 2000);
});

test('a failing disk is an error, and no verdict on the file', async () => {
  await expect(unlessDamaged(Promise.reject(new Error('EIO')))).rejects.toThrow('EIO');
});
