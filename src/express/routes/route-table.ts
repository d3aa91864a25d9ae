import { DefinitionError } from '../../errors/definition-error.js';
import { NO_OPTIONS, type Options } from '../../model/options.js';
import { definedOnly } from '../../values/objects.js';
import { appOptionsOf } from '../request/request-state.js';
import { hasRoutes, type Layer, matchedBy, type Parser, parserOf, stackOf } from './layers.js';
import { unwrap } from './marks.js';
import { expandPath, sampleOf } from './route-paths.js';
import { type ValidatorSpec, validators } from './route-spec.js';
import type { Setting } from './stray-options.js';

export interface ValidatedRoute {
  /** In upper case. */
  readonly method: string;
  /** With `{name}` for each parameter. */
  readonly path: string;
  /** The method and the path as they were written. The choices of a path's optional parts share it. */
  readonly name: string;
  /** Express's record of the route. */
  readonly origin: object;
  readonly checks: readonly {
    readonly spec: ValidatorSpec;
    readonly app: Options;
    readonly settings: readonly Setting[];
    readonly parsers: readonly Parser[];
  }[];
  /** Whether its last function passes a request on to the next route. */
  readonly goesOn: 'always' | 'perhaps' | 'never';
}

/** Routers and sub-apps by the path that `use` was given for them. */
export type Mounts = Readonly<Record<string, object>>;

/** A `use` that has been passed, with the path of the router that it is in. */
interface Passed {
  readonly layer: Layer;
  readonly base: string | undefined;
  /** Its router has been left. A request for a later route under the same path still runs it. */
  readonly isLeft?: boolean;
  /** A router that it has left has routes of its own. */
  readonly isStray?: boolean;
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];
const HOW_TO_MOUNT = "Give it to openApi(app, info, { mounts: { '/its/path': router } }).";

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
  return expandPath(path, layer)
    .map(sampleOf)
    .every((sample) => matchedBy(layer, sample || '/')?.replace(/\/$/, '') === sample);
}

/** The rest of a path below a router's. Undefined where not every request for the path enters the router. */
function below(path: string, base: string): string | undefined {
  const [segments, own] = [path.split('/'), base.split('/')];
  const enters = own.every((each, index) =>
    each.startsWith('{') ? segments[index] : each.toLowerCase() === segments[index]?.toLowerCase(),
  );
  return enters ? `/${segments.slice(own.length).join('/')}` : undefined;
}

function goesOn(last: Layer | undefined): ValidatedRoute['goesOn'] {
  const spec = last && validators.get(last.handle);
  if (last === undefined || spec?.part || parserOf(last)) return 'always';
  if (spec?.returns !== undefined || spec?.status !== undefined) return 'never';
  const { run, position } = spec?.handler ?? { run: unwrap(last.handle).at(-1) as () => unknown, position: 1 };
  // With no parameter, it may take them all as a rest.
  return run.length > position + 1 || run.length === 0 ? 'perhaps' : 'never';
}

class RouteTable {
  readonly routes: ValidatedRoute[] = [];

  constructor(private readonly mounts: Mounts) {}

  /** `base` is undefined below a router whose path is not known. Gives what a request has passed at the stack's end. */
  visit(stack: readonly Layer[], base: string | undefined, outer: readonly Passed[]): Passed[] {
    const passed = [...outer];
    for (const layer of stack) {
      if (layer.route) this.addRoute(layer, layer.route, base, passed);
      else if (validators.has(layer.handle) || appOptionsOf.has(layer.handle) || parserOf(layer))
        passed.push({ layer, base });
      else if (layer.name === 'mounted_app' || stackOf(layer.handle))
        passed.push(...this.visitMounted(layer, base, passed));
    }
    return passed;
  }

  /** Gives what a request has passed inside, if no route there takes it. */
  private visitMounted(layer: Layer, base: string | undefined, passed: readonly Passed[]): Passed[] {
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
    const stack = stackOf(inner) ?? [];
    return known
      .flatMap((path) =>
        typeof path === 'string' && base !== undefined
          ? expandPath(path, layer).map((each) => base + each)
          : [undefined],
      )
      .flatMap((prefix) => this.visit(stack, prefix, passed).slice(passed.length))
      .filter((each) => each.base !== undefined)
      .map((each) => ({ ...each, isLeft: true, isStray: each.isStray || hasRoutes(stack) }));
  }

  private addRoute(
    outer: Layer,
    origin: NonNullable<Layer['route']>,
    base: string | undefined,
    passed: readonly Passed[],
  ): void {
    const { path: written, stack } = origin;
    const isOurs = ({ handle }: Layer): boolean => validators.has(handle);
    const isDescribed =
      base !== undefined && [written].flat().every((each) => typeof each === 'string' && /^[\w/:.~@-]*$/.test(each));
    if (!stack.some(isOurs) && !passed.some(({ layer, isLeft }) => isOurs(layer) && (isDescribed || !isLeft))) return;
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
      .flatMap((each) => expandPath(each, outer))
      .map((each) => base + each || '/')) {
      const before = passed.filter(({ layer, base: own = '' }) => {
        const rest = below(path, own);
        return rest !== undefined && layer.match(sampleOf(rest));
      });
      for (const method of methods) {
        const own = stack.filter((layer) => layer.method === undefined || layer.method === method);
        const layers = [...before, ...own.map((layer) => ({ layer, base }))];
        const name = `${method.toUpperCase()} ${base.replace(/\{([^}]*)\}/g, ':$1')}${written}`;
        this.routes.push({
          method: method.toUpperCase(),
          path,
          name,
          origin,
          checks: checksIn(layers),
          goesOn: goesOn(own.at(-1)),
        });
      }
    }
  }
}

function checksIn(layers: readonly Passed[]): ValidatedRoute['checks'] {
  let app = NO_OPTIONS;
  const settings: Setting[] = [];
  const parsers: Parser[] = [];
  return layers.flatMap(({ layer, isStray = false }) => {
    const { handle } = layer;
    const parser = parserOf(layer);
    if (parser) parsers.push(parser);
    const options = appOptionsOf.get(handle);
    if (options) settings.push({ options, isStray });
    app = { ...app, ...definedOnly(options ?? NO_OPTIONS) };
    const spec = validators.get(handle);
    // A router's own options are no strangers to its own validator.
    return spec ? [{ spec, app, settings: isStray ? [] : [...settings], parsers: [...parsers] }] : [];
  });
}

/** The routes of an app or a router that one of our validators stands on or before. */
export function validatedRoutes(app: object, mounts: Mounts): ValidatedRoute[] {
  const table = new RouteTable(mounts);
  table.visit(stackOf(app) ?? [], '', []);
  return table.routes;
}
