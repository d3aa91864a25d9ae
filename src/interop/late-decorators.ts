import { beforeEachRecord, onceAssigned } from '../guesses/watch-stores.js';
import { checkNotInUse } from '../model/in-use.js';
import type { TransformerStore } from './transformer-store.js';
import { validatorStore } from './validator-store.js';

const TRANSFORMER_METHODS = ['addTypeMetadata', 'addTransformMetadata', 'addExposeMetadata', 'addExcludeMetadata'];

const check = (record: { target: object; propertyName?: string }): void =>
  checkNotInUse(record.target, record.propertyName);

export const watchTransformerStore = (store: TransformerStore): void =>
  beforeEachRecord(store, TRANSFORMER_METHODS, check);

/** class-validator makes its store when its first decorator runs, which may be the late one. */
export function watchValidatorStore(): void {
  const store = validatorStore();
  if (store) beforeEachRecord(store, ['addValidationMetadata'], check);
  else onceAssigned('classValidatorMetadataStorage', watchValidatorStore);
}
