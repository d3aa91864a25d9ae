import { report } from '../errors/warning.js';
import { appOptionsOf } from '../express/request/request-state.js';
import { stackOf, stacksIn } from '../express/routes/layers.js';
import { type ValidatorSpec, validators } from '../express/routes/route-spec.js';
import type { Mounts } from '../express/routes/route-table.js';
import { unplaced } from '../express/routes/unplaced.js';
import { looksLikeWrapper } from '../guesses/passes-on.js';
import { isConstructor } from '../values/objects.js';

/** A wrapper that is bound, or has taken the name, has read it as a router would. */
const OUR_NAME = /^(?:bound )*(?:handle|validate(?:Body|Query|Params))$/;

/** Those that were put down to an app, so that they are not held against the next one. */
const blamed = new WeakMap<object, Map<ValidatorSpec, string>>();

const callOf = ([{ target }, caller]: [ValidatorSpec, string]): string =>
  `${caller}(${typeof target === 'function' && isConstructor(target) ? target.name : '…'})`;

const some = (names: readonly string[]): string => [...new Set(names)].slice(0, 5).join(', ');

/** A validator is in no router, and a route has a function that could be calling it. */
export function reportHiddenRoutes(app: object, mounts: Mounts): void {
  const stacks = [app, ...Object.values(mounts)].flatMap((holder) => stacksIn(stackOf(holder) ?? []));
  const layers = stacks
    .flat()
    .flatMap((outer) =>
      (outer.route?.stack ?? [outer]).map((layer) => ({ ...layer, route: outer.route, handle: layer.handle })),
    );
  for (const { handle } of layers) unplaced.delete(validators.get(handle) as ValidatorSpec);
  const hidden = new Map([...(blamed.get(app) ?? []), ...unplaced]);
  const suspects = layers.filter(
    ({ route, handle, name }) =>
      route &&
      !validators.has(handle) &&
      (hidden.size > 0 || OUR_NAME.test(name)) &&
      looksLikeWrapper(handle as () => unknown),
  );
  if (suspects.length === 0) return;
  blamed.set(app, hidden);
  unplaced.clear();
  const routes = suspects.map(({ method = 'all', route }) => `${method.toUpperCase()} ${route?.path}`);
  report(
    'hidden-route',
    `openApi: A wrapper hides ${some([...hidden].map(callOf)) || 'a validator'}, so the document lacks it. Look at ${some(routes)}. Give it to the route as it is, since handle catches async errors itself, or write Object.assign(wrapper, wrapped).`,
    [...hidden.keys()].find(({ options }) => options.warnings === 'throw')?.options ??
      layers.map(({ handle }) => appOptionsOf.get(handle)).findLast((options) => options?.warnings),
  );
}
