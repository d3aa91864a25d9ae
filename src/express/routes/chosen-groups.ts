import { remembering } from '../../values/remember.js';
import { type Route, routeFor } from './route-spec.js';

/** A function may make groups of what a client sent, and they must not fill the heap. */
const MAX_CHOICES = 16;

const routesOf = remembering((_route: Route) => new Map<string, Route>());

/** The route as it is under the groups that a request has chosen. */
export function routeUnder(route: Route, groups: unknown): Route {
  if (!Array.isArray(groups) || !groups.every((group) => typeof group === 'string'))
    throw new TypeError('The function for the option groups must give a list of strings.');
  const known = routesOf(route);
  const key = JSON.stringify(groups);
  if (!known.has(key)) {
    if (known.size >= MAX_CHOICES) known.clear();
    const { spec, layers } = route;
    // Marks know a validator by its own spec.
    known.set(key, { ...routeFor({ ...spec, options: { ...spec.options, groups: [...groups] } }, layers.app), spec });
  }
  return known.get(key) as Route;
}
