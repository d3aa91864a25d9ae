import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measureWith, median, type Setting } from './processes.js';
import { CHECKOUT, layOut } from './project.js';
import { timeImport } from './start-up.js';

const ROUNDS = 4;
const IMPORTS = 15;
const PACKAGES = [
  '@types',
  'class-transformer',
  'class-validator',
  'esbuild',
  'fast-json-stringify',
  'reflect-metadata',
];

type Times = Record<string, number>;

const input =
  (name: string, flags: string[] = []) =>
  (setting: Setting): Times =>
    measureWith({ ...setting, flags }, 'time-contender', name);

function output(setting: Setting): Times {
  const times = Object.entries(measureWith<Record<string, Times>>(setting, 'time-output', 'experimental'));
  return Object.fromEntries(
    times.flatMap(([name, { returns, instance }]) => [
      [`${name}, through \`returns\``, returns],
      [`${name}, \`JSON.stringify(instance)\``, instance],
    ]),
  );
}

const PARTS: Record<string, (setting: Setting) => Times> = {
  Input: input('typed-requests'),
  'Input, class-validator DTOs': input('typed-requests-dtos'),
  'Input, code generation off': input('typed-requests', ['--disallow-code-generation-from-strings']),
  Output: output,
};

/** The transform reads the package's types, which the differential test has no use for. */
function addTypes(library: string): void {
  if (existsSync(join(library, 'dist/types'))) return;
  const draft = mkdtempSync(join(library, 'types-'));
  execFileSync(join(CHECKOUT, 'node_modules/.bin/tsc'), ['--outDir', draft], { cwd: library, stdio: 'inherit' });
  renameSync(draft, join(library, 'dist/types'));
}

/** A project with today's benchmarks, in which `typed-requests` is `library`. */
function projectFor(root: string, library: string): Setting {
  const config = 'example-app/tsconfig.json';
  layOut(root, { 'package.json': '{}', [config]: readFileSync(join(CHECKOUT, config), 'utf8') }, PACKAGES, library);
  cpSync(__dirname, join(root, 'bench'), { recursive: true });
  return { root, brief: true };
}

/** The two builds take turns, and go first in turns, so that a slow minute on the machine falls on both. */
function inTurns<T>(sides: Setting[], rounds: number, run: (setting: Setting) => T): T[][] {
  const results: T[][] = [[], []];
  for (let round = 0; round < rounds; round++)
    for (const side of round % 2 ? [1, 0] : [0, 1]) results[side].push(run(sides[side]));
  return results;
}

function row(label: string, [released, today]: number[][], pick: (times: number[]) => number): string[] {
  const ratios = today.map((time, round) => time / released[round]);
  return [
    label,
    ...[released, today].map((times) => Math.round(pick(times)).toLocaleString('en')),
    `${(pick(today) / pick(released)).toFixed(2)}×`,
    `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
  ];
}

/** A table of today's times beside those of the build in the folder `released`. */
export function measureBeside(released: string): { head: string[]; rows: string[][] } {
  addTypes(released);
  const scratch = mkdtempSync(join(tmpdir(), 'beside-'));
  try {
    const sides = [projectFor(join(scratch, 'released'), released), projectFor(join(scratch, 'today'), CHECKOUT)];
    const rows = Object.entries(PARTS).flatMap(([part, run]) => {
      const results = inTurns(sides, ROUNDS, run);
      return Object.keys(results[0][0]).map((workload) => {
        const times = results.map((rounds) => rounds.map((round) => round[workload]));
        return row(`${part}: ${workload}`, times, (each) => Math.min(...each));
      });
    });
    const imports = inTurns(sides, IMPORTS, ({ root }) => 1e6 * timeImport(root));
    const head = ['Nanoseconds', 'Released', 'Today', 'Today ÷ released', 'In single rounds'];
    return { head, rows: [...rows, row('Import', imports, median)] };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
