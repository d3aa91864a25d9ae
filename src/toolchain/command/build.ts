import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { API, ParsedCommandLine } from 'typescript/sync';
import { configPath, findUp, normalise } from '../files.js';
import { Project } from '../project/project.js';
import { asMeant, type Config } from '../project/tsconfig.js';
import { type Compiler, compilerAt, typeReader } from '../typescript/compiler.js';
import { startApi } from '../typescript/start-api.js';
import { adaptNewConfig } from './init.js';
import { rewrite } from './rewrite.js';
import { runTsc, WRITTEN_WITH_ERRORS, watchTsc } from './tsc.js';

const BUILD = /^--?(?:b|build)$/i;
const WATCH = /^--?(?:w|watch)$/i;
/** With `--build` these have a meaning of their own. */
const BUILD_FLAGS = /^--?(?:b|build|v|verbose|f|force|stopBuildOnErrors)$/i;
const WRITES_NOTHING = /^--?(?:d|dry|clean)$/i;

function readConfig(api: API, path: string, { options }: ParsedCommandLine): Config {
  const parsed = api.parseConfigFile(path);
  // Like tsc, we read a referenced project's declarations, so that added imports lead to its output.
  const all = { ...parsed.options, ...options, disableSourceOfProjectReferenceRedirect: true };
  return asMeant(path, { ...parsed, options: all });
}

/** The named projects and all that they refer to. */
function solutionOf(api: API, commandLine: ParsedCommandLine): Config[] {
  const paths = new Set((commandLine.fileNames.length > 0 ? commandLine.fileNames : ['.']).map(configPath));
  const configs: Config[] = [];
  for (const path of paths) {
    if (!existsSync(path)) continue;
    const config = readConfig(api, path, commandLine);
    for (const reference of config.projectReferences ?? []) paths.add(configPath(reference.path));
    configs.push(config);
  }
  return configs;
}

function projectOf(api: API, commandLine: ParsedCommandLine): Config[] {
  // The value of an option that only an older tsc knows is taken for a file.
  const fileNames = commandLine.fileNames.filter((name) => existsSync(name));
  if (fileNames.length > 0) return [asMeant(normalise('tsconfig.json'), { ...commandLine, fileNames })];
  const { project } = commandLine.options;
  const path = project === undefined ? findUp(process.cwd(), 'tsconfig.json') : configPath(project);
  return path !== undefined && existsSync(path) ? [readConfig(api, path, commandLine)] : [];
}

/** Adds the types to what tsc has written, and returns the types that cannot be checked. */
function addTypes(compiler: Compiler, allArgs: readonly string[], hasErrors: boolean): string[] {
  const isSolution = BUILD.test(allArgs[0] ?? '');
  if (isSolution && allArgs.some((argument) => WRITES_NOTHING.test(argument))) return [];
  const args = isSolution ? allArgs.filter((argument) => !BUILD_FLAGS.test(argument)) : allArgs;
  const api = startApi();
  try {
    const commandLine = api.parseCommandLine(args);
    const { help, all, version, init, showConfig, listFilesOnly } = commandLine.options as Record<string, unknown>;
    const isRefused = hasErrors && commandLine.errors.length > 0;
    if (isRefused || help || all || version || init || showConfig || listFilesOnly) return [];

    return (isSolution ? solutionOf : projectOf)(api, commandLine).flatMap((config) => {
      const project = new Project({ api }, config, false);
      const { noEmit, emitDeclarationOnly, noEmitOnError } = config.options;
      if (!noEmit && !emitDeclarationOnly && !(noEmitOnError && hasErrors)) rewrite(compiler, project, args);
      return [...project.files].flatMap((fileName) => project.changesTo(fileName)?.problems ?? []);
    });
  } finally {
    api.close();
  }
}

/** In a monorepo, `-p` may name a package that has a TypeScript of its own. */
function compilerFor(args: readonly string[]): Compiler {
  const project = args.find((_, index) => /^--?(?:p|project)$/i.test(args[index - 1] ?? ''));
  return compilerAt(project ? dirname(configPath(project)) : process.cwd()) ?? typeReader();
}

/**
 * Runs the project's own tsc, so that the diagnostics, the declarations and the layout are its own. Then the JavaScript
 * of the files with data classes is written again, with their types. Returns the exit code.
 */
export async function build(args: readonly string[]): Promise<number> {
  const compiler = compilerFor(args);
  const finish = (hasErrors: boolean): boolean => {
    const problems = addTypes(compiler, args, hasErrors);
    for (const problem of problems) console.log(problem.replace(' - ', ' - error: '));
    return problems.length === 0;
  };
  if (args.some((argument) => WATCH.test(argument))) {
    return watchTsc(compiler, args, (hasErrors) => {
      try {
        finish(hasErrors);
      } catch (error) {
        // A file may have gone in the middle of a round. The next one mends it.
        console.error(error instanceof Error ? error.message : error);
      }
    });
  }
  const isNew = args.some((argument) => /^--?init$/i.test(argument)) && !existsSync('tsconfig.json');
  const status = runTsc(compiler, args);
  if (isNew && existsSync('tsconfig.json')) adaptNewConfig();
  return finish(status !== 0) || status !== 0 ? status : WRITTEN_WITH_ERRORS;
}
