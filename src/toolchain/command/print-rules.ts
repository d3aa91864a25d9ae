import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Data } from '../../data/data.js';
import { foreignReader } from '../../interop/foreign-reader.js';
import { isDescribed } from '../../model/class-model.js';
import type { Class } from '../../model/field-type.js';
import { rulesOf } from '../../rule-set/rules-of.js';
import { formatOf, isTypeScript } from '../files.js';

function isRequestClass(value: unknown): value is Class {
  return (
    typeof value === 'function' &&
    value.prototype !== undefined &&
    (value.prototype instanceof Data || isDescribed(value as Class, foreignReader({})))
  );
}

function printClass(name: string, target: Class): string {
  const fields = Object.entries(rulesOf(target)).map(
    ([path, rules]) => `    ${JSON.stringify(path)}: [${rules.map((rule) => JSON.stringify(rule)).join(', ')}]`,
  );
  return `  ${JSON.stringify(name)}: {\n${fields.join(',\n')}\n  }`;
}

/** The rules of a file's exported classes as JSON, a line for each field. The file is run. */
export async function printRules(file: string): Promise<{ json: string; problems: string[] }> {
  const path = resolve(file);
  if (!existsSync(path)) throw new Error(`There is no file ${file}.`);
  if (isTypeScript(path)) require('../loader/register.js');
  const exported: object =
    formatOf(path) === 'commonjs' && !path.endsWith('.mjs') ? require(path) : await import(pathToFileURL(path).href);

  const classes = Object.entries(exported).filter((entry): entry is [string, Class] => isRequestClass(entry[1]));
  if (classes.length === 0) throw new Error(`${file} exports no class with fields.`);
  const problems: string[] = [];
  const printed = classes.flatMap(([name, target]) => {
    try {
      return [printClass(name, target)];
    } catch (error) {
      problems.push((error as Error).message);
      return [];
    }
  });
  return { json: `{\n${printed.join(',\n')}\n}\n`, problems };
}
