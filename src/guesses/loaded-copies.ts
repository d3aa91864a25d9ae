// Reason: class-transformer keeps its records in a module that it does not export, and the app may have its own copy.
// Safe side: class-validator's records from a copy that is not found here are a DefinitionError.

type ModuleCache = Record<string, { exports?: Record<string, unknown> } | undefined>;

// Jest has a module cache of its own. A bundle has none, or no `require` at all.
const ownCache = (): ModuleCache | undefined => (typeof require === 'function' ? require.cache : undefined);

export const isBundled = (): boolean => typeof module !== 'object' || ownCache()?.[module.filename] !== module;

/** Node's own cache holds what a bundle leaves external. */
const nodeCache = (): ModuleCache | undefined =>
  (globalThis.process?.getBuiltinModule?.('node:module') as { _cache?: ModuleCache } | undefined)?._cache;

/** An export of every copy that the app has loaded. A linked or nested install gives it a copy apart from ours. */
export function loadedCopies(library: string, file: RegExp, name: string): unknown[] {
  return [...new Set([ownCache(), nodeCache()])].flatMap((cache = {}) =>
    Object.keys(cache)
      .filter((path) => path.includes(library) && file.test(path))
      .flatMap((path) => cache[path]?.exports?.[name] ?? []),
  );
}
