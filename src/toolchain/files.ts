import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DECLARATION_FILE } from '../reflect/questions/file-kinds.js';
import { remembered } from '../reflect/remembered.js';

export type ModuleFormat = 'module' | 'commonjs';

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path) && !DECLARATION_FILE.test(path);

export const withoutMark = (text: string): string => text.replace(/^\uFEFF/, '');

/** As the compiler reads it, without a byte order mark. A file that has gone is empty. */
export const readText = (path: string): string => (existsSync(path) ? withoutMark(readFileSync(path, 'utf8')) : '');

/** TypeScript writes paths with forward slashes on every system. */
export const normalise = (path: string): string => resolve(path).replaceAll('\\', '/');

export function findUp(directory: string, name: string): string | undefined {
  const candidate = join(directory, name);
  if (existsSync(candidate)) return normalise(candidate);
  return dirname(directory) === directory ? undefined : findUp(dirname(directory), name);
}

export const packageOf = (file: string): string | undefined => findUp(dirname(file), 'package.json');

/** tsc takes a project as its tsconfig, or as the folder that holds it. */
export const configPath = (project: string): string =>
  normalise(statSync(project, { throwIfNoEntry: false })?.isDirectory() ? join(project, 'tsconfig.json') : project);

/** Changes whenever the file does. Package managers may set the time of modification, but not the other one. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

const formats = new Map<string, ModuleFormat>();

/** As Node decides it for the JavaScript that the file stands for. */
export function formatOf(path: string): ModuleFormat {
  if (/\.[cm]ts$/.test(path)) return path.endsWith('.mts') ? 'module' : 'commonjs';
  return remembered(formats, dirname(path), () => {
    const manifest = packageOf(path);
    return manifest && JSON.parse(readText(manifest)).type === 'module' ? 'module' : 'commonjs';
  });
}
