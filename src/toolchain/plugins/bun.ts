import { readFileSync } from 'node:fs';
import { normalise } from '../files.js';
import { Workspace } from '../project/workspace.js';
import { withTypes } from './hand-over.js';
import { isIncluded, type PluginOptions } from './plugin-options.js';

interface Builder {
  onStart?(start: () => void): void;
  onLoad(only: { filter: RegExp }, load: (file: { path: string }) => { contents: string; loader: 'ts' | 'tsx' }): void;
}

interface Reader {
  readonly options: PluginOptions;
  readonly workspace: Workspace;
}

const OWN_SOURCE = /^(?!.*[\\/]node_modules[\\/]).*\.[cm]?tsx?$/;

const readerFor = (options: PluginOptions): Reader => ({
  options,
  workspace: new Workspace({ tsconfig: options.tsconfig ?? process.env.TYPED_REQUESTS_TSCONFIG, importsSource: true }),
});

// At run time Bun takes no "not mine" for an answer, so a file that is left alone is handed back as it is.
function load({ options, workspace }: Reader, path: string): { contents: string; loader: 'ts' | 'tsx' } {
  const source = readFileSync(path, 'utf8');
  // Bun compiles both kinds of decorator. It reads no source map, and needs none, as no line moves.
  const contents = isIncluded(path, options)
    ? withTypes(workspace.projectFor(path), normalise(path), source).code
    : source;
  return { contents, loader: path.endsWith('x') ? 'tsx' : 'ts' };
}

let running = readerFor({});

/** The plugin for `Bun.build`. To run or test TypeScript, preload this module: `bun --preload typed-requests/bun app.ts`. */
function typedRequests(options: PluginOptions = {}): { name: string; setup(build: object): void } {
  const reader = readerFor(options);
  return {
    name: 'typed-requests',
    setup(build) {
      const builder = build as Builder;
      // `Bun.plugin` asks the first plugin that matches, which is the one that loading this module has added.
      if (!builder.onStart) running = reader;
      builder.onStart?.(() => reader.workspace.close());
      builder.onLoad({ filter: OWN_SOURCE }, ({ path }) => load(reader, path));
    },
  };
}

(globalThis as { Bun?: { plugin(plugin: { name: string; setup(builder: Builder): void }): void } }).Bun?.plugin({
  name: 'typed-requests',
  setup: (builder) => builder.onLoad({ filter: OWN_SOURCE }, ({ path }) => load(running, path)),
});

export = typedRequests;
