import { checkNotInUse } from '../model/in-use.js';
import type { TransformerStore } from './transformer-store.js';
import { validatorStore } from './validator-store.js';

type Add = (record: { target: object; propertyName?: string }) => void;

const watched = new WeakSet<object>();

/** Neither library tells of a new record. Watching where they add one spares each request a look at their stores. */
function watch(store: object, methods: readonly string[]): void {
  if (watched.has(store)) return;
  watched.add(store);
  for (const method of methods) {
    const add = (store as Record<string, Add>)[method] as Add;
    const value: Add = (record) => {
      checkNotInUse(record.target, record.propertyName);
      add.call(store, record);
    };
    Object.defineProperty(store, method, { value, writable: true, configurable: true });
  }
}

export function watchTransformerStore(store: TransformerStore): void {
  watch(store, ['addTypeMetadata', 'addTransformMetadata', 'addExposeMetadata', 'addExcludeMetadata']);
}

const STORE_KEY = 'classValidatorMetadataStorage';

/** class-validator makes its store when its first decorator runs, which may be the late one. */
export function watchValidatorStore(): void {
  const store = validatorStore();
  if (store) watch(store, ['addValidationMetadata']);
  else if (!(STORE_KEY in globalThis)) {
    Reflect.defineProperty(globalThis, STORE_KEY, {
      configurable: true,
      get: () => undefined,
      set(value: unknown) {
        Object.defineProperty(globalThis, STORE_KEY, { value, writable: true, enumerable: true, configurable: true });
        watchValidatorStore();
      },
    });
  }
}
