import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { isTypeScript, normalise, stampOf } from '../files.js';
import { hashOf } from '../project/project-cache.js';
import { Workspace } from '../project/workspace.js';
import { compiled, withoutDecorators, withoutLeftovers, withTypes } from './hand-over.js';
import { forJest } from './jest-modules.js';
import { chain, inlineMap, type Mapped, type SourceMap, splitMap } from './source-maps.js';

interface JestOptions {
  /** Default: the nearest `tsconfig.json` to each file. */
  readonly tsconfig?: string;
  /** The transformer that compiles the file afterwards, such as `'ts-jest'`, or that with its options. Default: none. */
  readonly next?: string | readonly [name: string, options: object];
}

interface Run {
  readonly config: { rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
  /** Jest makes a new one for each test file. */
  readonly cacheFS: Map<string, string>;
  readonly transformerConfig?: object;
}

interface Transformer {
  process(source: string, path: string, run: Run): { code: string; map?: SourceMap | string | null };
  getCacheKey?(source: string, path: string, run: Run): string;
}

type Factory = Transformer & { default?: Factory; createTransformer?(options: object): Transformer };

function loadTransformer(name: string, options: object, rootDir: string): Transformer {
  const exported: Factory = createRequire(join(rootDir, 'file.js'))(name.replace('<rootDir>', rootDir));
  const factory = exported.default ?? exported;
  return factory.createTransformer?.(options) ?? factory;
}

/** Jest's `transform` calls this with the options that stand beside `typed-requests/jest`. */
export function createTransformer({ tsconfig, next }: JestOptions = {}): Required<Transformer> {
  const [nextName, nextOptions = {}] = typeof next === 'string' ? [next] : (next ?? []);
  const isChecked = /\bts-jest\b/.test(nextName ?? '');
  const checkedRuns = new WeakSet<object>();
  let workspace: Workspace | undefined;
  let nextTransformer: Transformer | undefined;

  function workspaceFor({ config: { rootDir }, cacheFS }: Run): Workspace {
    const chosen = tsconfig && resolve(rootDir, tsconfig.replace('<rootDir>', rootDir));
    workspace ??= new Workspace({ tsconfig: chosen, importsSource: false });
    // In watch mode a transformer outlives edits.
    if (!checkedRuns.has(cacheFS)) workspace.closeIfEdited();
    checkedRuns.add(cacheFS);
    return workspace;
  }

  function nextFor({ config }: Run): Transformer | undefined {
    if (nextName) nextTransformer ??= loadTransformer(nextName, nextOptions, config.rootDir);
    return nextTransformer;
  }

  function ourStep(source: string, path: string, run: Run): Mapped {
    if (!isTypeScript(path)) return { code: source };
    const fileName = normalise(path);
    const project = workspaceFor(run).projectFor(fileName);
    if (!nextName) return compiled(project, fileName, run.supportsStaticESM ? 'module' : 'commonjs');
    return isChecked ? withTypes(project, fileName, source, true) : withoutDecorators(project, fileName, source);
  }

  // Jest instruments our output for coverage, so the next transformer must not.
  const runOfNext = (run: Run): Run => ({ ...run, instrument: false, transformerConfig: nextOptions });

  return {
    // The key is made from the code with its types, so an edit to an alias in another file changes it.
    getCacheKey(source, path, run) {
      const { code } = ourStep(source, path, run);
      const nextKey = nextFor(run)?.getCacheKey?.(code, path, runOfNext(run));
      const { configString, instrument, supportsStaticESM } = run;
      const key = JSON.stringify([
        source,
        code,
        path,
        nextKey,
        configString,
        instrument,
        supportsStaticESM,
        stampOf(__filename),
      ]);
      return Buffer.from(hashOf(key), 'base64url').toString('hex').slice(0, 32);
    },
    process(source, path, run) {
      const { api } = workspaceFor(run);
      const ours = ourStep(source, path, run);
      // ts-jest ignores the text that it is given for a file that it has not yet read, so it gets the file first.
      if (isChecked && ours.code !== source) nextFor(run)?.process(source, path, runOfNext(run));
      const theirs = nextFor(run)?.process(ours.code, path, runOfNext(run));
      if (theirs === undefined) return { code: inlineMap(forJest(api, path, ours, !run.supportsStaticESM)) };
      const { code, map = typeof theirs.map === 'string' ? JSON.parse(theirs.map) : theirs.map } = splitMap(
        theirs.code,
      );
      const output = withoutLeftovers(api, path, chain(ours, { code, map }));
      return { code: inlineMap(forJest(api, path, output, false)) };
    },
  };
}
