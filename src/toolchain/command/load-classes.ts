import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Data } from '../../data/data.js';
import { foreignReader } from '../../interop/foreign-reader.js';
import { isDescribed } from '../../model/class-model.js';
import type { Class } from '../../model/field-type.js';
import { formatOf, isTypeScript } from '../files.js';

function isRequestClass(value: unknown): value is Class {
  if (typeof value !== 'function' || value.prototype === undefined) return false;
  try {
    return value.prototype instanceof Data || isDescribed(value as Class, foreignReader({}));
  } catch {
    // It declares something wrongly, which using it will say.
    return true;
  }
}

/** The classes with fields that a file exports, by name. The file is run. */
export async function loadClasses(file: string): Promise<[name: string, target: Class][]> {
  const path = resolve(file);
  if (!existsSync(path)) throw new Error(`There is no file ${file}.`);
  if (isTypeScript(path)) require('../loader/register.js');
  const exported: object =
    formatOf(path) === 'commonjs' && !path.endsWith('.mjs') ? require(path) : await import(pathToFileURL(path).href);
  return Object.entries(exported).filter((entry): entry is [string, Class] => isRequestClass(entry[1]));
}
