import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DECLARATION_FILE } from '../reflect/file-kinds.js';

export type ModuleFormat = 'module' | 'commonjs';

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path) && !DECLARATION_FILE.test(path);

const formats = new Map<string, ModuleFormat>();

function formatIn(directory: string): ModuleFormat {
  let format = formats.get(directory);
  if (format === undefined) {
    const manifest = join(directory, 'package.json');
    if (existsSync(manifest))
      format =
        JSON.parse(readFileSync(manifest, 'utf8').replace(/^\uFEFF/, '')).type === 'module' ? 'module' : 'commonjs';
    else format = dirname(directory) === directory ? 'commonjs' : formatIn(dirname(directory));
    formats.set(directory, format);
  }
  return format;
}

/** As Node decides it for the JavaScript that the file stands for. */
export function formatOf(path: string): ModuleFormat {
  return path.endsWith('.mts') ? 'module' : path.endsWith('.cts') ? 'commonjs' : formatIn(dirname(path));
}
