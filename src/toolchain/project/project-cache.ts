import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FileChanges } from '../../reflect/analysis.js';
import type { OwnFile } from '../../reflect/import-graph.js';
import { findUp, stampOf } from '../files.js';
import { typeReader } from '../typescript/compiler.js';
import type { Config } from './tsconfig.js';

/** What is known of one of a project's own files. */
export interface FileRecord {
  readonly hash: string;
  readonly imports: OwnFile['imports'];
  /** Where those lead for a resolver alone, which can be asked again without a program. */
  leads: string;
  /** It bears on files that do not import it, as declarations and `defineType` may. */
  readonly isGlobal: boolean;
  readonly syntaxErrors: string;
  changes?: FileChanges;
  /** Its JavaScript, for each way of running it that was asked for. */
  code: Record<string, string>;
}

export interface ProjectRecord {
  /** Everything but the program's files that the results rest on. */
  readonly basis: string;
  /** The hash of the list of files that the program starts from. */
  readonly roots: string;
  readonly own: Record<string, FileRecord>;
  /** The stamps of the program's other files, such as packages' declarations. */
  readonly foreign: Record<string, string>;
}

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64url');

export function basisOf({ path, options, projectReferences, lacksInterop }: Config, files: Iterable<string>): string {
  const folders = new Set([...files].map((file) => dirname(file)));
  const manifests = new Set([...folders].map((folder) => findUp(folder, 'package.json')));
  const locks = LOCK_FILES.map((name) => findUp(dirname(path), name));
  // A new folder in one of these brings global types, which nothing imports.
  const typeRoots = options.typeRoots ?? [findUp(dirname(path), 'node_modules/@types')];
  const stamps = [__filename, ...manifests, ...locks, ...typeRoots].map((file) => file && stampOf(file)).sort();
  return hashOf(JSON.stringify([typeReader().version, options, projectReferences, lacksInterop, stamps]));
}

/** Keeps a project's results between processes. It only saves time, so a failure to read or write it is no error. */
export class ProjectCache {
  private readonly path: string | undefined;

  constructor(config: Config, importsSource: boolean) {
    const packages = findUp(dirname(config.path), 'node_modules');
    const name = `${hashOf(`${config.path} ${importsSource}`).slice(0, 16)}.json`;
    this.path = packages && join(packages, '.cache/typed-requests', name);
  }

  read(): ProjectRecord | undefined {
    try {
      return this.path === undefined ? undefined : JSON.parse(readFileSync(this.path, 'utf8'));
    } catch {
      return undefined;
    }
  }

  write(record: ProjectRecord): void {
    if (this.path === undefined) return;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      // Another process may be reading it.
      const draft = `${this.path}.${randomUUID()}`;
      writeFileSync(draft, JSON.stringify(record));
      renameSync(draft, this.path);
    } catch {
      // A read-only disk, for one.
    }
  }
}
