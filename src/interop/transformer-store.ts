import type { ExposeOptions, TransformFnParams, TransformOptions, TypeOptions } from 'class-transformer';
import { DefinitionError } from '../errors/definition-error.js';
import { isBundled, loadedCopies } from '../guesses/loaded-copies.js';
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

const STORE_FILE = /[\\/](?:cjs|esm5|esm2015)[\\/]storage\.js$/;
const VALIDATION_FILE = /[\\/]metadata[\\/]ValidationMetadata\.js$/;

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
