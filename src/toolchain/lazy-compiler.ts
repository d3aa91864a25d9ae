import type * as OnDemand from './on-demand.js';

/** `import` is served on another thread than `require`. Each starts TypeScript only if it meets a TypeScript file. */
export function lazyCompiler(onOpen: (files: string[]) => void): () => OnDemand.OnDemandCompiler {
  let compiler: OnDemand.OnDemandCompiler | undefined;
  return () => {
    compiler ??= new (require('./on-demand.js') as typeof OnDemand).OnDemandCompiler(onOpen);
    return compiler;
  };
}
