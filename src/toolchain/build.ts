import { spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { API, type ParsedCommandLine } from 'typescript/sync';
import type { FileChanges } from '../reflect/analysis.js';
import { applyChanges, findUp, normalise, Project } from './project.js';

// tsc's exit codes.
const NOTHING_WRITTEN = 1;
const WRITTEN_WITH_ERRORS = 2;

function runTsc(args: readonly string[]): number {
  const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  return spawnSync(process.execPath, [tsc, ...args], { stdio: 'inherit' }).status ?? NOTHING_WRITTEN;
}

function configFor(api: API, commandLine: ParsedCommandLine): { root: string; config: ParsedCommandLine } | undefined {
  if (commandLine.fileNames.length > 0) return { root: process.cwd(), config: commandLine };
  const { project } = commandLine.options;
  const path =
    project === undefined
      ? findUp(process.cwd(), 'tsconfig.json')
      : normalise(
          statSync(project, { throwIfNoEntry: false })?.isDirectory() ? join(project, 'tsconfig.json') : project,
        );
  if (path === undefined || !statSync(path, { throwIfNoEntry: false })) return undefined;
  const config = api.parseConfigFile(path);
  return { root: dirname(path), config: { ...config, options: { ...config.options, ...commandLine.options } } };
}

/** With `inlineSources`, a map holds the source. It must be the file as it was written. */
function restoreSource(output: string, changes: FileChanges): string {
  const restore = (json: string): string => {
    const map = JSON.parse(json);
    return JSON.stringify({
      ...map,
      sourcesContent: map.sourcesContent?.map((text: string) =>
        text === applyChanges(changes) ? changes.source : text,
      ),
    });
  };
  if (output.startsWith('{"version"')) return restore(output);
  return output.replace(/(?<=sourceMappingURL=data:application\/json;base64,).*/, (encoded) =>
    btoaUtf8(restore(Buffer.from(encoded, 'base64').toString())),
  );
}

const btoaUtf8 = (text: string): string => Buffer.from(text).toString('base64');

/**
 * Runs tsc itself, so that the diagnostics, the declarations and the layout are tsc's own. Then the JavaScript of the
 * files with data classes is written again, with their types. Returns the exit code.
 */
export function build(args: readonly string[]): number {
  const unsupported = args.find((argument) => /^--?(?:w|watch|b|build)$/i.test(argument));
  if (unsupported) {
    throw new Error(
      `typed-requests build does not take ${unsupported}. Build each project with -p; to watch, use \`node --watch --import typed-requests/register\`.`,
    );
  }
  const status = runTsc(args);
  const api = new API({ cwd: process.cwd() });
  try {
    const commandLine = api.parseCommandLine(args);
    const { help, version, init, showConfig, listFilesOnly } = commandLine.options as Record<string, unknown>;
    const found =
      commandLine.errors.length > 0 || help || version || init || showConfig || listFilesOnly
        ? undefined
        : configFor(api, commandLine);
    if (found === undefined) return status;

    const project = new Project(api, found.config, found.root, false);
    const { analysis } = project;
    const { noEmit, emitDeclarationOnly, noEmitOnError } = found.config.options;
    const problems = analysis.changedFiles.flatMap((fileName) => analysis.changesTo(fileName)?.problems ?? []);
    for (const problem of problems) console.log(problem.replace(' - ', ' - error: '));

    if (!noEmit && !emitDeclarationOnly && !(noEmitOnError && status !== 0)) {
      for (const [path, { text, sourceFileName }] of project.transformed({}).getJavaScriptEmit(analysis.changedFiles)
        .outputFiles) {
        const changes = analysis.changesTo(sourceFileName ?? '');
        writeFileSync(path, changes && found.config.options.inlineSources ? restoreSource(text, changes) : text);
      }
    }
    return status === 0 && problems.length > 0 ? WRITTEN_WITH_ERRORS : status;
  } finally {
    api.close();
  }
}
