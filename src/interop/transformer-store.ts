import type { ExposeOptions, TransformFnParams, TransformOptions, TypeOptions } from 'class-transformer';
import { DefinitionError } from '../errors/definition-error.js';
import { IS_BUNDLED, loadedCopies, searchCaches } from '../guesses/loaded-copies.js';
import { searchModuleTree } from '../guesses/module-tree.js';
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

export interface Scope {
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
  readonly groups?: string[];
}

export function directions({ toClassOnly, toPlainOnly }: Scope = {}): { input: boolean; output: boolean } {
  return { input: Boolean(toClassOnly || !toPlainOnly), output: Boolean(toPlainOnly || !toClassOnly) };
}

const stores = new Set<unknown>();
const reachableValidators = new Set<unknown>();
const searchedFor = new WeakSet<object>();
let hasSearchedBundle = false;

/**
 * A class-transformer that is bundled into the app, apart from us, leaves no trace. Its companion does: if
 * class-validator's records come from a copy that we cannot reach, `@Transform` and `@Exclude` are out of reach too.
 */
function checkReach({ constructor: origin }: ValidationMetadata): void {
  if (reachableValidators.has(origin)) return;
  const bundled = IS_BUNDLED ? bundledValidators() : [];
  if (bundled && ![...bundled, ...loadedCopies('ValidationMetadata')].includes(origin)) {
    throw new DefinitionError(
      "The app has its own bundled copy of class-validator, so class-transformer's decorators would be missed. Bundle class-validator, class-transformer and typed-requests all together, or keep all three external. If nothing is bundled, import both libraries before typed-requests, so that clearing require.cache cannot hide them.",
    );
  }
  reachableValidators.add(origin);
}

/** The stores of the copies that the app uses. It may load one at any time, so each class looks again. */
export function transformerStores(
  target: object,
  validation: ValidationMetadata | undefined,
): readonly TransformerStore[] {
  if (!searchedFor.has(target)) {
    searchCaches();
    searchModuleTree();
  }
  searchedFor.add(target);
  if (validation !== undefined) checkReach(validation);
  if (!hasSearchedBundle && IS_BUNDLED) for (const store of bundledStores()) stores.add(store);
  hasSearchedBundle = true;
  for (const store of loadedCopies('defaultMetadataStorage')) stores.add(store);
  return [...stores] as TransformerStore[];
}
