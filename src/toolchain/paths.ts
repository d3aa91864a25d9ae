import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** TypeScript writes paths with forward slashes on every system. */
export const normalise = (path: string): string => resolve(path).replaceAll('\\', '/');

export function findUp(directory: string, name: string): string | undefined {
  const candidate = join(directory, name);
  if (existsSync(candidate)) return normalise(candidate);
  return dirname(directory) === directory ? undefined : findUp(dirname(directory), name);
}

/** tsc takes a project as its tsconfig, or as the folder that holds it. */
export const configPath = (project: string): string =>
  normalise(statSync(project, { throwIfNoEntry: false })?.isDirectory() ? join(project, 'tsconfig.json') : project);

/** Changes whenever the file does. Package managers may set the time of modification, but not the other one. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}
