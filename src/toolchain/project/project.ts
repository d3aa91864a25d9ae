import { createFileSystemLayer } from 'typescript/fs';
import type { API, CompilerOptions, Program } from 'typescript/sync';
import { CLASS_REGISTRY } from '../../model/generated-names.js';
import type { FileChanges } from '../../reflect/analysis.js';
import { remembered } from '../../reflect/remembered.js';
import type { FileRecord, ProjectCache, ProjectRecord } from './project-cache.js';
import { ProjectReader, type Reading, unchangedSince } from './read-project.js';
import { globalFiles, reachable } from './stale-files.js';
import type { Config } from './tsconfig.js';

/** One tsconfig's files, with the transform worked out. */
export class Project {
  /** The project's own source files. */
  readonly files: ReadonlySet<string>;
  private readonly sources: Reading['sources'];
  private readonly record: ProjectRecord;
  /** While the compiler holds one program, the next is spared parsing the same files. */
  private readonly held: { dispose(): void }[] = [];
  private readonly made = new Map<string, unknown>();
  private globals: Set<string> | undefined;

  constructor(
    private readonly compiler: { readonly api: API },
    readonly config: Config,
    importsSource: boolean,
    private readonly cache?: ProjectCache,
  ) {
    const kept = cache?.read();
    // A type that was not resolved may be in a file that the record knows nothing of.
    const isSound = kept && !Object.values(kept.own).some(({ changes }) => changes?.problems.length);
    const unchanged = isSound ? unchangedSince(this.api, kept, config) : undefined;
    ({ record: this.record, sources: this.sources } = unchanged ?? this.read(kept, importsSource));
    this.files = new Set(this.sources.keys());
    if (!unchanged) this.save();
  }

  get api(): API {
    return this.compiler.api;
  }

  /** What is made in the compiler's process, once for as long as that runs. */
  inCompiler<T>(key: string, make: () => T): T {
    return remembered(this.made, key, make) as T;
  }

  private read(kept: ProjectRecord | undefined, importsSource: boolean): Reading {
    const { fileNames, options, projectReferences } = this.config;
    // Without strictNullChecks the checker forgets `| null`.
    const program = this.api.createProgram(fileNames, { ...options, strictNullChecks: true }, { projectReferences });
    this.held.push(program);
    return new ProjectReader(this.api, program, this.config, importsSource).read(kept);
  }

  recordOf(fileName: string): FileRecord {
    return this.record.own[fileName] as FileRecord;
  }

  sourceOf(fileName: string): string {
    return this.sources.get(fileName) as string;
  }

  changesTo(fileName: string): FileChanges | undefined {
    return this.record.own[fileName]?.changes;
  }

  /** The file's text with its types added. */
  typedSourceOf(fileName: string): string {
    const fromTheEnd = (this.changesTo(fileName)?.insertions ?? []).toSorted((a, b) => b.position - a.position);
    return fromTheEnd.reduce(
      (text, { position, text: added }) => text.slice(0, position) + added + text.slice(position),
      this.sourceOf(fileName),
    );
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
    const reached = this.changesTo(fileName)?.restOnAllFiles ? this.files : this.reachableFrom(fileName);
    const all = new Set([...reached, ...this.globals, this.config.path]);
    return [...all].filter((name) => name !== fileName);
  }

  /** Whether every file is still as it was read. */
  isCurrent(): boolean {
    return unchangedSince(this.api, this.record, this.config) !== undefined;
  }

  /** The files as they were read and transformed, under options for emitting them. */
  transformed(overrides: CompilerOptions, rootFiles: readonly string[] = this.config.fileNames): Program {
    const files = [...this.files].map((name) => [name, this.typedSourceOf(name)] as const);
    const { options, projectReferences } = this.config;
    // The generated code is not written for the checker.
    const compilerOptions = { ...options, noEmitOnError: false, ...overrides };
    const snapshot = this.api.createSnapshot({
      fileSystem: createFileSystemLayer(files),
      createPrograms: [{ rootFiles, compilerOptions, options: { projectReferences } }],
    });
    this.held.push(snapshot);
    return snapshot.operation.createdPrograms[0];
  }

  dispose(): void {
    for (const each of this.held) each.dispose();
  }

  /** For when the compiler's process ends. What has been read stays. */
  forgetCompiler(): void {
    this.held.length = 0;
    this.made.clear();
  }

  save(): void {
    this.cache?.write(this.record);
  }
}
