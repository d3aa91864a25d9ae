/**
 * A function and those that it wraps. The wrappers of shimmer, which many agents use, pass on no keys but point at
 * what they wrap. Under OpenTelemetry a function can point at itself.
 */
export function unwrap(middleware: object): object[] {
  const chain = new Set<{ __original?: unknown }>([middleware]);
  for (const { __original } of chain) if (typeof __original === 'function') chain.add(__original as object);
  return [...chain];
}

/**
 * What is known of one of our middleware functions. express-async-errors and tracing agents put a wrapper in its place
 * in the router, and pass on its enumerable string keys only, so neither a WeakMap nor a symbol would do.
 */
export class Mark<T> {
  constructor(private readonly key: string) {}

  set(middleware: object, value: T): void {
    Object.assign(middleware, { [this.key]: value });
  }

  get(middleware: object): T | undefined {
    return unwrap(middleware)
      .map((each) => (each as Record<string, T>)[this.key])
      .find(Boolean);
  }

  has(middleware: object): boolean {
    return this.get(middleware) !== undefined;
  }
}
