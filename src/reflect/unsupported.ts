/** A type that no input can be checked against. */
export class Unsupported extends Error {
  /** The keys that lead to it from the field. */
  readonly keys: string[] = [];

  /** `reason` ends a sentence that begins with the type. `fix` is a sentence without its full stop. */
  constructor(
    reason: string,
    readonly fix = 'Use a type that JSON can hold',
  ) {
    super(reason);
  }
}

/** A type parameter, which a subclass or a field's type arguments may still fill in. */
export class Unfilled extends Unsupported {
  constructor() {
    super('depends on a type parameter', 'Extend the class with a type argument');
  }
}
