import type { Application, Request } from 'express';
import { report } from '../../errors/warning.js';
import type { Options } from '../../model/options.js';
import { definedOnly } from '../../values/objects.js';
import { appOptionsOf, settingsBehind } from '../request/request-state.js';
import { hasRoutes, type Layer, parentOf, stackOf, stacksIn } from './layers.js';
import { routeName } from './route-name.js';
import { type Route, validators } from './route-spec.js';

/** What one `typedRequests` has set on the way to a route. */
export interface Setting {
  readonly options: Options;
  /** It stands in a router that has routes of its own, and this route is not among them. */
  readonly isStray: boolean;
}

/** Express runs a router's middleware also for a request that none of its routes takes, and the options stay on it. */
export function reportStrayOptions(
  name: string,
  settings: readonly Setting[],
  { spec, options }: Pick<Route, 'spec' | 'options'>,
): void {
  const meant: Options = Object.assign(
    {},
    ...settings.map((each) => !each.isStray && definedOnly(each.options)),
    definedOnly(spec.options),
  );
  const keys = settings
    .filter(({ isStray }) => isStray)
    .flatMap((each) =>
      (Object.keys(definedOnly(each.options)) as (keyof Options)[]).filter(
        (key) => options[key] === each.options[key] && options[key] !== meant[key],
      ),
    );
  if (keys.length === 0) return;
  report(
    'options-from-other-router',
    `${name}: It gets ${[...new Set(keys)].join(', ')} from the typedRequests() of another router, which its requests pass first. Give the options to that router's routes, or mount it on a path of its own. If they are meant for both, set them before both.`,
    options,
  );
}

const isWithin = (app: Application | undefined, outer: Application): boolean =>
  app !== undefined && (app === outer || isWithin(parentOf(app), outer));

/** False also where a wrapper hides the place of either middleware. */
function isStray(options: Options, app: Application, req: Request, { spec }: Route): boolean {
  const holdsValidator = (stack: readonly Layer[] = []): boolean =>
    stacksIn(stack)
      .flat()
      .flatMap((layer) => layer.route?.stack ?? layer)
      .some(({ handle }) => validators.get(handle) === spec);
  const top = stackOf(app) ?? [];
  const holders = stacksIn(top).filter((stack) => stack.some(({ handle }) => appOptionsOf.get(handle) === options));
  if (holders.length === 0 || !holders.every(hasRoutes) || holders.some(holdsValidator)) return false;
  if (!isWithin(req.app, app)) return parentOf(app) !== undefined && holdsValidator(stackOf(req.app));
  return req.app === app && !holders.includes(top) && holdsValidator(top);
}

/** Asked when a validator first meets an app's options. */
export function checkWhereOptionsCameFrom(req: Request, route: Route): void {
  const settings = settingsBehind(route.layers.app).map(({ options, app }) => ({
    options,
    isStray: app !== undefined && isStray(options, app, req, route),
  }));
  reportStrayOptions(routeName(req, route.spec), settings, route);
}
