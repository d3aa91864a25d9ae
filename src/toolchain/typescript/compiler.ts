import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Compiler {
  readonly directory: string;
  readonly version: string;
  readonly major: number;
  readonly minor: number;
}

/** The API that reads types came with this release. It is the one that we test, and bring along. */
const TESTED = { major: 7, minor: 1 };
const API_ENTRIES = ['typescript/sync', 'typescript/fs', 'typescript/ast', 'typescript/ast/is'];

/** The TypeScript that a file in the directory would import. */
export function compilerAt(directory: string): Compiler | undefined {
  try {
    const manifest = createRequire(join(directory, 'file.js')).resolve('typescript/package.json');
    const { version } = JSON.parse(readFileSync(manifest, 'utf8'));
    const [major, minor] = version.split('.').map(Number);
    return { directory: dirname(manifest), version, major, minor };
  } catch {
    return undefined;
  }
}

const sinceTested = ({ major, minor }: Compiler): number => major - TESTED.major || minor - TESTED.minor;

function chooseCompiler(): Compiler {
  const found = [compilerAt(process.cwd()), compilerAt(__dirname)].filter((each) => each !== undefined);
  const chosen = found.find((each) => sinceTested(each) === 0) ?? found.find((each) => sinceTested(each) > 0);
  if (chosen) return chosen;
  throw new Error(
    'typed-requests reads types from the source with TypeScript 7.1, its optional dependency, which is not installed. Install again with optional dependencies (`npm install --include=optional`), or leave the transform out and declare each field with @Field(type).',
  );
}

let reader: Compiler | undefined;

/** The TypeScript that reads types: the project's if it is the tested one, else our own. */
export function typeReader(): Compiler {
  reader ??= chooseCompiler();
  return reader;
}

const imported = new Map<string, unknown>();
const pathOf = (entry: string): string => createRequire(join(typeReader().directory, 'file.js')).resolve(entry);

/** The build sends every import of `typescript/…` here. */
export function loadApi(entry: string): unknown {
  return imported.get(entry) ?? require(pathOf(entry));
}

/** The API is made of ES modules, which some releases of Node cannot `require` on the thread that runs hooks. */
export async function importApi(): Promise<void> {
  for (const entry of API_ENTRIES) imported.set(entry, await import(pathToFileURL(pathOf(entry)).href));
}
