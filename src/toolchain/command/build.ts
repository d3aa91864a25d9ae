import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { API, ParsedCommandLine } from 'typescript/sync';
import { configPath, findUp, normalise } from '../files.js';
import { Project } from '../project/project.js';
import { asMeant, type Config } from '../project/tsconfig.js';
import { type Compiler, compilerAt, typeReader } from '../typescript/compiler.js';
import { startApi } from '../typescript/start-api.js';
import { adaptNewConfig } from './init.js';
import { emitAgain, type OutputFile, overwrite } from './rewrite.js';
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

/** What we add to one project's build. */
interface Addition {
  readonly files: readonly OutputFile[];
  /** The types that cannot be checked. */
  readonly problems: readonly string[];
  readonly noEmitOnError: boolean | undefined;
}

/** Before tsc has ended, `hasErrors` is undefined, and so is the result where it would depend on that. */
function additionsFor(compiler: Compiler, allArgs: readonly string[], hasErrors?: boolean): Addition[] | undefined {
  const isSolution = BUILD.test(allArgs[0] ?? '');
  // A solution's projects read the declarations that tsc writes for the others.
  if (isSolution && hasErrors === undefined) return undefined;
  if (isSolution && allArgs.some((argument) => WRITES_NOTHING.test(argument))) return [];
  const args = isSolution ? allArgs.filter((argument) => !BUILD_FLAGS.test(argument)) : allArgs;
  const api = startApi();
  try {
    const commandLine = api.parseCommandLine(args);
    const { help, all, version, init, showConfig, listFilesOnly } = commandLine.options as Record<string, unknown>;
    if (help || all || version || init || showConfig || listFilesOnly) return [];
    // An older tsc may know an option that we do not, so only its own result tells.
    if (commandLine.errors.length > 0 && hasErrors === undefined) return undefined;
    if (commandLine.errors.length > 0 && hasErrors) return [];

    return (isSolution ? solutionOf : projectOf)(api, commandLine).map((config) => {
      const project = new Project({ api }, config, false);
      const { noEmit, emitDeclarationOnly, noEmitOnError } = config.options;
      const emits = !noEmit && !emitDeclarationOnly && !(noEmitOnError && hasErrors);
      return {
        files: emits ? emitAgain(compiler, project, args) : [],
        problems: [...project.files].flatMap((fileName) => project.changesTo(fileName)?.problems ?? []),
        noEmitOnError,
      };
    });
  } finally {
    api.close();
  }
}

/** Puts the additions over what tsc has written. Tells whether every type can be checked. */
function add(additions: readonly Addition[], hasErrors: boolean): boolean {
  for (const { files, noEmitOnError } of additions) if (!(noEmitOnError && hasErrors)) overwrite(files);
  const problems = additions.flatMap((each) => each.problems);
  for (const problem of problems) console.log(problem.replace(' - ', ' - error: '));
  return problems.length === 0;
}

/** While tsc runs. What goes wrong here does so again after it, when its own report of the cause is out. */
function additionsAhead(compiler: Compiler, args: readonly string[]): Addition[] | undefined {
  try {
    return additionsFor(compiler, args);
  } catch {
    return undefined;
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
  const finish = (hasErrors: boolean, ahead?: Addition[]): boolean =>
    add(ahead ?? additionsFor(compiler, args, hasErrors) ?? [], hasErrors);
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
  const running = runTsc(compiler, args);
  const ahead = additionsAhead(compiler, args);
  const status = await running;
  if (isNew && existsSync('tsconfig.json')) adaptNewConfig();
  return finish(status !== 0, ahead) || status !== 0 ? status : WRITTEN_WITH_ERRORS;
}
