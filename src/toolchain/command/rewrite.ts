import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { type CompilerOptions, ScriptTarget } from 'typescript/sync';
import { isTypeScript, normalise } from '../files.js';
import type { Project } from '../project/project.js';
import type { Compiler } from '../typescript/compiler.js';
import { hasDecorators } from '../typescript/decorators.js';

export interface OutputFile {
  readonly path: string;
  readonly text: string;
  readonly source: string;
}

type Emit = (files: readonly string[], overrides: CompilerOptions) => OutputFile[];

/** What we use of the API of TypeScript 5 and 6. */
interface OldApi {
  sys: object;
  parseCommandLine(args: readonly string[]): OldConfig;
  getParsedCommandLineOfConfigFile(path: string, options: object, host: object): OldConfig;
  createCompilerHost(options: object): { readFile(path: string): string | undefined };
  createProgram(options: object): {
    getSourceFile(path: string): object | undefined;
    emit(file: object, write: (path: string, text: string) => void): void;
  };
}

interface OldConfig {
  fileNames: string[];
  options: object;
  projectReferences?: object[];
}

/** The older compilers lay out their files and import modules in their own way, so their JavaScript comes from them. */
function oldEmit({ directory }: Compiler, project: Project, args: readonly string[]): Emit {
  const ts: OldApi = require(directory);
  const commandLine = ts.parseCommandLine(args);
  const configHost = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { fileNames, options, projectReferences } = project.config.options.configFilePath
    ? ts.getParsedCommandLineOfConfigFile(project.config.path, commandLine.options, configHost)
    : commandLine;
  return (files, overrides) => {
    const host = ts.createCompilerHost(options);
    const { readFile } = host;
    host.readFile = (path) =>
      project.changesTo(normalise(path)) ? project.typedSourceOf(normalise(path)) : readFile(path);
    const forOurCode = { ...options, noEmitOnError: false, ...overrides };
    const program = ts.createProgram({ rootNames: fileNames, options: forOurCode, projectReferences, host });
    const written: OutputFile[] = [];
    for (const source of files) {
      const file = program.getSourceFile(source);
      if (file) program.emit(file, (path, text) => written.push({ path, text, source }));
    }
    return written.filter(({ path }) => /\.[cm]?jsx?(?:\.map)?$/.test(path));
  };
}

const nativeEmit =
  (project: Project): Emit =>
  (files, overrides) =>
    [...project.transformed(overrides).getJavaScriptEmit(files).outputFiles].map(
      ([path, { text, sourceFileName }]) => ({
        path,
        text,
        source: sourceFileName ?? '',
      }),
    );

/** With `inlineSources`, a map holds the source. It must be the file as it was written. */
function restoreSource(output: string, project: Project, fileName: string): string {
  const restore = (json: string): string => {
    const map = JSON.parse(json);
    return JSON.stringify({
      ...map,
      sourcesContent: map.sourcesContent?.map((text: string) =>
        text === project.typedSourceOf(fileName) ? project.sourceOf(fileName) : text,
      ),
    });
  };
  if (output.startsWith('{"version"')) return restore(output);
  return output.replace(/(?<=sourceMappingURL=data:application\/json;base64,).*/, (encoded) =>
    Buffer.from(restore(Buffer.from(encoded, 'base64').toString())).toString('base64'),
  );
}

/** The JavaScript of the files with data classes, and of those in which tsc leaves decorators. */
export function emitAgain(compiler: Compiler, project: Project, args: readonly string[]): OutputFile[] {
  const { target, experimentalDecorators, inlineSources, useDefineForClassFields = true } = project.config.options;
  const sources = [...project.files].filter(isTypeScript);
  const leavesDecorators = target === ScriptTarget.ESNext && !experimentalDecorators;
  const decorated = new Set(
    leavesDecorators ? sources.filter((name) => hasDecorators(project.api, name, project.sourceOf(name))) : [],
  );
  const batches: [string[], CompilerOptions][] = [
    [sources.filter((name) => project.changesTo(name) && !decorated.has(name)), {}],
    [[...decorated], { target: ScriptTarget.ES2022, useDefineForClassFields }],
  ];
  const emit = compiler.major < 7 ? oldEmit(compiler, project, args) : nativeEmit(project);
  return batches
    .flatMap((batch) => (batch[0].length > 0 ? emit(...batch) : []))
    .map(({ path, text, source }) => ({
      path,
      source,
      text: inlineSources && project.changesTo(source) ? restoreSource(text, project, source) : text,
    }));
}

/** tsc may have skipped a project, and a watcher restarts on any write. */
export function overwrite(files: readonly OutputFile[]): void {
  for (const { path, text } of files)
    if (existsSync(path) && readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}
