/** A constructor that returns its argument makes a subclass put its private field on that object. */
class Existing {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return object;
  }
}

export interface HiddenSlot<T> {
  get(object: object): T | undefined;
  set(object: object, value: T): void;
}

/** A private field is as hidden as an entry in a WeakMap, and takes a fraction of the time. The object must be extensible. */
export function hiddenSlot<T>(): HiddenSlot<T> {
  // Many apps never set one, and are spared the search.
  let isUsed = false;
  return class Marked extends Existing {
    #value: T | undefined;

    static get(object: object): T | undefined {
      return isUsed && #value in object ? object.#value : undefined;
    }

    static set(object: object, value: T): void {
      isUsed = true;
      (#value in object ? object : new Marked(object)).#value = value;
    }
  };
}
