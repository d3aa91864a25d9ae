import { join } from 'node:path';
import { Workspace } from '../project/workspace.js';
import { isIncluded, type PluginOptions } from './plugin-options.js';

interface Tap {
  tap(name: string, run: () => void): void;
}

interface Compiler {
  readonly hooks: Record<'thisCompilation' | 'done', Tap>;
  readonly options: {
    module: { rules: object[] };
    resolve: { extensions?: string[]; extensionAlias?: Record<string, string | string[]> };
  };
}

const NAME = 'typed-requests';

/** Reads field types from the source. It works before the project's TypeScript loader, or in place of one. */
function typedRequests(options: PluginOptions = {}): { apply(compiler: object): void } {
  return {
    apply(compiler) {
      const { hooks, options: config } = compiler as Compiler;
      const workspace = new Workspace({ tsconfig: options.tsconfig, importsSource: true });
      for (const hook of [hooks.thisCompilation, hooks.done]) hook.tap(NAME, () => workspace.close());

      const test = (path: string): boolean => isIncluded(path, options);
      const loader = join(__dirname, 'webpack-loader.js');
      for (const enforce of ['pre', 'post']) {
        const use = [{ loader, ident: `${NAME}-${enforce}`, options: { enforce, workspace: () => workspace } }];
        config.module.rules.push({ test, enforce, use });
      }

      const { resolve } = config;
      resolve.extensions = [...new Set([...(resolve.extensions ?? ['...']), '.ts', '.tsx'])];
      const aliases = { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] };
      resolve.extensionAlias = { ...aliases, ...resolve.extensionAlias };
    },
  };
}

export = typedRequests;
