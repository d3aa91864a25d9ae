import type { InitializeHook, LoadHook, ResolveFnOutput, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { formatOf } from '../files.js';
import { importApi } from '../typescript/compiler.js';
import { lazyCompiler } from './lazy-compiler.js';
import { moduleSource, resolving, sourcePath } from './source-hooks.js';

// The hooks for `module.register`, which runs them on a thread of their own.

let mainThread: MessagePort | undefined;
let api: Promise<void> | undefined;
const compiler = lazyCompiler((files) => mainThread?.postMessage(files));

function apiIsLoaded(): Promise<void> {
  api ??= importApi();
  return api;
}

export const initialize: InitializeHook<{ port?: MessagePort }> = ({ port }) => {
  mainThread = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  if (sourcePath(parentURL)) await apiIsLoaded();
  const steps = resolving<ResolveFnOutput>(compiler, specifier, parentURL);
  let step = steps.next();
  while (!step.done) {
    try {
      step = steps.next(await next(step.value, context));
    } catch (error) {
      step = steps.throw(error);
    }
  }
  return step.value;
};

export const load: LoadHook = async (url, context, next) => {
  const path = sourcePath(url);
  if (path === undefined) return next(url, context);
  if (formatOf(path) === 'module' || context.format === 'module') await apiIsLoaded();
  const source = moduleSource(compiler, url);
  // Without a source, Node hands CommonJS on to `require`.
  return { format: source === undefined ? 'commonjs' : 'module', source, shortCircuit: true };
};
