import type { NextFunction, Request, Response } from 'express';
import { auditRoute } from '../../audit/audit.js';
import { planFor } from '../../compiler/plan-cache.js';
import { FROM_JSON, FROM_TEXT } from '../../engine/mode.js';
import type { Plan } from '../../engine/plan/plan.js';
import { DefinitionError } from '../../errors/definition-error.js';
import { report } from '../../errors/warning.js';
import type { Handler } from '../../guesses/late-answer.js';
import { checkOptions } from '../../model/check-options.js';
import type { Class } from '../../model/field-type.js';
import { isFromServer } from '../../model/handed-over.js';
import { type InputSource, mergeOptions, type OptionLayers, type Options } from '../../model/options.js';
import type { TypeInput } from '../../model/t.js';
import { responseWriter } from '../../output/response.js';
import { filledFields } from '../../rule-set/loads.js';
import type { ShapeField } from '../../rule-set/rule-set.js';
import { ruleSetOf } from '../../rule-set/rule-set-cache.js';
import { outermostClasses } from '../authorize.js';
import { pathRecordFields } from '../path-records.js';
import type { Part } from '../request/request-state.js';
import type { Answering } from '../response/answer.js';
import { refusalWriter } from '../response/refusal-writer.js';
import { Mark } from './marks.js';
import { paramFields } from './missing-params.js';
import type { SplitOptions } from './route-options.js';

export interface ValidatorSpec extends SplitOptions {
  /** Undefined for a `handle` that takes no input. */
  readonly target?: TypeInput;
  /** The part that a `validate…` middleware replaces. Undefined for `handle`, which runs for every method. */
  readonly part?: Part;
  /** Gets the checked input. It may return a promise. */
  readonly accept: (data: unknown, req: Request, res: Response, next: NextFunction) => unknown;
  /** Undefined for a `validate…` middleware. */
  readonly handler?: Handler;
}

/** A spec without a target checks nothing, so one that is missing by mistake must not get that far. */
export function requireTarget(caller: string, target: unknown): TypeInput {
  if (target !== undefined) return target as TypeInput;
  throw new DefinitionError(`${caller}: undefined is not a class. An import cycle can be the cause.`);
}

/** What each of our middleware functions checks, for `openApi` and for Precognition. */
export const validators: Mark<ValidatorSpec> = new Mark('typedRequestsValidator');

/** A route's class under one app's options. */
export class Setup {
  readonly options: Options;
  readonly json: Plan;
  /** The classes whose `authorize` is asked. */
  readonly classes: readonly Class[];
  /** Whether a field may need a route parameter. */
  readonly readsParams: boolean;
  readonly serverFields: readonly ShapeField[];
  /** The `@FromRequest` fields. */
  readonly requestFields: readonly ShapeField[];
  readonly pathRecords: readonly ShapeField[];
  private knownText: Plan | undefined;

  constructor(
    target: TypeInput,
    readonly layers: OptionLayers,
    part?: Part,
  ) {
    this.json = planFor(ruleSetOf(target, layers.route, layers.app), FROM_JSON);
    this.classes = outermostClasses(target);
    auditRoute(this.json.ruleSet, layers.route, this.classes);
    this.options = mergeOptions(this.json.ruleSet.classOptions, layers);
    const { ruleSet } = this.json;
    this.readsParams = ruleSet.shapes.some(
      (shape) => paramFields(ruleSet, shape, part ?? this.options.from ?? 'body').length > 0,
    );
    this.serverFields = filledFields(ruleSet).filter(({ model }) => isFromServer(model));
    this.requestFields = filledFields(ruleSet).filter(({ model }) => model.source?.from === 'request');
    this.pathRecords = pathRecordFields(ruleSet, part ?? this.options.from ?? 'body');
  }

  get text(): Plan {
    this.knownText ??= planFor(this.json.ruleSet, FROM_TEXT);
    return this.knownText;
  }
}

/** A validator under one app's options. */
export interface Route {
  readonly spec: ValidatorSpec;
  readonly layers: OptionLayers;
  readonly options: Options;
  /** Undefined where there is no input to check. */
  readonly setup: Setup | undefined;
  /** Undefined where there is no handler. */
  readonly answering: Answering | undefined;
  /** Undefined unless `onError` is a function. */
  readonly onFailure: Answering | undefined;
}

export function routeFor(spec: ValidatorSpec, app: Options): Route {
  const { target, returns, status, handler } = spec;
  const layers = { app, route: spec.options };
  const setup = target === undefined ? undefined : new Setup(target, layers, spec.part);
  const options = setup?.options ?? mergeOptions(undefined, layers);
  checkOptions(spec.options);
  if (options.given)
    report('option-not-used', 'The option given is for safeParse. A route has the request, so remove it.', options);
  const write = returns === undefined ? undefined : responseWriter(returns, layers);
  const writers = new Map(write && [[status ?? 200, write]]);
  for (const [other, type] of Object.entries(spec.responses ?? {}))
    if (typeof type !== 'string') writers.set(Number(other), responseWriter(type, layers));
  const answering = handler && { status, write, writers, handler, layers, options, guarded: 0, needsGuard: true };
  const { onError } = options;
  const onFailure =
    typeof onError === 'function'
      ? {
          status: 422,
          write: undefined,
          writers,
          handler: { run: onError, position: 2 },
          layers,
          options,
          guarded: 0,
          needsGuard: true,
        }
      : undefined;
  const route = { spec, layers, options, setup, answering, onFailure };
  // A mistake in the format's type shows now.
  refusalWriter(route);
  return route;
}

export function sourceFor({ part }: ValidatorSpec, options: Options, method: string): InputSource {
  return part ?? options.from ?? (method === 'GET' || method === 'HEAD' ? 'query' : 'body');
}

export function skips({ part }: ValidatorSpec, { methods }: Options, method: string, withBody: () => boolean): boolean {
  if (part === undefined) return false;
  // Express answers HEAD with the GET handler.
  const isListed = methods?.some(
    (name) => name.toUpperCase() === method || (method === 'HEAD' && name.toUpperCase() === 'GET'),
  );
  return (
    isListed === false ||
    (part === 'body' && (method === 'GET' || method === 'HEAD' || method === 'OPTIONS') && !withBody())
  );
}
