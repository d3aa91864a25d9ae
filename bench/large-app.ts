import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, REGISTER } from './processes.js';
import { layOut } from './project.js';

// An app of 500 routes, a file each. A request has seven fields, with a nested class, a list and a tagged union.

const ROUTES = 500;
const RUNS = 5;

const OURS = {
  shared: `export enum Status { Open = 'open', Done = 'done' }`,
  route: (
    index: number,
  ): string => `import { Between, Data, Email, handle, type Int, Max, TypedRequest } from 'typed-requests';
import type { Status } from './shared.js';
class Address extends Data { @Max(50) city!: string; zip?: string }
class Create extends TypedRequest {
  @Max(${100 + index}) title!: string;
  @Email() email!: string;
  @Between(1, 99) count!: Int;
  status!: Status;
  address!: Address;
  @Max(10) tags!: string[];
  payment!: { kind: 'card'; number: string } | { kind: 'cash'; change?: number };
}
export default handle(Create, (data, _req, res) => res.json(data));`,
};

const ZOD: typeof OURS = {
  shared: `import type { RequestHandler } from 'express';
import { z } from 'zod';
export const status = z.enum(['open', 'done']);
export const route = (schema: z.ZodType): RequestHandler => (req, res) => {
  const { data, error } = schema.safeParse(req.body);
  if (error) res.status(422).json(error.issues);
  else res.json(data);
};`,
  route: (index) => `import { z } from 'zod';
import { route, status } from './shared.js';
const address = z.object({ city: z.string().min(1).max(50), zip: z.string().optional() });
export default route(z.object({
  title: z.string().min(1).max(${100 + index}),
  email: z.email(),
  count: z.int().min(1).max(99),
  status,
  address,
  tags: z.array(z.string()).max(10),
  payment: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('card'), number: z.string().min(1) }),
    z.object({ kind: z.literal('cash'), change: z.number().optional() }),
  ]),
}));`,
};

const BODY = {
  title: 'a',
  email: 'a@example.com',
  count: 1,
  status: 'open',
  address: { city: 'Oslo' },
  tags: ['a'],
  payment: { kind: 'cash' },
};

const indexes = Array.from({ length: ROUTES }, (_, index) => index);

const MAIN = `import { request } from 'node:http';
import express from 'express';
${indexes.map((index) => `import route${index} from './route-${index}.js';`).join('\n')}
const app = express().use(express.json());
${indexes.map((index) => `app.post('/${index}', route${index});`).join('\n')}
const server = app.listen(0, '127.0.0.1', () => {
  const { port } = server.address() as { port: number };
  request({ host: '127.0.0.1', port, path: '/0', method: 'POST', headers: { 'content-type': 'application/json' } }, ({ statusCode }) => {
    const time = performance.now();
    globalThis.gc?.();
    console.log(JSON.stringify({ time, heap: process.memoryUsage().heapUsed / 2 ** 20 }));
    process.exit(statusCode === 200 ? 0 : 1);
  }).end(${JSON.stringify(JSON.stringify(BODY))});
});`;

function writeApp({ shared, route }: typeof OURS): string {
  const root = mkdtempSync(join(tmpdir(), 'large-app-'));
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    outDir: 'dist',
  };
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'shared.ts': shared,
    'main.ts': MAIN,
    ...Object.fromEntries(indexes.map((index) => [`route-${index}.ts`, route(index)])),
  };
  layOut(root, files, ['express', 'zod', 'typescript', '@types']);
  return root;
}

const TSC = ['node_modules/typescript/bin/tsc'];
const BUILD = ['node_modules/typed-requests/dist/cli.js', 'build'];

const run = (cwd: string, args: string[]): string => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Ours and its peer's, for each measure: the medians of runs that take turns. */
export function measureLargeApp(): Record<string, [ours: number, peer: number]> {
  const [ours, zod] = [writeApp(OURS), writeApp(ZOD)];
  const start = (root: string): { time: number; heap: number } =>
    JSON.parse(run(root, ['--expose-gc', 'dist/main.js']));
  const load = (): number => timed(() => run(ours, [...REGISTER, 'main.ts']));
  const edited = join(ours, 'route-1.ts');
  try {
    run(zod, TSC);
    const rounds = Array.from({ length: RUNS }, (_, round) => {
      const [tsc, build] = [timed(() => run(ours, TSC)), timed(() => run(ours, BUILD))];
      const [own, peer] = [start(ours), start(zod)];
      rmSync(join(ours, 'node_modules/.cache'), { recursive: true, force: true });
      const cold = load();
      writeFileSync(edited, readFileSync(edited, 'utf8').replace('status!', `added${round}?: string;\n  status!`));
      const afterEdit = load();
      return {
        'Start to first answer, ms, against Zod': [own.time, peer.time],
        'Heap then, MB, against Zod': [own.heap, peer.heap],
        '`typed-requests build`, ms, against `tsc`': [build, tsc],
        'First start under `register`, ms, against `tsc`': [cold, tsc],
        'The same after one edit': [afterEdit, tsc],
        'The first, less the start of the built app': [cold - own.time, tsc],
        'After the edit, less the same': [afterEdit - own.time, tsc],
      } as Record<string, number[]>;
    });
    const medianOf = (name: string, side: number): number => median(rounds.map((round) => round[name][side]));
    return Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, [medianOf(name, 0), medianOf(name, 1)]]));
  } finally {
    for (const root of [ours, zod]) rmSync(root, { recursive: true });
  }
}
