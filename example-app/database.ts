import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { DataSource } from 'typeorm';
import { Author, Post, Session, User } from './entities.js';
import { migrations } from './migrations.js';

/** sql.js works in memory, and the whole database is written out after each change. */
export function openDatabase(file: string): Promise<DataSource> {
  return new DataSource({
    type: 'sqljs',
    database: existsSync(file) ? readFileSync(file) : undefined,
    entities: [Author, Post, Session, User],
    migrations,
    migrationsRun: true,
    autoSave: true,
    autoSaveCallback(bytes: Uint8Array) {
      // Stopping the server in the middle of a write must not leave half a file.
      writeFileSync(`${file}.tmp`, bytes);
      renameSync(`${file}.tmp`, file);
    },
  }).initialize();
}
