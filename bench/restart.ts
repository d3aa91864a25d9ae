import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, REGISTER } from './processes.js';
import { CHECKOUT, layOut, SHARED_TYPES } from './project.js';

/** Each has five files: a model, two requests, a service and its routes. */
const FEATURES = 100;
const RUNS = 5;

const featureFiles = (index: number): Record<string, string> => ({
  [`feature-${index}/model.ts`]: `import type { Status } from '../shared.js';
export type Code = 'a${index}' | 'b${index}';
export interface Row { id: number; title: string; code: Code; status: Status; tags: string[] }`,
  [`feature-${index}/create.ts`]: `import { type Int, Max, TypedRequest } from 'typed-requests';
import type { Address, Status } from '../shared.js';
import type { Code } from './model.js';
export class Create extends TypedRequest {
  @Max(100) title!: string;
  code!: Code;
  count?: Int;
  status!: Status;
  due!: Date | null;
  tags!: string[];
  address!: Address;
  range!: { min: number; max?: number };
}`,
  [`feature-${index}/search.ts`]: `import { type Int, Min, TypedRequest } from 'typed-requests';
import type { Code } from './model.js';
export class Search extends TypedRequest {
  @Min(1) page: Int = 1;
  code?: Code;
  text?: string;
}`,
  [`feature-${index}/service.ts`]: `import type { Create } from './create.js';
import type { Row } from './model.js';
import type { Search } from './search.js';
export class Service {
  private readonly rows = new Map<number, Row>();
  add({ title, code, status, tags }: Create): Row {
    const row = { id: this.rows.size + 1, title, code, status, tags };
    this.rows.set(row.id, row);
    return row;
  }
  find({ page, code, text = '' }: Search): Row[] {
    const found = [...this.rows.values()].filter((row) => row.title.includes(text) && (!code || row.code === code));
    return found.slice((page - 1) * 20, page * 20);
  }
}`,
  [`feature-${index}/routes.ts`]: `import { Router } from 'express';
import { handle } from 'typed-requests';
import { Create } from './create.js';
import { Search } from './search.js';
import { Service } from './service.js';
const service = new Service();
export const router${index} = Router()
  .post('/', handle(Create, (request, _req, res) => res.json(service.add(request))))
  .get('/', handle(Search, (request, _req, res) => res.json(service.find(request))));`,
});

function writeProject(root: string, library: string): void {
  const indexes = Array.from({ length: FEATURES }, (_, index) => index);
  const files: Record<string, string> = Object.assign(
    {
      'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'es2022', module: 'nodenext', strict: true } }),
      'shared.ts': SHARED_TYPES,
      'main.ts': indexes.map((index) => `export * from './feature-${index}/routes.js';`).join('\n'),
    },
    ...indexes.map(featureFiles),
  );
  layOut(root, files, ['express', '@types'], library);
}

/** Milliseconds until an app of 500 files has its routes, by what was edited since the last start. */
export function measureRestart(library = CHECKOUT): Record<string, number> {
  const root = mkdtempSync(join(tmpdir(), 'restart-'));
  const edit = (name: string, text: string, replacement: string): void =>
    writeFileSync(join(root, name), readFileSync(join(root, name), 'utf8').replace(text, replacement));
  const edits: Record<string, (run: number) => void> = {
    'first start': () => rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true }),
    nothing: () => {},
    'a service': (run) => appendFileSync(join(root, 'feature-1/service.ts'), `\nexport const added${run} = ${run};`),
    'a request class': (run) => edit('feature-1/create.ts', 'code!', `added${run}?: string;\n  code!`),
    'a type that every feature imports': (run) => edit('shared.ts', 'Open', `Added${run} = '${run}', Open`),
  };
  const time = (): number => {
    const start = performance.now();
    execFileSync(process.execPath, [...REGISTER, 'main.ts'], { cwd: root });
    return performance.now() - start;
  };
  try {
    writeProject(root, library);
    return Object.fromEntries(
      Object.entries(edits).map(([name, change]) => {
        const runs = Array.from({ length: RUNS }, (_, run) => {
          change(run);
          return time();
        });
        return [name, Math.round(median(runs))];
      }),
    );
  } finally {
    rmSync(root, { recursive: true });
  }
}

// The argument is another build of the library to compare with.
if (require.main === module) console.table(measureRestart(process.argv[2]));
