import type { Request } from 'express';
import { classOptionsOf } from '../../model/declarations.js';
import type { Class } from '../../model/field-type.js';
import { mergeOptions, NO_OPTIONS, type Options } from '../../model/options.js';
import { definedOnly } from '../../values/objects.js';
import { appOptionsOf, peekState } from '../request/request-state.js';
import { type Layer, matchedBy, parentOf, stackOf } from '../routes/layers.js';
import { validators } from '../routes/route-spec.js';
import type { Refusing } from './refusal-writer.js';

// A parser's error skips the `typedRequests` and the route behind it, and a handler's error has left its route. So
// the format that the document promises for the request is looked up in the routers.

/** The middleware that a request would run, up to the end of the first route that has one of our validators. */
function wayThrough(stack: readonly Layer[], path: string, method: string, way: object[]): boolean {
  for (const layer of stack) {
    const matched = matchedBy(layer, path);
    if (matched === undefined) continue;
    const inner = layer.route ? undefined : stackOf(layer.handle);
    const own = layer.route?.stack.filter((each) => (each.method ?? method) === method).map(({ handle }) => handle);
    way.push(...(own ?? [layer.handle]));
    if (own?.some((handle) => validators.has(handle))) return true;
    if (inner && wayThrough(inner, path.slice(matched.replace(/\/$/, '').length) || '/', method, way)) return true;
  }
  return false;
}

/** Express hides a sub-app from the app around it, so only the one that the request is in can be looked into. */
function wayOf(req: Request): object[] {
  const way: object[] = [];
  const method = req.method === 'HEAD' ? 'get' : req.method.toLowerCase();
  let top = req.app;
  for (let parent = parentOf(top); parent; parent = parentOf(top)) top = parent;
  const isFound = wayThrough(stackOf(top) ?? [], req.baseUrl + req.path, method, way);
  if (!isFound && top !== req.app) wayThrough(stackOf(req.app) ?? [], req.path, method, way);
  return way;
}

/** The `{ type, write }` of the request's route or app. `given` is the error handler's own, which beats the app's. */
export function typedFormatFor(req: Request, given: Options['errorFormat']): Refusing | undefined {
  if (!req.app) return undefined;
  let app = peekState(req)?.app ?? NO_OPTIONS;
  let [route, own] = [NO_OPTIONS, NO_OPTIONS];
  for (const middleware of wayOf(req)) {
    app = { ...app, ...definedOnly(appOptionsOf.get(middleware) ?? NO_OPTIONS) };
    const spec = validators.get(middleware);
    if (spec === undefined) continue;
    const classOptions =
      typeof spec.target === 'function' ? classOptionsOf(spec.target as unknown as Class) : undefined;
    route = spec.options;
    own = { ...own, ...mergeOptions(classOptions, { app: NO_OPTIONS, route }) };
  }
  const errorFormat = own.errorFormat ?? given ?? app.errorFormat;
  return typeof errorFormat === 'object' ? { options: { errorFormat }, layers: { app, route } } : undefined;
}
