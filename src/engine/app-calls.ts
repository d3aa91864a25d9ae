/**
 * The calls that generated code has made of the app's functions. Where it then gives the input up, the engine takes
 * their results, so that none runs twice.
 */
export class AppCalls {
  /** What is thrown now is the app's own error, and no reason to give up. */
  isCalling = false;
  private readonly made: unknown[] = [];
  private results: Map<unknown, Map<unknown, unknown[]>> | undefined = undefined;

  constructor(readonly environment: { readonly readSource?: (field: never) => unknown }) {}

  /** `about` tells the calls of one function apart: it is the value, or the object that the field is in. */
  note(called: object, about: unknown, result: unknown): unknown {
    this.isCalling = false;
    this.made.push(called, about, result);
    return result;
  }

  /** The results that are left for a call, the next one last. */
  resultsOf(called: object, about: unknown): unknown[] | undefined {
    const { made } = this;
    this.results ??= new Map();
    while (made.length > 0) {
      const [result, key, of] = [made.pop(), made.pop(), made.pop()];
      const byKey = this.results.get(of) ?? new Map<unknown, unknown[]>();
      this.results.set(of, byKey);
      if (!byKey.get(key)?.push(result)) byKey.set(key, [result]);
    }
    return this.results.get(called)?.get(about);
  }
}
