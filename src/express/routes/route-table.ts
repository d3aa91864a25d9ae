import { DefinitionError } from '../../errors/definition-error.js';
import { NO_OPTIONS, type Options } from '../../model/options.js';
import { definedOnly } from '../../values/objects.js';
import { appOptionsOf } from '../request/request-state.js';
import { unwrap } from './marks.js';
import { expandPath } from './route-paths.js';
import { type ValidatorSpec, validators } from './route-spec.js';

/** Express's internal record of one `use` or one route, in version 4 or 5. */
interface Layer {
  readonly handle: object;
  readonly name: string;
  readonly method?: string;
  readonly route?: { readonly path: unknown; readonly stack: readonly Layer[] };
  readonly rawPath?: unknown;
  readonly slash?: boolean;
  readonly regexp?: RegExp & { readonly fast_slash?: boolean };
  readonly keys?: readonly { readonly name: string | number }[];
  /** Older routers keep here what the last `match` matched. Newer ones return it. */
  readonly path?: string;
  match(path: string): boolean | { readonly path: string };
}

export interface ValidatedRoute {
  /** In upper case. */
  readonly method: string;
  /** With `{name}` for each parameter. */
  readonly path: string;
  readonly checks: readonly { readonly spec: ValidatorSpec; readonly app: Options }[];
}

/** Routers and sub-apps by the path that `use` was given for them. */
export type Mounts = Readonly<Record<string, object>>;

/** A `use` that has been passed, with the path of the router that it is in. */
interface Passed {
  readonly layer: Layer;
  readonly base: string | undefined;
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];
const HOW_TO_MOUNT = "Give it to openApi(app, info, { mounts: { '/its/path': router } }).";

const sampleOf = (path: string): string => path.replace(/\{[^}]*\}/g, '1');

function ownStack(holder: object): readonly Layer[] | undefined {
  // Express 4 keeps `_router`, and throws on `router`.
  const app = holder as {
    stack?: Layer[];
    lazyrouter?: unknown;

    _router?: object;
    router?: object;
  };
  const router = app.stack ? app : app.lazyrouter ? app._router : app.router;
  return (router as { stack?: Layer[] } | undefined)?.stack;
}

const stackOf = (holder: object): readonly Layer[] | undefined => unwrap(holder).map(ownStack).find(Boolean);

/** Express 4 keeps only the pattern. Plain segments and plain parameters can be read back from it. */
function pathFromPattern({ regexp, keys = [] }: Layer): string | undefined {
  const names = keys.map(({ name }) => name).values();
  const source = /^\^(.*)\\\/\?\(\?=\\\/\|\$\)$/.exec(regexp?.source ?? '')?.[1];
  const path = source
    ?.replace(/\(\?:\\\/\(\[\^\\?\/\]\+\?\)\)/g, () => `/:${names.next().value}`)
    .replace(/\\([/.-])/g, '$1');
  return path !== undefined && /^[\w/:.~@-]+$/.test(path) ? path : undefined;
}

function isMountedAt(layer: Layer, path: string): boolean {
  return expandPath(path)
    .map(sampleOf)
    .every((sample) => {
      const match = layer.match(sample || '/');
      return match && (match === true ? layer : match).path?.replace(/\/$/, '') === sample;
    });
}

class RouteTable {
  readonly routes: ValidatedRoute[] = [];

  constructor(private readonly mounts: Mounts) {}

  /** `base` is undefined below a router whose path is not known. */
  visit(stack: readonly Layer[], base: string | undefined, outer: readonly Passed[]): void {
    const passed = [...outer];
    for (const layer of stack) {
      if (layer.route) this.addRoute(layer.route, base, passed);
      else if (validators.has(layer.handle) || appOptionsOf.has(layer.handle)) passed.push({ layer, base });
      else if (layer.name === 'mounted_app' || stackOf(layer.handle)) this.visitMounted(layer, base, passed);
    }
  }

  private visitMounted(layer: Layer, base: string | undefined, passed: readonly Passed[]): void {
    // Express hides a sub-app in a closure, so it is known only if it was given.
    const isHidden = layer.name === 'mounted_app';
    const given = Object.entries(this.mounts).filter(
      ([path, holder]) =>
        (isHidden ? 'mountpath' in holder : stackOf(holder) === stackOf(layer.handle)) && isMountedAt(layer, path),
    );
    const inner = isHidden ? given[0]?.[1] : layer.handle;
    if (inner === undefined)
      throw new DefinitionError(`openApi: Express does not show the routes of a mounted sub-app. ${HOW_TO_MOUNT}`);

    const written = layer.slash || layer.regexp?.fast_slash ? '/' : (layer.rawPath ?? pathFromPattern(layer));
    const known = given.length > 0 ? given.map(([path]) => path) : [written].flat();
    for (const path of known) {
      const prefixes =
        typeof path === 'string' && base !== undefined ? expandPath(path).map((each) => base + each) : [undefined];
      for (const prefix of prefixes) this.visit(stackOf(inner) ?? [], prefix, passed);
    }
  }

  private addRoute(
    { path: written, stack }: NonNullable<Layer['route']>,
    base: string | undefined,
    passed: readonly Passed[],
  ): void {
    const isOurs = ({ handle }: Layer): boolean => validators.has(handle);
    if (!stack.some(isOurs) && !passed.some(({ layer }) => isOurs(layer))) return;
    if (base === undefined)
      throw new DefinitionError(
        `openApi: Express does not show where the router of ${written} is mounted. ${HOW_TO_MOUNT}`,
      );

    const named = new Set(stack.map(({ method }) => method));
    // `all` is every method there is. The usual five stand for them.
    const methods =
      named.has(undefined) || named.size > 10
        ? METHODS
        : [...METHODS, 'head', 'options'].filter((method) => named.has(method));
    for (const path of [written]
      .flat()
      .flatMap(expandPath)
      .map((each) => base + each || '/')) {
      const before = passed
        .filter(({ layer, base: own = '' }) => layer.match(sampleOf(path.slice(own.length)) || '/'))
        .map(({ layer }) => layer);
      for (const method of methods) {
        const layers = [...before, ...stack.filter((layer) => layer.method === undefined || layer.method === method)];
        this.routes.push({ method: method.toUpperCase(), path, checks: checksIn(layers) });
      }
    }
  }
}

function checksIn(layers: readonly Layer[]): ValidatedRoute['checks'] {
  let app = NO_OPTIONS;
  return layers.flatMap(({ handle }) => {
    app = { ...app, ...definedOnly(appOptionsOf.get(handle) ?? NO_OPTIONS) };
    const spec = validators.get(handle);
    return spec ? [{ spec, app }] : [];
  });
}

/** The routes of an app or a router that one of our validators stands on or before. */
export function validatedRoutes(app: object, mounts: Mounts): ValidatedRoute[] {
  const table = new RouteTable(mounts);
  table.visit(stackOf(app) ?? [], '', []);
  return table.routes;
}
