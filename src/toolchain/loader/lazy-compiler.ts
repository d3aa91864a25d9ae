import type * as OnDemand from './on-demand.js';

/** Starts TypeScript only once a TypeScript file is met. */
export function lazyCompiler(onOpen: (files: string[]) => void): () => OnDemand.OnDemandCompiler {
  let compiler: OnDemand.OnDemandCompiler | undefined;
  return () => {
    compiler ??= new (require('./on-demand.js') as typeof OnDemand).OnDemandCompiler(onOpen);
    return compiler;
  };
}
