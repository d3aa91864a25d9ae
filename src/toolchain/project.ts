import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { SourceFile, StringLiteral } from 'typescript/ast';
import { createFileSystemLayer } from 'typescript/fs';
import { type API, type CompilerOptions, formatDiagnostics, type Program } from 'typescript/sync';
import { CLASS_REGISTRY } from '../model/generated-names.js';
import { Analysis, type FileChanges } from '../reflect/analysis.js';
import { stampOf } from './paths.js';
import { basisOf, type FileRecord, hashOf, type ProjectCache, type ProjectRecord } from './project-cache.js';
import {
  affectedBy,
  DECLARES_GLOBALS,
  globalFiles,
  hasSameForeignFiles,
  mayResolveAnew,
  reachable,
} from './stale-files.js';
import type { Config } from './tsconfig.js';

export const withoutMark = (text: string): string => text.replace(/^\uFEFF/, '');
const readSource = (path: string): string => withoutMark(readFileSync(path, 'utf8'));

export function applyChanges({ source, insertions }: FileChanges): string {
  const fromTheEnd = insertions.toSorted((a, b) => b.position - a.position);
  return fromTheEnd.reduce(
    (text, { position, text: added }) => text.slice(0, position) + added + text.slice(position),
    source,
  );
}

/** A class that cannot be imported is handed over in a registry, which changes files other than the one that needs it. */
const usesRegistry = (changes: FileRecord['changes']): boolean =>
  Boolean(changes?.insertions.some(({ text }) => text.includes(CLASS_REGISTRY) || text.includes('$t.registered(')));

/** One tsconfig's files, with the transform worked out. With a cache, only for the files that an edit can affect. */
export class Project {
  /** The project's own source files. */
  readonly files: ReadonlySet<string>;
  private readonly sources = new Map<string, string>();
  private readonly record: ProjectRecord;
  private globals: Set<string> | undefined;

  constructor(
    readonly api: API,
    readonly config: Config,
    private readonly importsSource: boolean,
    private readonly cache?: ProjectCache,
  ) {
    // Without strictNullChecks the checker forgets `| null`.
    const program = api.createProgram(
      config.fileNames,
      { ...config.options, strictNullChecks: true },
      { projectReferences: config.projectReferences },
    );
    try {
      const roots = new Set(config.fileNames);
      const all: readonly string[] = program.getSourceFileNames();
      const isOwn = (name: string): boolean =>
        /\.[cm]?tsx?$/.test(name) && (roots.has(name) || !/\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(name));
      this.files = new Set(all.filter(isOwn));
      const foreign = Object.fromEntries(all.filter((name) => !isOwn(name)).map((name) => [name, stampOf(name)]));
      this.record = { basis: basisOf(config, this.files), own: {}, foreign };
      this.refresh(program);
    } finally {
      program.dispose();
    }
  }

  private refresh(program: Program): void {
    const { basis, own, foreign } = this.record;
    const kept = this.cache?.read();
    // Imports are not followed through JavaScript files.
    const hasScripts = Object.keys(foreign).some((name) => /\.[cm]?jsx?$/.test(name));
    const isUsable = kept?.basis === basis && hasSameForeignFiles(kept.foreign, foreign);
    const before = isUsable ? kept.own : {};
    const [were, are] = [
      { ...before, ...(isUsable ? kept.foreign : foreign) },
      new Set([...this.files, ...Object.keys(foreign)]),
    ];
    const moved = [
      ...Object.keys(were).filter((name) => !are.has(name)),
      ...[...are].filter((name) => !(name in were)),
    ];

    for (const name of this.files) {
      this.sources.set(name, readSource(name));
      const known = before[name];
      if (known?.hash === hashOf(this.sourceOf(name)) && !mayResolveAnew(known, moved)) own[name] = known;
    }
    const edited = [...this.files].filter((name) => !own[name]);
    if (edited.length === 0 && moved.length === 0) return;
    this.describe(program, edited);

    const affected = hasScripts ? this.files : affectedBy(edited, before, own);
    for (const name of affected) this.recordOf(name).code = {};
    const withClasses = [...affected].filter((name) => /\bclass\b/.test(this.sourceOf(name)));
    const needed = reachable(own, [...withClasses, ...globalFiles(own)]);
    const isTied = (records: ProjectRecord['own']): boolean =>
      Object.values(records).some(({ changes }) => usesRegistry(changes));
    const isPartial = !isTied(before) && affected.size < this.files.size;
    if (isPartial) this.analyse(program, needed);
    if (!isPartial || isTied(own)) this.analyse(program, this.files);
    this.save();
  }

  private describe(program: Program, names: readonly string[]): void {
    if (names.length === 0) return;
    const files = this.api.batch(...names.map((name) => program.getSourceFile.gen(name))) as SourceFile[];
    const errors = program.getSyntacticDiagnostics(names);
    // Files of one kind in one folder resolve a specifier alike.
    const importsOf = ({ fileName, imports }: SourceFile): [string, StringLiteral][] =>
      (imports as StringLiteral[]).map((node) => [`${dirname(fileName)} ${extname(fileName)} ${node.text}`, node]);
    const specifiers = [...new Map(files.flatMap(importsOf))];
    const found = this.api.batch(
      ...specifiers.map(([, node]) => program.getResolvedModuleFromModuleSpecifier.gen(node)),
    );
    const targets = new Map(specifiers.map(([key], index) => [key, found[index]?.resolvedFileName]));

    for (const [index, file] of files.entries()) {
      const name = names[index] as string;
      const { text, externalModuleIndicator } = file;
      this.sources.set(name, text);
      this.record.own[name] = {
        hash: hashOf(text),
        imports: Object.fromEntries(importsOf(file).map(([key, node]) => [node.text, targets.get(key) ?? null])),
        isGlobal: !externalModuleIndicator || DECLARES_GLOBALS.test(text) || /\bdefineType\b/.test(text),
        syntaxErrors: formatDiagnostics(
          errors.filter(({ fileName }) => fileName === name),
          this.api,
        ),
        code: {},
      };
    }
  }

  private analyse(program: Program, files: ReadonlySet<string>): void {
    const analysis = new Analysis(this.api, program, files, dirname(this.config.path), this.importsSource);
    for (const name of files) {
      const found = analysis.changesTo(name);
      const changes = found && { insertions: found.insertions, problems: found.problems };
      const record = this.recordOf(name);
      if (JSON.stringify(changes) !== JSON.stringify(record.changes)) Object.assign(record, { changes, code: {} });
    }
  }

  recordOf(fileName: string): FileRecord {
    return this.record.own[fileName] as FileRecord;
  }

  sourceOf(fileName: string): string {
    return this.sources.get(fileName) as string;
  }

  changesTo(fileName: string): FileChanges | undefined {
    const changes = this.record.own[fileName]?.changes;
    return changes && { ...changes, source: this.sourceOf(fileName) };
  }

  registersClassesOf(fileName: string): boolean {
    return Boolean(this.changesTo(fileName)?.insertions.some(({ text }) => text.includes(CLASS_REGISTRY)));
  }

  reachableFrom(fileName: string): string[] {
    return [...reachable(this.record.own, [fileName])];
  }

  /** The other files in which an edit can change this one's types. An alias leaves no import behind to tell of it. */
  dependenciesOf(fileName: string): string[] {
    this.globals ??= globalFiles(this.record.own);
    const all = new Set([...this.reachableFrom(fileName), ...this.globals, this.config.path]);
    return [...all].filter((name) => name !== fileName);
  }

  /** Whether every file is still as it was read. */
  isCurrent(): boolean {
    return (
      [...this.sources].every(([name, text]) => existsSync(name) && readSource(name) === text) &&
      Object.entries(this.record.foreign).every(([name, stamp]) => stampOf(name) === stamp)
    );
  }

  /** The files as they were read and transformed, under options for emitting them. */
  transformed(overrides: CompilerOptions, rootFiles: readonly string[] = this.config.fileNames): Program {
    const files = [...this.sources].map(([name, source]) => {
      const changes = this.changesTo(name);
      return [name, changes ? applyChanges(changes) : source] as const;
    });
    const { options, projectReferences } = this.config;
    // The generated code is not written for the checker.
    const compilerOptions = { ...options, noEmitOnError: false, ...overrides };
    const snapshot = this.api.createSnapshot({
      fileSystem: createFileSystemLayer(files),
      createPrograms: [{ rootFiles, compilerOptions, options: { projectReferences } }],
    });
    return snapshot.operation.createdPrograms[0];
  }

  save(): void {
    this.cache?.write(this.record);
  }
}
