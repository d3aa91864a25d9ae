import type { Request } from 'express';
import type { MergedProperty } from '../model/merge-layers.js';
import { ignoreRejection, isThenable } from '../values/objects.js';

// Writing is synchronous and passes through the app's own `toJSON` methods and casts, so the request cannot be a parameter.

let request: Request | undefined;
let verdicts: Map<unknown, boolean> | undefined;

/** Writes a response for a request, which `@Hidden({ unless })` then asks about. */
export function writeFor(req: Request | undefined, write: (value: unknown) => unknown, value: unknown): unknown {
  const [outerRequest, outerVerdicts] = [request, verdicts];
  request = req;
  verdicts = undefined;
  try {
    return write(value);
  } finally {
    request = outerRequest;
    verdicts = outerVerdicts;
  }
}

/** Whether a property stays out of what is being written. Each condition is asked once for a response. */
export function isKeptBack({ hidden, shownTo, declaredBy, name }: Readonly<MergedProperty>): boolean {
  if (!hidden) return false;
  if (shownTo === undefined || request === undefined) return true;
  verdicts ??= new Map();
  if (!verdicts.has(shownTo)) {
    const verdict = shownTo(request);
    if (isThenable(verdict)) {
      ignoreRejection(verdict);
      throw new TypeError(
        `${declaredBy.name}.${name}: The \`unless\` of @Hidden cannot be async. Put its answer on the request first.`,
      );
    }
    verdicts.set(shownTo, Boolean(verdict));
  }
  return !verdicts.get(shownTo);
}
