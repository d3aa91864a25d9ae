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
export const hiddenSlot = <T>(): HiddenSlot<T> =>
  class Marked extends Existing {
    #value: T | undefined;

    static get(object: object): T | undefined {
      return #value in object ? object.#value : undefined;
    }

    static set(object: object, value: T): void {
      (#value in object ? object : new Marked(object)).#value = value;
    }
  };
