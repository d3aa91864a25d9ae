import { isInBody } from '../rule-set/rule-set.js';
import { type Check, topFields } from './checks.js';
import type { CheckedRoute } from './mistakes.js';
import type { Endpoint } from './operation-names.js';

export interface CheckedEndpoint extends Endpoint {
  readonly checks: readonly Check[];
}

/** The part of a request that a validator takes as a whole. Undefined where all its fields name their own source. */
function partOf({ input }: Check): string | undefined {
  const fields = input ? topFields(input.root) : [];
  return input?.from !== 'params' && (fields.length === 0 || fields.some(isInBody)) ? input?.from : undefined;
}

/** As in Express, the first route for a path wins, unless it is only a guard for the next. */
function checksAlong(routes: readonly CheckedRoute[]): Check[] {
  const checks: Check[] = [];
  let goesOn: CheckedRoute['goesOn'] = 'always';
  for (const route of routes) {
    const more = route.checks.filter(({ spec }) => !checks.some((each) => each.spec === spec));
    // Two routes that each read the body are two ways to answer.
    const isRival = more.some((each) => partOf(each) && checks.map(partOf).includes(partOf(each)));
    if (goesOn === 'never' || (goesOn === 'perhaps' && isRival)) break;
    checks.push(...more);
    goesOn = route.goesOn;
  }
  return checks;
}

export function endpointsOf(routes: readonly CheckedRoute[]): CheckedEndpoint[] {
  // To OpenAPI, `/u/{id}` and `/u/{userId}` are one path. It gets the names that came first.
  const paths = new Map<string, string>();
  const groups = new Map<string, { method: string; path: string; routes: CheckedRoute[] }>();
  for (const route of routes.filter(({ checks }) => checks.length > 0)) {
    const method = route.method.toLowerCase();
    const template = route.path.replace(/\{[^}]*\}/g, '{}');
    const path = paths.get(template) ?? route.path;
    const key = `${method} ${template}`;
    paths.set(template, path);
    groups.set(key, { method, path, routes: [...(groups.get(key)?.routes ?? []), route] });
  }
  return [...groups.values()].map(({ method, path, routes: own }) => {
    const checks = checksAlong(own);
    return { method, path, checks, givenId: checks.map(({ spec }) => spec.openapi?.operationId).findLast(Boolean) };
  });
}
