import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, REGISTER } from './processes.js';
import { CHECKOUT, layOut, SHARED_TYPES } from './project.js';

const CLASSES = 200;

/** Milliseconds, in an app that has already loaded class-validator and class-transformer. */
export function timeImport(root = CHECKOUT): number {
  const program = `import 'reflect-metadata'; import 'class-validator'; import 'class-transformer';
    const start = performance.now(); await import('typed-requests'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: root }));
}

export const measureImport = (): number => median(Array.from({ length: 15 }, () => timeImport()));

const requestFile = (index: number): string => `import { type Int, Max, TypedRequest } from 'typed-requests';
import type { Address, Status } from './shared.js';
export class Request${index} extends TypedRequest {
  @Max(100) title${index}!: string;
  count?: Int;
  status!: Status;
  due!: Date | null;
  tags!: string[];
  address!: Address;
  range!: { min: number; max?: number };
  urgent!: boolean;
}`;

function writeProject(root: string): void {
  const indexes = Array.from({ length: CLASSES }, (_, index) => index);
  const files = {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'es2022', module: 'nodenext', strict: true, experimentalDecorators: true },
    }),
    'shared.ts': SHARED_TYPES,
    'main.ts': indexes.map((index) => `export * from './request-${index}.js';`).join('\n'),
    ...Object.fromEntries(indexes.map((index) => [`request-${index}.ts`, requestFile(index)])),
  };
  layOut(root, files, ['tsx']);
}

/** Milliseconds to load 200 request classes, a file each. tsx has its cache filled, and the transform's is empty. */
export function measureStartUp(): { tsx: number; register: number } {
  const root = mkdtempSync(join(tmpdir(), 'start-up-'));
  const time = (flags: string[]): number => {
    rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true });
    const start = performance.now();
    execFileSync(process.execPath, [...flags, 'main.ts'], { cwd: root });
    return performance.now() - start;
  };
  try {
    writeProject(root);
    const runs = Array.from({ length: 8 }, () => [time(['--import', 'tsx']), time(REGISTER)]).slice(1);
    return { tsx: median(runs.map(([tsx]) => tsx)), register: median(runs.map(([, register]) => register)) };
  } finally {
    rmSync(root, { recursive: true });
  }
}
