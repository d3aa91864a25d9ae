import { plugin } from './plugin.js';
import type { PluginOptions } from './plugin-options.js';

/** Reads field types from the source. Put it before any plugin that loads TypeScript. */
function typedRequests(options?: PluginOptions): { name: string; setup(build: object): void | Promise<void> } {
  return plugin.esbuild(options);
}

export = typedRequests;
