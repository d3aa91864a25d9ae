/**
 * Two defaults that are made a moment apart agree on today's date. Only another clock shows that it is computed. The
 * clock goes back, as a generator of ordered ids would remember a time in the future. `make` is synchronous, so no
 * other code sees the change.
 */
export function madeEarlier(make: () => unknown, milliseconds: number): unknown {
  const RealDate = Date;
  const now = (): number => RealDate.now() - milliseconds;
  const earlier = new Proxy(RealDate, {
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
    get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
  });
  Reflect.set(globalThis, 'Date', earlier);
  try {
    return make();
  } catch {
    // A constructor that fails at another time has no default to show.
    return undefined;
  } finally {
    Reflect.set(globalThis, 'Date', RealDate);
  }
}
