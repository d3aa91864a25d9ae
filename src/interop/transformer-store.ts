import type { ExposeOptions, TransformFnParams, TransformOptions, TypeOptions } from 'class-transformer';
import { DefinitionError } from '../errors/definition-error.js';
import { ownValidations, type ValidationMetadata } from './validator-store.js';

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

/**
 * The store is no public export, and its deep path may lead to another build than the one that a bundler gave the app.
 * So a decorator from the public entry marks a probe, and the right build is the one whose store has it.
 */
function storeOfPublicEntry(): TransformerStore {
  class Probe {}
  const { Expose }: typeof import('class-transformer') = require('class-transformer');
  Expose()(Probe.prototype, 'probe');
  const builds = [
    () => require('class-transformer/cjs/storage.js'),
    () => require('class-transformer/esm5/storage.js'),
    () => require('class-transformer/esm2015/storage.js'),
  ];
  for (const load of builds) {
    try {
      const store: TransformerStore = load().defaultMetadataStorage;
      if (store._exposeMetadatas.delete(Probe)) return store;
    } catch {
      // Only a bundler can load the ES module builds.
    }
  }
  throw new DefinitionError(`class-transformer's decorators cannot be read. ${ONE_COPY}`);
}

const ONE_COPY =
  'Bundle class-validator, class-transformer and typed-requests all together, or keep all three external.';

/** The exports of every loaded file whose path ends so. A linked or nested install gives the app a copy of its own. */
function loadedCopies<T>(ending: RegExp): T[] {
  // A bundle has no module cache, or no `require` at all.
  const cache = typeof require === 'function' ? (require.cache ?? {}) : {};
  return Object.keys(cache).flatMap((path) => (ending.test(path) ? [cache[path]?.exports] : []));
}

let stores: TransformerStore[] | undefined;
const reachableValidators = new Set<unknown>();

function findStores(): TransformerStore[] {
  const copies = loadedCopies<{ defaultMetadataStorage?: TransformerStore }>(
    /class-transformer[\\/]cjs[\\/]storage\.js$/,
  );
  return [...new Set([storeOfPublicEntry(), ...copies.flatMap((copy) => copy?.defaultMetadataStorage ?? [])])];
}

function findValidators(): void {
  class Probe {}
  const { Allow }: typeof import('class-validator') = require('class-validator');
  Allow()(Probe.prototype, 'probe');
  reachableValidators.add(ownValidations(Probe)[0]?.constructor);
  const copies = loadedCopies<{ ValidationMetadata?: unknown }>(
    /class-validator[\\/]cjs[\\/]metadata[\\/]ValidationMetadata\.js$/,
  );
  for (const copy of copies) reachableValidators.add(copy?.ValidationMetadata);
}

/**
 * A class-transformer that is bundled into the app, apart from us, leaves no trace. Its companion does: if
 * class-validator's records come from a copy that we cannot reach, `@Transform` and `@Exclude` are out of reach too.
 */
export function transformerStores(validation: ValidationMetadata | undefined): readonly TransformerStore[] {
  if (validation !== undefined && !reachableValidators.has(validation.constructor)) {
    findValidators();
    stores = undefined;
    if (!reachableValidators.has(validation.constructor)) {
      throw new DefinitionError(
        `The app has its own bundled copy of class-validator, so class-transformer's decorators would be missed. ${ONE_COPY}`,
      );
    }
  }
  stores ??= findStores();
  return stores;
}
