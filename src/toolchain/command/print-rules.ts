import type { Class } from '../../model/field-type.js';
import { rulesOf } from '../../rule-set/rules-of.js';
import { loadClasses } from './load-classes.js';

function printClass(name: string, target: Class): string {
  const fields = Object.entries(rulesOf(target)).map(
    ([path, rules]) => `    ${JSON.stringify(path)}: [${rules.map((rule) => JSON.stringify(rule)).join(', ')}]`,
  );
  return `  ${JSON.stringify(name)}: {\n${fields.join(',\n')}\n  }`;
}

/** The rules of a file's exported classes as JSON, a line for each field. The file is run. */
export async function printRules(file: string): Promise<{ json: string; problems: string[] }> {
  const classes = await loadClasses(file);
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
