import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { type API, ModuleKind } from 'typescript/sync';
import { formatOf, readText } from '../files.js';
import { type FileRecord, hashOf, type ProjectRecord } from './project-cache.js';
import type { Config } from './tsconfig.js';

type Records = Readonly<Record<string, FileRecord>>;

export const DECLARES_GLOBALS = /\bdeclare\s+(?:global|module)\b|\bexport\s+as\s+namespace\b/;

/** The given files and every own file that they import, at any depth. */
export function reachable(records: Records, from: Iterable<string>): Set<string> {
  const reached = new Set(from);
  for (const name of reached)
    for (const target of Object.values(records[name]?.imports ?? {}))
      if (target && records[target]) reached.add(target);
  return reached;
}

/** The files whose types any file may use without importing them. */
export const globalFiles = (records: Records): Set<string> =>
  reachable(
    records,
    Object.keys(records).filter((name) => records[name]?.isGlobal),
  );

export const importModeOf = (file: string): ModuleKind.ESNext | ModuleKind.CommonJS =>
  formatOf(file) === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;

/** By file, where its imports lead now. Any file that comes or goes may change that, in the program or not. */
export function leadsOf(api: API, { options }: Config, records: Records): Map<string, string> {
  const questionsOf = ([name, { imports }]: [string, FileRecord]): string[] =>
    Object.keys(imports).flatMap((specifier) =>
      isBuiltin(specifier) ? [] : [JSON.stringify([specifier, dirname(name), importModeOf(name)])],
    );
  const asked = Object.entries(records).map((entry) => [entry[0], questionsOf(entry)] as const);
  const questions = [...new Set(asked.flatMap(([, each]) => each))];
  const resolver = api.createModuleResolver(options);
  const found = api.batch(
    ...questions.map((question) =>
      resolver.resolveModuleName.gen(...(JSON.parse(question) as [string, string, ModuleKind.ESNext])),
    ),
  );
  resolver.dispose();
  const answers = new Map(
    questions.map((question, index) => [question, found[index]?.resolvedModule?.resolvedFileName]),
  );
  return new Map(asked.map(([name, each]) => [name, hashOf(each.map((question) => answers.get(question)).join())]));
}

function isPlainModule(path: string): boolean {
  const text = readText(path);
  // An `export` after `declare namespace` may be that namespace's, in a file of global types.
  return /^(?:import|export)\b/m.test(text.split(/^declare namespace /m)[0] as string) && !DECLARES_GLOBALS.test(text);
}

/** Whether the packages' declarations say what they did. Plain modules may come and go with the files that import them. */
export function hasSameForeignFiles(before: ProjectRecord['foreign'], after: ProjectRecord['foreign']): boolean {
  return Object.keys({ ...before, ...after }).every((name) =>
    name in before && name in after ? before[name] === after[name] : isPlainModule(name),
  );
}

/** The files whose results may differ because the `edited` ones do: those that import them, at any depth, or all. */
export function affectedBy(edited: readonly string[], before: Records, after: Records): Set<string> {
  const names = Object.keys(after);
  const globals = new Set([...globalFiles(before), ...globalFiles(after)]);
  if ([...edited, ...Object.keys(before).filter((name) => !after[name])].some((name) => globals.has(name)))
    return new Set(names);

  const importers = new Map<string | null, string[]>(names.map((name) => [name, []]));
  for (const name of names)
    for (const target of Object.values(after[name]?.imports ?? {})) importers.get(target)?.push(name);
  const affected = new Set(edited);
  for (const name of affected) for (const importer of importers.get(name) ?? []) affected.add(importer);
  return affected;
}
