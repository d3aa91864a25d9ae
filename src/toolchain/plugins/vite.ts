import { plugin } from './plugin.js';
import type { PluginOptions } from './plugin-options.js';

/** Reads field types from the source. Put it before any plugin that compiles TypeScript. */
function typedRequests(options?: PluginOptions): { name: string } {
  return plugin.vite(options);
}

export = typedRequests;
