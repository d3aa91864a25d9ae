import Module from 'node:module';
import { isTypeScript } from '../files.js';
import type { OnDemandCompiler } from './on-demand.js';

interface Loader {
  _extensions: Record<string, (module: { _compile(code: string, path: string): void }, path: string) => void>;
  _resolveFilename(request: string, parent: { filename?: string | null } | undefined, ...rest: unknown[]): string;
}

/** Node 20 has no public hooks for `require`. These are the two that every TypeScript runner uses. */
export function hookRequire(compiler: () => OnDemandCompiler): void {
  const loader = Module as unknown as Loader;
  const load: Loader['_extensions'][string] = (module, path) => module._compile(compiler().compile(path), path);
  for (const extension of ['.ts', '.tsx', '.cts', '.mts']) {
    // A runner that is registered later, such as tsx, would replace the hook and skip the transform.
    Object.defineProperty(loader._extensions, extension, {
      get: () => load,
      set: () => undefined,
      enumerable: true,
      configurable: true,
    });
  }

  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, ...rest) {
    const importer = parent?.filename;
    const askNode = (specifier: string): string => resolveFilename.call(this, specifier, parent, ...rest);
    return importer && isTypeScript(importer) ? compiler().resolve(request, importer, askNode) : askNode(request);
  };
}
