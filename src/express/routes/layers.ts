import type { Application } from 'express';
import { unwrap } from './marks.js';

/** Express's internal record of one `use` or one route, in version 4 or 5. */
export interface Layer {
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

export const stackOf = (holder: object): readonly Layer[] | undefined => unwrap(holder).map(ownStack).find(Boolean);

export const parentOf = (app: Application): Application | undefined => (app as { parent?: Application }).parent;

/** The start of the path that the layer takes. Undefined where it takes none. */
export function matchedBy(layer: Layer, path: string): string | undefined {
  try {
    const match = layer.match(path);
    return match ? (match === true ? layer : match).path : undefined;
  } catch (error) {
    if (error instanceof URIError) return undefined;
    throw error;
  }
}

/** A router's stack, and those of all the routers that it shows inside it. */
export function stacksIn(stack: readonly Layer[]): (readonly Layer[])[] {
  const stacks = new Set([stack]);
  for (const each of stacks) for (const { route, handle } of each) stacks.add((!route && stackOf(handle)) || each);
  return [...stacks];
}

/** A router without routes is only a bundle of middleware, which is meant to act on what comes after it. */
export const hasRoutes = (stack: readonly Layer[]): boolean =>
  stacksIn(stack)
    .flat()
    .some(({ route }) => route);

/** The names that body-parser and multer give their middleware. */
const PARSERS = ['jsonParser', 'urlencodedParser', 'rawParser', 'textParser', 'multerMiddleware'] as const;

export type Parser = (typeof PARSERS)[number];

export const parserOf = ({ name }: Layer): Parser | undefined => PARSERS.find((each) => each === name);
