// Reason: a route keeps its rule set, so a peer's decorator that comes later would be skipped, and neither peer tells of
// one. This is the one place that touches what is not ours.
// Safe side: each call and each value goes on unchanged, unless the listener throws.

const watched = new WeakSet<object>();

export function beforeEachRecord<Entry>(
  store: object,
  methods: readonly string[],
  listener: (record: Entry) => void,
): void {
  if (watched.has(store)) return;
  watched.add(store);
  for (const method of methods) {
    const add = Reflect.get(store, method);
    const value = (record: Entry, ...rest: unknown[]): unknown => {
      listener(record);
      return add.call(store, record, ...rest);
    };
    Object.defineProperty(store, method, { value, writable: true, configurable: true });
  }
}

/** Until it is assigned, the global reads as undefined and is not enumerable. Then it is an ordinary property. */
export function onceAssigned(name: string, listener: () => void): void {
  if (name in globalThis) return;
  Reflect.defineProperty(globalThis, name, {
    configurable: true,
    get: () => undefined,
    set(value: unknown) {
      Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
      listener();
    },
  });
}
