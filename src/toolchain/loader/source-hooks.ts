import { isBuiltin } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { formatOf, isTypeScript } from '../files.js';
import type { OnDemandCompiler } from './on-demand.js';

// What the hooks for `import` do, whether they run on the main thread or on one of their own.

interface Resolved {
  url: string;
  format?: string | null;
}

/** Tells the facade of a CommonJS file from the file itself. */
const FACADE = 'typed-requests-facade';

export function sourcePath(url: string | undefined): string | undefined {
  const path = url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  return path !== undefined && isTypeScript(path) ? path : undefined;
}

/** Yields each specifier that Node is to resolve, and is given its answer or its error. Node may answer at once or later. */
export function* resolving<Result extends Resolved>(
  compiler: () => OnDemandCompiler,
  specifier: string,
  parentURL: string | undefined,
): Generator<string, Result, Result> {
  const importer = sourcePath(parentURL);
  if (!importer || isBuiltin(specifier) || /^\w+:/.test(specifier)) return withFormat(yield specifier, parentURL);
  const resolver = compiler().resolverFor(importer);
  let source = resolver.beforeNode(specifier, importer);
  if (source === undefined) {
    try {
      const found = yield specifier;
      if (found.url.startsWith('file:'))
        source = resolver.afterNode(specifier, importer, { path: fileURLToPath(found.url) });
      if (source === undefined) return withFormat(found, parentURL);
    } catch (error) {
      source = resolver.afterNode(specifier, importer, { error });
      if (source === undefined) throw error;
    }
  }
  return withFormat(yield pathToFileURL(source).href, parentURL);
}

function withFormat<Result extends Resolved>(resolved: Result, parentURL: string | undefined): Result {
  const path = sourcePath(resolved.url);
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  if (path === undefined)
    return sourcePath(parentURL) && resolved.format === 'json'
      ? { ...resolved, importAttributes: { type: 'json' } }
      : resolved;
  // The entry point has no importer, and stays what `require.main` is.
  if (formatOf(path) === 'module' || parentURL === undefined) return { ...resolved, format: formatOf(path) };
  const url = new URL(resolved.url);
  url.searchParams.set(FACADE, '');
  return { ...resolved, url: url.href, format: 'module' };
}

/** The JavaScript of a TypeScript file that `import` loads as an ES module. */
export function moduleSource(compiler: () => OnDemandCompiler, url: string): string | undefined {
  const path = sourcePath(url);
  if (path === undefined) return undefined;
  if (formatOf(path) === 'module') return compiler().compile(path);
  return url.includes(FACADE) && new URL(url).searchParams.has(FACADE) ? compiler().facadeOf(path) : undefined;
}
