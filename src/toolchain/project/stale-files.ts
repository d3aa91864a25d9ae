import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { readText } from '../files.js';
import type { FileRecord, ProjectRecord } from './project-cache.js';

type Records = Readonly<Record<string, FileRecord>>;

export const DECLARES_GLOBALS = /\bdeclare\s+(?:global|module)\b/;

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

/** The name by which an import would reach a file or a folder. */
const stemOf = (path: string): string => posix.basename(path.replace(/(?:\/index)?(?:\.d)?(?:\.[cm]?[jt]sx?)?$/, ''));

/** Whether a file that has come or gone may change where one of these imports leads. */
export function mayResolveAnew({ imports }: FileRecord, moved: readonly string[]): boolean {
  return moved.some((path) =>
    Object.entries(imports).some(([specifier, target]) =>
      target === null ? !isBuiltin(specifier) : stemOf(target) === stemOf(path),
    ),
  );
}

function isPlainModule(path: string): boolean {
  const text = readText(path);
  return /^(?:import|export)\b/m.test(text) && !DECLARES_GLOBALS.test(text);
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
