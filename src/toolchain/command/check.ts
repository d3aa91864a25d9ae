import { parseArgs } from 'node:util';
import { auditRoute } from '../../audit/audit.js';
import { planFor } from '../../compiler/plan-cache.js';
import { FROM_JSON } from '../../engine/mode.js';
import { collectingReports, type Doubt } from '../../errors/warning.js';
import { checkOptions } from '../../model/check-options.js';
import type { Class } from '../../model/field-type.js';
import { NO_OPTIONS, type Options } from '../../model/options.js';
import { ruleSetOf } from '../../rule-set/rule-set-cache.js';
import { DIFFERENCES, differencesOf } from './differences.js';
import { loadClasses } from './load-classes.js';

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function differencesIn(target: Class, options: Options): string[] {
  const ruleSet = ruleSetOf(target, NO_OPTIONS, options);
  planFor(ruleSet, FROM_JSON);
  auditRoute(ruleSet, NO_OPTIONS);
  const lines = ruleSet.shapes.flatMap((shape) =>
    differencesOf(shape).map(([name, properties]) => {
      const prefix = shape === ruleSet.root.shape ? '' : `${shape.target.name}.`;
      return `${name} (${properties.map((each) => prefix + each).join(', ')}): ${DIFFERENCES[name]?.[0]}`;
    }),
  );
  return [...new Set(lines)];
}

function optionsIn(text = '{}'): Options {
  try {
    const options = JSON.parse(text);
    checkOptions(options);
    return options;
  } catch (error) {
    throw new Error(`--options takes options as JSON, such as '{"whitelist":true}'. ${messageOf(error)}`);
  }
}

/** Prints what registering each exported class would report, and how it differs from class-validator. Returns the exit code. */
export async function check(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    options: { options: { type: 'string' } },
    allowPositionals: true,
  });
  if (files.length === 0) throw new Error('Name the files to check: typed-requests check src/**/*.dto.ts');
  const options = optionsIn(values.options);
  const counts = { errors: 0, warnings: 0 };
  const fail = (error: unknown): string => {
    counts.errors++;
    return `error: ${messageOf(error)}`;
  };
  // All are loaded first, as one file may decorate or define what another uses.
  const classes = new Map<Class, string>();
  for (const file of files) {
    try {
      for (const [name, target] of await loadClasses(file))
        if (!classes.has(target)) classes.set(target, `${name} (${file})`);
    } catch (error) {
      console.log(`${file}\n  ${fail(error)}`);
    }
  }
  for (const [target, title] of classes) {
    const doubts: Doubt[] = [];
    let lines: string[];
    try {
      lines = collectingReports(doubts, () => differencesIn(target, options));
    } catch (error) {
      lines = [fail(error)];
    }
    const warnings = new Set(doubts.map(({ code, message }) => `warning [${code}]: ${message}`));
    counts.warnings += warnings.size;
    console.log([title, ...warnings, ...lines].join('\n  '));
  }
  if (classes.size + counts.errors === 0) throw new Error('These files export no class with fields.');
  console.log(`\nClasses: ${classes.size}. Errors: ${counts.errors}. Warnings: ${counts.warnings}.`);
  return counts.errors > 0 ? 1 : 0;
}
