import { UploadedFile } from 'typed-requests';
import { expect, test } from 'vitest';

const words = (...numbers) =>
  Buffer.from(numbers.map((number) => number.toString(16).padStart(8, '0')).join(''), 'hex');

function box(type, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([words(content.length + 8), Buffer.from(type), content]);
}

// sharp cannot write HEIC, so these are the boxes of a photo that is kept as tiles, without its pixels.
test.each([
  ['narrow', [0, 0, 0, 0], [0, 1, 1, 0x81], [0, 2, 2, 2, 0x83]],
  ['wide', [1, 0, 0, 1], [0, 0, 0, 1, 1, 0x80, 1], [0, 0, 0, 2, 2, 0, 2, 0x80, 3]],
])('a HEIC has the size of its main picture, turned, and not of a tile: %s numbers', async (_, version, tile, main) => {
  const properties = box('ipco', box('ispe', words(0, 512, 512)), box('ispe', words(0, 4032, 3024)), box('irot', [3]));
  const described = box('iprp', properties, box('ipma', version, words(2), tile, main));
  const buffer = Buffer.concat([
    box('ftyp', 'heic', words(0), 'mif1heic'),
    box('meta', words(0), box('pitm', words(0), [0, 2]), described),
  ]);
  const upload = { fieldname: 'a', originalname: 'a', mimetype: '', size: buffer.length, buffer };
  expect(await UploadedFile.from(upload)).toMatchObject({ extension: 'heic', width: 3024, height: 4032 });
});
