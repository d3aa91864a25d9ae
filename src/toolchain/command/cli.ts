#!/usr/bin/env node
import type * as Build from './build.js';
import { check } from './check.js';
import { printRules } from './print-rules.js';

const USAGE = `Usage:
  typed-requests build [tsc options]   Compile like tsc, also with --build or --watch, and add each field's type
  typed-requests rules <file>          Print the rules of the file's exported classes
  typed-requests check <files>         Print the mistakes in their exported classes, and the differences from class-validator
    --options <json>                   The app's options, such as '{"whitelist":true}'
`;

async function run([command, ...args]: string[]): Promise<number> {
  if (command === 'build') return (require('./build.js') as typeof Build).build(args);
  if (command === 'check') return check(args);
  if (command === 'rules' && args.length === 1) {
    const { json, problems } = await printRules(args[0] as string);
    process.stdout.write(json);
    for (const problem of problems) console.error(problem);
    return problems.length > 0 ? 1 : 0;
  }
  const isAsked = command === '--help' || command === '-h';
  (isAsked ? process.stdout : process.stderr).write(USAGE);
  return isAsked ? 0 : 1;
}

run(process.argv.slice(2))
  .catch((error) => {
    console.error(error instanceof Error ? error.message : error);
    return 1;
  })
  // A file that was run may have started a server.
  .then((status) => process.stdout.write('', () => process.exit(status)));
