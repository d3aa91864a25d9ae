// Reason: class-transformer keeps its records in a module that it does not export, and the app may have its own copy.
// Test runners and reloaders clear `require.cache`, so what was once seen is kept.
// Safe side: class-validator's records from a copy that is not found here are a DefinitionError.

export interface Module {
  readonly filename?: string | null;
  readonly loaded?: boolean;
  readonly children?: readonly Module[];
  readonly exports?: Record<string, unknown>;
}

type ModuleCache = Record<string, Module | undefined>;

// Jest has a module cache of its own. A bundle has none, or no `require` at all.
const ownCache = (): ModuleCache | undefined => (typeof require === 'function' ? require.cache : undefined);

export const IS_BUNDLED: boolean = typeof module !== 'object' || ownCache()?.[module.filename] !== module;

/** Node's own cache holds what a bundle leaves external. */
const nodeCache = (): ModuleCache | undefined =>
  (globalThis.process?.getBuiltinModule?.('node:module') as { _cache?: ModuleCache } | undefined)?._cache;

export const caches = (): ModuleCache[] =>
  [...new Set([ownCache(), nodeCache()])].filter((cache) => cache !== undefined);

const FILES = {
  defaultMetadataStorage: /class-transformer.*[\\/](?:cjs|esm5|esm2015)[\\/]storage\.js$/,
  ValidationMetadata: /class-validator.*[\\/]metadata[\\/]ValidationMetadata\.js$/,
  rulesOf: /[\\/]dist[\\/]core-[\w-]{8}\.js$/,
};

const found = new Map<Module, keyof typeof FILES>();

/** Each class asks about every loaded file, so the answers are kept. */
const exportsByPath = new Map<string, keyof typeof FILES | null>();

function exportAt(path: string): keyof typeof FILES | null {
  let name = exportsByPath.get(path);
  if (name === undefined) {
    name = (Object.keys(FILES) as (keyof typeof FILES)[]).find((each) => FILES[each].test(path)) ?? null;
    exportsByPath.set(path, name);
  }
  return name;
}

export function noteModule(loaded: Module): void {
  const name = exportAt(loaded.filename ?? '');
  if (name) found.set(loaded, name);
}

export function searchCaches(): void {
  for (const cache of caches())
    for (const path of Object.keys(cache)) {
      const name = exportAt(path);
      const loaded = name && cache[path];
      if (loaded) found.set(loaded, name);
    }
}

/** The exports of every copy that has been found, by the name of one. A linked or nested install gives the app a copy apart from ours. */
export const loadedModules = (name: keyof typeof FILES): Record<string, unknown>[] =>
  [...found].flatMap(([{ exports }, each]) => (each === name && exports?.[name] ? [exports] : []));

export const loadedCopies = (name: keyof typeof FILES): unknown[] =>
  loadedModules(name).map((exports) => exports[name]);

searchCaches();
