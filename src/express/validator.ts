import type { Request, RequestHandler } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import { Exchange } from './exchange.js';
import { peekState, someAppKeepsKeys, strictnessNow } from './request/request-state.js';
import { type Route, routeFor, type ValidatorSpec, validators } from './routes/route-spec.js';

import { checkWhereOptionsCameFrom } from './routes/stray-options.js';
import { nameAndWatch } from './routes/unplaced.js';

/** The middleware behind `handle`, `validateBody` and its siblings. */
export function createValidator(name: string, spec: ValidatorSpec): RequestHandler {
  const routes = new WeakMap<Options, Route>();
  const setUp = (app: Options, req?: Request): Route => {
    const route = routeFor(spec, app);
    if (req) checkWhereOptionsCameFrom(req, route);
    routes.set(app, route);
    return route;
  };
  // Compiling now makes a mistake in the class show when the route is registered.
  try {
    setUp(strictnessNow());
  } catch (error) {
    if (!(error instanceof DefinitionError && someAppKeepsKeys())) throw error;
    // A class with undeclared properties needs the app's option. A request that comes without it gets the error.
    setUp({ ...strictnessNow(), unknownKeys: 'keep' });
  }

  const middleware: RequestHandler = (req, res, next) => {
    const app = peekState(req)?.app ?? NO_OPTIONS;
    new Exchange(routes.get(app) ?? setUp(app, req), req, res, next).run();
  };
  validators.set(middleware, spec);
  return nameAndWatch(middleware, name, spec);
}
