import type { Application, Request, RequestHandler } from 'express';
import { checkOptions } from '../../model/check-options.js';
import { NO_OPTIONS, type Options } from '../../model/options.js';
import { definedOnly } from '../../values/objects.js';
import { announcePrecognition } from '../precognition/precognition-header.js';
import { checkCall } from '../routes/check-call.js';
import { Mark } from '../routes/marks.js';
import { peek } from './peek.js';

export type Part = 'body' | 'query' | 'params';

interface RequestState {
  app: Options;
  /** What `validateBody` and its siblings replaced, and with what. */
  replaced?: Partial<Record<Part, { readonly sent: unknown; readonly instance: unknown }>>;
  /** An earlier validator has accepted the request as a Precognition request. */
  precognitive?: boolean;
  /** Where in which route the last validator stands that a Precognition request has passed. */
  passed?: { readonly route: unknown; readonly index: number };
}

const STATE = Symbol('typed-requests');

type StatefulRequest = Request & { [STATE]?: RequestState };

export const peekState = (req: StatefulRequest): RequestState | undefined => peek(req, STATE);

export function stateOf(req: StatefulRequest): RequestState {
  req[STATE] ??= { app: NO_OPTIONS };
  return req[STATE];
}

/** A part of the request as the client sent it, also after a validator has put its instance there. */
export function sentPart(req: Request, part: Part): unknown {
  const current: unknown = peek(req, part);
  const replaced = peekState(req)?.replaced?.[part];
  return replaced !== undefined && replaced.instance === current ? replaced.sent : current;
}

export function replacePart(req: Request, part: Part, instance: unknown, sent: unknown): void {
  const state = stateOf(req);
  state.replaced ??= {};
  state.replaced[part] = { sent, instance };
  if (part === 'body') req.body = instance;
  // Express 5 makes req.query a getter, so assignment throws.
  else Object.defineProperty(req, part, { value: instance, writable: true, enumerable: true, configurable: true });
}

/** The options of each `typedRequests` middleware, for `openApi`. */
export const appOptionsOf: Mark<Options> = new Mark('typedRequestsOptions');

let strictness: Options = NO_OPTIONS;

/**
 * Express does not tell a middleware which app it is given to. So `warnings` also holds for the routes that are registered
 * after `typedRequests` without a pause. Any other route meets it at its first request.
 */
export const strictnessNow = (): Options => strictness;

function noteStrictness({ warnings }: Options): void {
  if (warnings === undefined) return;
  strictness = { warnings };
  void Promise.resolve().then(() => {
    strictness = NO_OPTIONS;
  });
}

/** One `typedRequests` that a request has passed, and the app that it was in. */
interface Passed {
  readonly options: Options;
  readonly app: Application;
}

const origins = new WeakMap<Options, readonly Passed[]>();

/** What a request's options were merged from, in order. */
export const settingsBehind = (merged: Options): readonly Passed[] => origins.get(merged) ?? [];

let isKeepInUse = false;

/** Whether any app or router has been given `unknownKeys: 'keep'`. A route cannot know which of them it will be under. */
export const someAppKeepsKeys = (): boolean => isKeepInUse;

/**
 * Sets options for the routes after it. A later one adds to an earlier one.
 *
 * @example
 * app.use(express.json(), typedRequests({ lookup, naming: 'snake_case' }));
 */
export function typedRequests(options?: Options): RequestHandler;
export function typedRequests(options: Options = {}, ...more: unknown[]): RequestHandler {
  checkCall('typedRequests', '({ trim: true })', options, more);
  checkOptions(options);
  noteStrictness(options);
  isKeepInUse ||= options.unknownKeys === 'keep';
  // Validators remember their compiled classes by this object, so each request must get the same one.
  const merged = new WeakMap<Options, Options>();
  const middleware: RequestHandler = function typedRequests(req, res, next) {
    const state = stateOf(req);
    let app = merged.get(state.app);
    if (app === undefined) {
      app = { ...state.app, ...definedOnly(options) };
      merged.set(state.app, app);
      origins.set(app, [...settingsBehind(state.app), { options, app: req.app }]);
    }
    state.app = app;
    if (app.precognition) announcePrecognition(req, res);
    next();
  };
  appOptionsOf.set(middleware, options);
  return middleware;
}
