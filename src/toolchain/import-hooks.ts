import { type InitializeHook, isBuiltin, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { lazyCompiler } from './lazy-compiler.js';
import { formatOf, isTypeScript } from './module-format.js';

let mainThread: MessagePort | undefined;
const compiler = lazyCompiler((files) => mainThread?.postMessage(files));

function sourcePath(url: string | undefined): string | undefined {
  const path = url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  return path !== undefined && isTypeScript(path) ? path : undefined;
}

export const initialize: InitializeHook<{ port?: MessagePort }> = ({ port }) => {
  mainThread = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = sourcePath(context.parentURL);
  const found =
    importer && !isBuiltin(specifier) && !/^\w+:/.test(specifier) ? compiler().resolve(specifier, importer) : undefined;
  const resolved = await next(found ? pathToFileURL(found).href : specifier, context);
  const path = sourcePath(resolved.url);
  if (path) return { ...resolved, format: formatOf(path) };
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  return importer && resolved.format === 'json' ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
};

export const load: LoadHook = (url, context, next) => {
  const path = sourcePath(url);
  if (path === undefined) return next(url, context);
  const format = formatOf(path);
  // Without a source, Node hands CommonJS on to `require`.
  return { format, source: format === 'module' ? compiler().compile(path) : undefined, shortCircuit: true };
};
