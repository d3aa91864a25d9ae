import type { ValidatorSpec } from './route-spec.js';

// A program may make a validator for each request.
const MAX_UNPLACED = 100;

/** The validators that no router has been given itself, each with its caller. A wrapper may hide them. */
export const unplaced = new Map<ValidatorSpec, string>();

/** Names a validator. A router reads the name of each function that it is given, and that is our only sign of it. */
export function nameAndWatch<T extends object>(middleware: T, name: string, spec: ValidatorSpec): T {
  unplaced.set(spec, name);
  for (const oldest of unplaced.keys()) {
    if (unplaced.size <= MAX_UNPLACED) break;
    unplaced.delete(oldest);
  }
  return Object.defineProperty(middleware, 'name', {
    get() {
      unplaced.delete(spec);
      return name;
    },
  });
}
