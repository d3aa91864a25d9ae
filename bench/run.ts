// Run as `npm run bench`, or `npm run bench -- calls route costs` for some parts. Prints Markdown.
import { cpus } from 'node:os';
import { measure, median } from './processes.js';
import { measureRoute } from './route.js';
import { measureImport, measureStartUp } from './start-up.js';
import { WORKLOADS } from './workloads.js';

const CONTENDERS = {
  'typed-requests': 'typed-requests',
  'typed-requests-dtos': 'typed-requests, on class-validator DTOs',
  'hand-written': 'Hand-written',
  arktype: 'ArkType (makes no copy)',
  ajv: 'Ajv (makes no copy)',
  'zod-compiled': 'Zod, `z.compile`',
  zod: 'Zod',
  valibot: 'Valibot',
  vine: 'VineJS (async)',
  'class-validator': 'class-validator with class-transformer',
};
const ROUNDS = 5;

type Name = keyof typeof CONTENDERS;
type Times = Record<string, number>;

const whole = (value: number): string => Math.round(value).toLocaleString('en');
const ratio = (value: number): string => `${value >= 20 ? whole(value) : value.toFixed(2)}×`;

function printTable(head: string[], rows: string[][]): void {
  const lines = [head, head.map((_, index) => (index === 0 ? '---' : '---:')), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

function calls(): void {
  const names = Object.keys(CONTENDERS) as Name[];
  const workloads = Object.keys(WORKLOADS);
  // The contenders take turns, so that a slow minute on the machine does not fall on one of them.
  const rounds = Array.from({ length: ROUNDS }, () => names.map((name) => measure<Times>('time-contender', name)));
  const best = (name: Name, workload: string): number =>
    Math.min(...rounds.map((round) => round[names.indexOf(name)][workload]));
  const row = (label: string, cell: (workload: string) => string): string[] => [label, ...workloads.map(cell)];
  const over = (slower: Name, faster: Name) => (workload: string) =>
    ratio(best(slower, workload) / best(faster, workload));
  const fastestPeer = (workload: string): Name =>
    names.slice(3).sort((a, b) => best(a, workload) - best(b, workload))[0];

  printTable(
    ['Nanoseconds a call', ...workloads],
    names.map((name) => row(CONTENDERS[name], (workload) => whole(best(name, workload)))),
  );
  printTable(
    ['Ratio of times', ...workloads],
    [
      row('Ours ÷ hand-written', over('typed-requests', 'hand-written')),
      row('Ours ÷ fastest peer', (workload) => over('typed-requests', fastestPeer(workload))(workload)),
      row('Zod ÷ ours', over('zod', 'typed-requests')),
      row('class-validator ÷ ours', over('class-validator', 'typed-requests')),
      row('class-validator ÷ ours on its DTOs', over('class-validator', 'typed-requests-dtos')),
    ],
  );
  console.log(
    `Ten times the lines: ${ratio(best('typed-requests', 'order, 1,000 lines') / best('typed-requests', 'order, 100 lines'))} the time`,
  );
}

async function route(): Promise<void> {
  const { plain, ratios } = await measureRoute();
  const sorted = ratios.toSorted((a, b) => a - b);
  const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;
  const quartiles = [0.25, 0.75].map((share) => percent(sorted[Math.floor(share * sorted.length)])).join(' to ');
  console.log(
    `Express route: ${percent(median(ratios))} of ${whole(plain)} requests a second (quartiles ${quartiles})`,
  );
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

async function main(): Promise<void> {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  const wanted = process.argv.slice(2);
  for (const [name, part] of Object.entries({ calls, route, costs }))
    if (wanted.length === 0 || wanted.includes(name)) await part();
}

void main();
