import type { FileBytes } from './file-bytes.js';

// Offsets are those of Microsoft's description of the format, MS-CFB. The file is a small disk of numbered sectors.

const ENTRY_BYTES = 128;
const TABLES_IN_HEADER = 109;
/** Greater numbers mark the end of a chain, or no entry. */
const MAX_NUMBER = 0xfffffffa;
const MAX_ENTRIES = 2048;
const STREAM = 2;

/** The sectors of the directory, joined. */
async function readDirectory(file: FileBytes): Promise<Buffer> {
  const header = file.head;
  const sectorBytes = header.readUInt16LE(30) === 12 ? 4096 : 512;
  const numbersPerSector = sectorBytes / 4;
  const readSector = (sector: number): Promise<Buffer> => file.read((sector + 1) * sectorBytes, sectorBytes);

  // The sectors of the table that links each sector to its next. The header lists the first, and a chain the rest.
  const tables = Array.from({ length: TABLES_IN_HEADER }, (_, index) => header.readUInt32LE(76 + index * 4));
  let moreTables = header.readUInt32LE(68);
  async function sectorAfter(sector: number): Promise<number> {
    const table = Math.floor(sector / numbersPerSector);
    while (tables.length <= table) {
      const list = await readSector(moreTables);
      for (let at = 0; at < sectorBytes - 4; at += 4) tables.push(list.readUInt32LE(at));
      moreTables = list.readUInt32LE(sectorBytes - 4);
    }
    return (await readSector(tables[table] as number)).readUInt32LE((sector % numbersPerSector) * 4);
  }

  const sectors: Buffer[] = [];
  let sector = header.readUInt32LE(48);
  while (sector <= MAX_NUMBER && sectors.length * sectorBytes < MAX_ENTRIES * ENTRY_BYTES) {
    sectors.push(await readSector(sector));
    sector = await sectorAfter(sector);
  }
  return Buffer.concat(sectors);
}

/** The names of the streams at the top, in lower case. Deeper ones are embedded, such as a workbook in a letter. */
export async function topStreams(file: FileBytes): Promise<string[]> {
  const directory = await readDirectory(file);
  const names: string[] = [];
  // The root's children are a binary tree. A set visits each once, even if the tree has a loop.
  const entries = new Set([directory.readUInt32LE(76)]);
  for (const index of entries) {
    const entry = directory.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
    if (entry.length < ENTRY_BYTES) continue;
    if (entry[66] === STREAM) names.push(entry.toString('utf16le', 0, entry.readUInt16LE(64) - 2).toLowerCase());
    entries.add(entry.readUInt32LE(68)).add(entry.readUInt32LE(72));
  }
  return names;
}
