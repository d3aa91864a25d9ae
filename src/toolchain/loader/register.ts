import Module, { type LoadFnOutput, type ResolveFnOutput } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread, MessageChannel, parentPort } from 'node:worker_threads';
import { typeReader } from '../typescript/compiler.js';
import { lazyCompiler } from './lazy-compiler.js';
import { hookRequire } from './require-hooks.js';
import { moduleSource, resolving } from './source-hooks.js';

interface Context {
  readonly parentURL?: string;
  readonly conditions: Iterable<string>;
}
type Hook<Output> = (input: string, context: Context, next: (input: string, context: Context) => Output) => Output;
type RegisterHooks = (hooks: { resolve: Hook<ResolveFnOutput>; load: Hook<LoadFnOutput> }) => void;

const isWatched = process.env.WATCH_REPORT_DEPENDENCIES !== undefined && process.send !== undefined;

/** `node --watch` only knows the files that were loaded, and one that holds only types never is. */
function watch(files: string[]): void {
  if (isWatched) process.send?.({ 'watch:require': files });
}

const compiler = lazyCompiler(watch);

/** In earlier releases `registerHooks` takes `require.cache` from imported CommonJS, and fails beside tsx's hooks. */
function hasSoundHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const mended: Record<number, [minor: number, patch: number]> = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };
  const since = mended[major];
  return since ? (minor - since[0] || patch - since[1]) >= 0 : major > 25;
}

function hookOnThisThread(registerHooks: RegisterHooks): void {
  const isRequire = ({ conditions }: Context): boolean => [...(conditions ?? [])].includes('require');
  registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const steps = resolving<ResolveFnOutput>(compiler, specifier, context.parentURL);
      let step = steps.next();
      while (!step.done) {
        try {
          step = steps.next(next(step.value, context));
        } catch (error) {
          step = steps.throw(error);
        }
      }
      return step.value;
    },
    load(url, context, next) {
      const source = moduleSource(compiler, url);
      return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
    },
  });
}

function hookOnAnotherThread(): void {
  const channel = isWatched ? new MessageChannel() : undefined;
  channel?.port1.on('message', watch).unref();
  Module.register('./import-hooks.js', {
    parentURL: pathToFileURL(__filename),
    data: { port: channel?.port2 },
    transferList: channel ? [channel.port2] : [],
  });
}

typeReader();
process.setSourceMapsEnabled(true);
hookRequire(compiler);
const { registerHooks } = Module as { registerHooks?: RegisterHooks };
if (registerHooks && hasSoundHooks()) hookOnThisThread(registerHooks);
// `--require` loads this on the hooks' own thread as well, which is the only other one without a parent port.
else if (isMainThread || parentPort) hookOnAnotherThread();
