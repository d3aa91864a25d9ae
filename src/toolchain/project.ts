import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createFileSystemLayer } from 'typescript/fs';
import {
  API,
  type CompilerOptions,
  type Diagnostic,
  formatDiagnostics,
  ModuleKind,
  ModuleResolutionKind,
  type ParsedCommandLine,
  type Program,
} from 'typescript/sync';
import { Analysis, type FileChanges } from '../reflect/analysis.js';

type Config = Pick<ParsedCommandLine, 'fileNames' | 'options' | 'projectReferences'>;

/** TypeScript writes paths with forward slashes on every system. */
export const normalise = (path: string): string => resolve(path).replaceAll('\\', '/');

export function findUp(directory: string, name: string): string | undefined {
  const candidate = join(directory, name);
  if (existsSync(candidate)) return normalise(candidate);
  return dirname(directory) === directory ? undefined : findUp(dirname(directory), name);
}

export function applyChanges({ source, insertions }: FileChanges): string {
  const fromTheEnd = insertions.toSorted((a, b) => b.position - a.position);
  return fromTheEnd.reduce(
    (text, { position, text: added }) => text.slice(0, position) + added + text.slice(position),
    source,
  );
}

/** One tsconfig's files, with their types read and the transform worked out. */
export class Project {
  readonly analysis: Analysis;
  private readonly program: Program;
  private syntaxErrors: readonly Diagnostic[] | undefined;

  constructor(
    private readonly api: API,
    readonly config: Config,
    root: string,
    importsSource: boolean,
  ) {
    // Without strictNullChecks the checker forgets `| null`.
    this.program = api.createProgram(
      config.fileNames,
      { ...config.options, strictNullChecks: true },
      { projectReferences: config.projectReferences },
    );
    const roots = new Set<string>(config.fileNames);
    const own = this.program
      .getSourceFileNames()
      .filter(
        (name) =>
          /\.[cm]?tsx?$/.test(name) && (roots.has(name) || !/\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(name)),
      );
    this.analysis = new Analysis(api, this.program, new Set(own), root, importsSource);
  }

  /** The same files as transformed, under options for emitting them. */
  transformed(overrides: CompilerOptions): Program {
    const files = this.analysis.changedFiles.map(
      (name) => [name, applyChanges(this.analysis.changesTo(name) as FileChanges)] as const,
    );
    const { fileNames: rootFiles, options, projectReferences } = this.config;
    // The generated code is not written for the checker.
    const compilerOptions = { ...options, noEmitOnError: false, ...overrides };
    const snapshot = this.api.createSnapshot({
      fileSystem: createFileSystemLayer(files),
      createPrograms: [{ rootFiles, compilerOptions, options: { projectReferences } }],
    });
    return snapshot.operation.createdPrograms[0];
  }

  dispose(): void {
    this.program.dispose();
  }

  syntaxErrorsIn(fileName: string): string {
    this.syntaxErrors ??= this.program.getSyntacticDiagnostics([...this.analysis.files]);
    return formatDiagnostics(
      this.syntaxErrors.filter((error) => error.fileName === fileName),
      this.api,
    );
  }
}

const WITHOUT_TSCONFIG: CompilerOptions = {
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
};

interface WorkspaceOptions {
  /** In place of the nearest one to each file. */
  readonly tsconfig?: string;
  readonly importsSource: boolean;
}

/** Finds the project for a file, and opens each one once. */
export class Workspace {
  private knownApi: API | undefined;
  private readonly projects = new Map<string, Project>();

  constructor(private readonly options: WorkspaceOptions) {}

  get api(): API {
    this.knownApi ??= new API({ cwd: process.cwd() });
    return this.knownApi;
  }

  projectFor(file: string): Project {
    const fileName = normalise(file);
    const open = [...this.projects.values()].find(({ analysis }) => analysis.files.has(fileName));
    if (open) return open;

    const { path, config } = this.configFor(fileName);
    // A file that the tsconfig leaves out, such as a test, joins the project.
    const fileNames = [
      ...new Set([...(this.projects.get(path)?.config ?? config).fileNames, fileName]),
    ] as Config['fileNames'];
    const project = new Project(this.api, { ...config, fileNames }, dirname(path), this.options.importsSource);
    this.projects.get(path)?.dispose();
    this.projects.set(path, project);
    return project;
  }

  private configFor(fileName: string): { path: string; config: Config } {
    const path = this.options.tsconfig ? normalise(this.options.tsconfig) : findUp(dirname(fileName), 'tsconfig.json');
    if (path === undefined) return { path: fileName, config: { fileNames: [], options: WITHOUT_TSCONFIG } };
    const nearest = { path, config: this.api.parseConfigFile(path) };
    const includes = ({ config }: { config: Config }): boolean => config.fileNames.some((name) => name === fileName);
    if (includes(nearest)) return nearest;
    // A solution tsconfig has no files of its own, only references.
    const referenced = (nearest.config.projectReferences ?? []).map((reference) =>
      reference.path.endsWith('.json') ? reference.path : `${reference.path}/tsconfig.json`,
    );
    return (
      referenced
        .filter(existsSync)
        .map((each) => ({ path: each, config: this.api.parseConfigFile(each) }))
        .find(includes) ?? nearest
    );
  }

  /** Forgets every type. The next file opens its project anew. */
  close(): void {
    this.knownApi?.close();
    this.knownApi = undefined;
    this.projects.clear();
  }
}
