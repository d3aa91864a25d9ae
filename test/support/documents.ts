import { createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32, deflateRawSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import XLSX from 'xlsx';

/** Bytes that do not compress, and are the same in each run. */
export const noise = (outputLength, seed = '') => createHash('shake128', { outputLength }).update(seed).digest();

const rows = (length) => Array.from({ length }, (_, index) => [index, noise(150, `${index}`).toString('base64')]);

export function sheetJs(bookType, length = 2): Buffer {
  const book = XLSX.utils.book_new();
  XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows(length)), 'Data');
  return XLSX.write(book, { type: 'buffer', bookType });
}

export async function streamedExcelJs(length, zip = {}): Promise<Buffer> {
  const stream = new PassThrough();
  const written = buffer(stream);
  const book = new ExcelJS.stream.xlsx.WorkbookWriter({ stream, zip });
  const sheet = book.addWorksheet('Data');
  for (const row of rows(length)) sheet.addRow(row).commit();
  await book.commit();
  return written;
}

/** A compound file with streams at these paths, by SheetJS's writer. */
export function compoundFile(streams): Buffer {
  const file = XLSX.CFB.utils.cfb_new();
  for (const [path, content] of Object.entries(streams)) XLSX.CFB.utils.cfb_add(file, path, content);
  return XLSX.CFB.write(file, { type: 'buffer' });
}

function numbers(...pairs): Buffer {
  return Buffer.concat(
    pairs.map(([width, value]) => Buffer.from(Array.from({ length: width }, (_, at) => value >>> (8 * at)))),
  );
}

/** A ZIP file as a stream writes one: each entry's sizes come after its content. */
export function streamedZip(entries): Buffer {
  const parts: Buffer[] = [];
  const records: Buffer[] = [];
  let position = 0;
  for (const [name, content] of Object.entries<any>(entries)) {
    const packed = deflateRawSync(content);
    const format = numbers([2, 20], [2, 8], [2, 8], [4, 0]);
    const sizes = numbers([4, crc32(content)], [4, packed.length], [4, content.length]);
    const lengths = numbers([2, name.length], [2, 0]);
    const part = [
      Buffer.from('PK\x03\x04'),
      format,
      Buffer.alloc(12),
      lengths,
      Buffer.from(name),
      packed,
      Buffer.from('PK\x07\x08'),
      sizes,
    ];
    records.push(
      Buffer.from('PK\x01\x02\x14\0'),
      format,
      sizes,
      lengths,
      Buffer.alloc(10),
      numbers([4, position]),
      Buffer.from(name),
    );
    position += parts[parts.push(Buffer.concat(part)) - 1].length;
  }
  const directory = Buffer.concat(records);
  const end = numbers([4, 0], [2, parts.length], [2, parts.length], [4, directory.length], [4, position], [2, 0]);
  return Buffer.concat([...parts, directory, Buffer.from('PK\x05\x06'), end]);
}

export const contentTypes = (main) =>
  `<?xml version="1.0"?><Types><Override PartName="/main.xml" ContentType="application/vnd.${main}.main+xml"/></Types>`;
