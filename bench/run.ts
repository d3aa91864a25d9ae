// Run as `npm run bench`, or `npm run bench -- calls ordinary app output route costs restart growth released` for some parts. Prints Markdown.
import { cpus } from 'node:os';
import { NO_HISTORY, releasedBuild } from '../test/differential/released-build.js';
import { measureGrowth } from './growth.js';
import { measureLargeApp } from './large-app.js';
import { measureOutput } from './output.js';
import { measure, measureWith, median, type Setting } from './processes.js';
import { measureBeside } from './released.js';
import { measureRestart } from './restart.js';
import { measureRoutes } from './route.js';
import { measureImport, measureStartUp } from './start-up.js';
import { buildTypia } from './typia.js';
import { WORKLOADS } from './workloads.js';

const OFF: Setting = { flags: ['--disallow-code-generation-from-strings'] };

/** Each has its file in `contenders/`, apart from typia. */
const OURS: Record<string, [name: string, setting?: Setting]> = {
  'typed-requests, standard decorators': ['typed-requests', { standard: true }],
  'typed-requests, `experimentalDecorators`': ['typed-requests'],
  'typed-requests, on class-validator DTOs': ['typed-requests-dtos'],
  'typed-requests, code generation off': ['typed-requests', OFF],
};
const [STANDARD, EXPERIMENTAL, ON_DTOS, WITHOUT_CODE] = Object.keys(OURS);
const ZOD = 'Zod';
const ZOD_WITHOUT_CODE = 'Zod, code generation off';
const PAIR = 'class-validator with class-transformer';
const ROUNDS = 3;

type Times = Record<string, number>;

const whole = (value: number): string => Math.round(value).toLocaleString('en');
const ratio = (value: number): string => `${value >= 20 ? whole(value) : value.toFixed(2)}×`;

function printTable(head: string[], rows: string[][]): void {
  const lines = [head, head.map((_, index) => (index === 0 ? '---' : '---:')), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

function calls(): void {
  const typia = buildTypia();
  const copying: typeof OURS = {
    'typia, validate and clone': [typia.withCopy],
    'Zod, `z.compile`': ['zod-compiled'],
    [ZOD]: ['zod'],
    [ZOD_WITHOUT_CODE]: ['zod', OFF],
    Valibot: ['valibot'],
    'VineJS (async)': ['vine'],
    [PAIR]: ['class-validator'],
  };
  const checking: typeof OURS = {
    'typia, validate (no copy)': [typia.withoutCopy],
    'ArkType (no copy)': ['arktype'],
    'Ajv (no copy)': ['ajv'],
  };
  const all = Object.entries({ ...OURS, 'Hand-written': ['hand-written'] as [string], ...copying, ...checking });
  const workloads = Object.keys(WORKLOADS);
  // The contenders take turns, so that a slow minute on the machine does not fall on one of them.
  const rounds = Array.from({ length: ROUNDS }, () =>
    Object.fromEntries(
      all.map(([label, [name, setting = {}]]) => [label, measureWith<Times>(setting, 'time-contender', name)]),
    ),
  );
  const best = (labels: string[], workload: string): number =>
    Math.min(...rounds.flatMap((round) => labels.map((label) => round[label][workload] ?? Infinity)));
  const row = (label: string, value: (workload: string) => number, print: (value: number) => string): string[] => [
    label,
    ...workloads.map(value).map((each) => (each > 0 && each < Infinity ? print(each) : '')),
  ];
  const over = (label: string, slower: string[], faster: string[]): string[] =>
    row(label, (workload) => best(slower, workload) / best(faster, workload), ratio);

  printTable(
    ['Nanoseconds a call', ...workloads],
    all.map(([label]) => row(label, (workload) => best([label], workload), whole)),
  );
  printTable(
    ['Ratio of times', ...workloads],
    [
      over('Standard decorators ÷ fastest peer that copies', [STANDARD], Object.keys(copying)),
      over('`experimentalDecorators` ÷ the same', [EXPERIMENTAL], Object.keys(copying)),
      over('Zod ÷ standard decorators', [ZOD], [STANDARD]),
      over('Zod ÷ ours with code generation off', [ZOD], [WITHOUT_CODE]),
      over('Zod ÷ ours, both with code generation off', [ZOD_WITHOUT_CODE], [WITHOUT_CODE]),
      over('class-validator ÷ ours on its DTOs', [PAIR], [ON_DTOS]),
    ],
  );
}

function beside(head: string, pairs: Record<string, [ours: number, peer: number]>): void {
  printTable(
    [head, 'Ours', 'Peer', 'Ours ÷ peer'],
    Object.entries(pairs).map(([name, [ours, peer]]) => [name, whole(ours), whole(peer), ratio(ours / peer)]),
  );
}

function ordinary(): void {
  const { pairs, gains } = measure<{ pairs: Record<string, [number, number]>; gains: number[] }>('time-ordinary');
  beside('Nanoseconds a call', pairs);
  const range = `${ratio(Math.min(...gains))} to ${ratio(Math.max(...gains))}`;
  console.log(`ValidationPipe ÷ TypedRequestPipe on ${gains.length} DTOs: ${ratio(median(gains))} (${range})\n`);
}

const app = (): void => beside('An app of 500 routes', measureLargeApp());

function output(): void {
  const { head, rows } = measureOutput();
  printTable(head, rows);
}

async function route(): Promise<void> {
  const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;
  for (const [name, { plain, ratios }] of Object.entries(await measureRoutes())) {
    const sorted = ratios.toSorted((a, b) => a - b);
    const quartiles = [0.25, 0.75].map((share) => percent(sorted[Math.floor(share * sorted.length)])).join(' to ');
    console.log(
      `Express route, ${name}: ${percent(median(ratios))} of ${whole(plain)} requests a second (quartiles ${quartiles})`,
    );
  }
}

function costs(): void {
  const { firstCompile, compile, heapGrowth } = measure<Times>('engine-costs');
  console.log(
    `Compiling 20 fields: ${compile.toFixed(2)} ms (the first class in a process: ${firstCompile.toFixed(1)} ms)`,
  );
  console.log(`Heap over a million requests: ${whole(heapGrowth / 1024)} KiB`);
  console.log(`Import: ${measureImport().toFixed(1)} ms`);
  const { tsx, register } = measureStartUp();
  console.log(`Start-up with 200 classes: ${whole(register)} ms, against ${whole(tsx)} ms under tsx`);
}

function restart(): void {
  printTable(
    ['Edited since the last start', 'Milliseconds'],
    Object.entries(measureRestart()).map(([edit, time]) => [edit, whole(time)]),
  );
}

function growth(): void {
  printTable(['Input', '100 kB, ms', '1 MB, ms', 'Ratio', 'Status', 'Answer, bytes'], measureGrowth());
}

function released(): void {
  const folder = releasedBuild();
  if (folder === undefined) {
    console.log(NO_HISTORY);
    return;
  }
  const { head, rows } = measureBeside(folder);
  printTable(head, rows);
}

async function main(): Promise<void> {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  const wanted = process.argv.slice(2);
  for (const [name, part] of Object.entries({ calls, ordinary, app, output, route, costs, restart, growth, released }))
    if (wanted.length === 0 || wanted.includes(name)) await part();
}

void main();
