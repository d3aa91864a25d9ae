import type { Options } from '../../model/options.js';

/** A constructor that returns its argument makes a subclass put its private field on that object. */
class Existing {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return object;
  }
}

/** A private field is as hidden as an entry in a WeakMap, and takes a fraction of the time. */
class Marked extends Existing {
  #options: Options | undefined;

  static get(instance: object): Options | undefined {
    return #options in instance ? instance.#options : undefined;
  }

  static set(instance: object, options: Options): void {
    (#options in instance ? instance : new Marked(instance)).#options = options;
  }
}

/** What an instance remembers of the options that it was read under. */
export const outputOptions: Pick<typeof Marked, 'get' | 'set'> = Marked;
