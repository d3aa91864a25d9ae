import type { NextFunction, Request, Response } from 'express';
import { FROM_JSON, FROM_TEXT } from '../compiler/mode.js';
import { type Plan, planFor } from '../compiler/plan.js';
import { checkOptions } from '../model/check-options.js';
import type { Class } from '../model/field-type.js';
import { type InputSource, mergeOptions, type OptionLayers, type Options } from '../model/options.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import type { Part } from './request-state.js';

export interface ValidatorSpec {
  readonly target: Class;
  readonly options: Options;
  /** The part that a `validate…` middleware replaces. Undefined for `handle`, which runs for every method. */
  readonly part?: Part;
  /** Gets the instance and the input that it was made of. It may return a promise. */
  readonly accept: (data: object, req: Request, res: Response, next: NextFunction, input: unknown) => unknown;
}

/** What each of our middleware functions checks, for `openApi` and for Precognition. */
export const validators: WeakMap<object, ValidatorSpec> = new WeakMap();

/** A route's class under one app's options. */
export class Setup {
  readonly options: Options;
  readonly json: Plan;
  private knownText: Plan | undefined;

  constructor(
    target: Class,
    readonly layers: OptionLayers,
  ) {
    this.json = planFor(ruleSetOf(target, layers.route, layers.app), FROM_JSON);
    this.options = mergeOptions(this.json.ruleSet.classOptions, layers);
    checkOptions(this.options);
  }

  get text(): Plan {
    this.knownText ??= planFor(this.json.ruleSet, FROM_TEXT);
    return this.knownText;
  }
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
