import type { ExposeOptions, TransformFnParams, TransformOptions, TypeOptions } from 'class-transformer';
import { DefinitionError } from '../errors/definition-error.js';
import { bundledStores } from './bundled-stores.js';
import { bundledValidators } from './bundled-validators.js';
import type { ValidationMetadata } from './validator-store.js';

type ByProperty<T> = Map<object, Map<string | undefined, T>>;

export interface TypeMetadata {
  readonly typeFunction?: (options?: unknown) => unknown;
  readonly reflectedType?: unknown;
  readonly options?: TypeOptions;
}

export interface TransformerStore {
  readonly _typeMetadatas: ByProperty<TypeMetadata>;
  readonly _transformMetadatas: ByProperty<
    { transformFn: (params: Partial<TransformFnParams>) => unknown; options?: TransformOptions }[]
  >;
  readonly _exposeMetadatas: ByProperty<{ options?: ExposeOptions }>;
  readonly _excludeMetadatas: ByProperty<{ options?: ExposeOptions }>;
}

type ModuleCache = Record<string, { exports?: Record<string, unknown> } | undefined>;

const STORE_FILE = /[\\/](?:cjs|esm5|esm2015)[\\/]storage\.js$/;
const VALIDATION_FILE = /[\\/]metadata[\\/]ValidationMetadata\.js$/;

// Jest has a module cache of its own. A bundle has none, or no `require` at all.
const ownCache = (): ModuleCache | undefined => (typeof require === 'function' ? require.cache : undefined);

const isBundled = (): boolean => typeof module !== 'object' || ownCache()?.[module.filename] !== module;

/** Node's own cache holds what a bundle leaves external. */
const nodeCache = (): ModuleCache | undefined =>
  (globalThis.process?.getBuiltinModule?.('node:module') as { _cache?: ModuleCache } | undefined)?._cache;

/** An export of every copy that the app has loaded. A linked or nested install gives it a copy apart from ours. */
function loadedCopies(library: string, file: RegExp, name: string): unknown[] {
  return [...new Set([ownCache(), nodeCache()])].flatMap((cache = {}) =>
    Object.keys(cache)
      .filter((path) => path.includes(library) && file.test(path))
      .flatMap((path) => cache[path]?.exports?.[name] ?? []),
  );
}

const stores = new Set<unknown>();
const reachableValidators = new Set<unknown>();
let hasSearchedBundle = false;

/**
 * A class-transformer that is bundled into the app, apart from us, leaves no trace. Its companion does: if
 * class-validator's records come from a copy that we cannot reach, `@Transform` and `@Exclude` are out of reach too.
 */
function checkReach({ constructor: origin }: ValidationMetadata): void {
  if (reachableValidators.has(origin)) return;
  const bundled = isBundled() ? bundledValidators() : [];
  if (
    bundled &&
    ![...bundled, ...loadedCopies('class-validator', VALIDATION_FILE, 'ValidationMetadata')].includes(origin)
  ) {
    throw new DefinitionError(
      "The app has its own bundled copy of class-validator, so class-transformer's decorators would be missed. Bundle class-validator, class-transformer and typed-requests all together, or keep all three external.",
    );
  }
  reachableValidators.add(origin);
}

/** The stores of the copies that the app uses. It may load one at any time, so each class looks again. */
export function transformerStores(validation: ValidationMetadata | undefined): readonly TransformerStore[] {
  if (validation !== undefined) checkReach(validation);
  if (!hasSearchedBundle && isBundled()) for (const store of bundledStores()) stores.add(store);
  hasSearchedBundle = true;
  for (const store of loadedCopies('class-transformer', STORE_FILE, 'defaultMetadataStorage')) stores.add(store);
  return [...stores] as TransformerStore[];
}
