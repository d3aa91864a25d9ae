import { DefinitionError } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { refuseRequest, reportUnknownKeys, requireOptions } from '../express/routes/check-call.js';
import { stackOf } from '../express/routes/layers.js';
import { neededParams, paramFields, reportMissingParams } from '../express/routes/missing-params.js';
import type { ValidatedRoute } from '../express/routes/route-table.js';
import { reportStrayOptions } from '../express/routes/stray-options.js';
import { isDemanded } from '../rule-set/rule-set.js';
import { getOwn, isKeyed } from '../values/objects.js';
import type { Check } from './checks.js';
import { namesInPath } from './parameters.js';

const INFO_KEYS = ['title', 'version', 'summary', 'description', 'termsOfService', 'contact', 'license'];

// Express 4 makes an app's router only with its first route.
const isRouter = (value: unknown): boolean =>
  typeof value === 'function' && ('lazyrouter' in value || stackOf(value) !== undefined);

export function checkArguments(app: unknown, info: unknown, options: unknown): void {
  refuseRequest('openApi', '(app, info), and send its result', info);
  if (!isRouter(app)) throw new DefinitionError('openApi: The first argument must be an Express app or router.');
  requireOptions('openApi', options);
  reportUnknownKeys('openApi', Object.keys(options as object), ['mounts', 'refs', 'securitySchemes']);
  const mounts = getOwn(options, 'mounts') ?? {};
  if (!isKeyed(mounts) || !Object.values(mounts).every(isRouter))
    throw new DefinitionError("openApi: The option mounts must give routers by their paths: { '/admin': admin }.");

  if (!isKeyed(info) || typeof info.title !== 'string' || typeof info.version !== 'string')
    report(
      'invalid-document',
      'openApi: The document is not valid without a title and a version. Give both as strings in the second argument.',
    );
  for (const key of Object.keys(info ?? {}))
    if (!INFO_KEYS.includes(key) && !key.startsWith('x-'))
      report(
        'invalid-document',
        `openApi: OpenAPI's info has no key "${key}". Options are the third argument, and keys such as servers are set on the result.`,
      );
}

export interface CheckedRoute extends Omit<ValidatedRoute, 'checks'> {
  readonly checks: readonly Check[];
}

function namesBy(
  routes: readonly CheckedRoute[],
  keysOf: (route: CheckedRoute) => unknown[],
): Map<unknown, Set<string>> {
  const names = new Map<unknown, Set<string>>();
  for (const route of routes)
    for (const key of keysOf(route)) names.set(key, new Set([...(names.get(key) ?? []), ...namesInPath(route.path)]));
  return names;
}

/** With all routes in sight, an optional field shows as a mistake too: no route of its class has the parameter. */
export function reportMistakes(app: object, routes: readonly CheckedRoute[]): void {
  const ofRoute = namesBy(routes, ({ origin }) => [origin]);
  const ofField = namesBy(routes, ({ checks }) =>
    checks.flatMap(({ input }) => input?.shapes.flatMap(({ fields }) => fields.map(({ model }) => model.name)) ?? []),
  );
  // Such a router gets parameters from a path that the document does not show.
  const seesAllParams = !Reflect.get(app, 'mergeParams');
  for (const { name, origin, checks } of routes) {
    for (const check of checks) {
      reportStrayOptions(name, check.settings, check);
      const { input, options } = check;
      if (input === undefined || !seesAllParams) continue;
      const needed = neededParams(input, input.from, (param) => ofRoute.get(origin)?.has(param) ?? false);
      const idle = input.shapes
        .flatMap((shape) => paramFields(input, shape, input.from))
        .filter(({ model, node, inputName }) => !isDemanded(node) && !ofField.get(model.name)?.has(inputName));
      reportMissingParams(name, [...needed, ...idle], options);
    }
  }
}
