import type { NextFunction, Request, Response } from 'express';
import { execute, type Result } from '../engine/execute.js';
import { checkNeeds } from '../engine/plan/plan.js';
import type { Environment } from '../engine/run.js';
import { RequestError } from '../errors/request-error.js';
import { ValidationError } from '../errors/validation-error.js';
import type { OptionLayers, Options } from '../model/options.js';
import { isReply } from '../model/reply.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { andThen, type Eventual } from '../values/eventual.js';
import { isThenable } from '../values/objects.js';
import { authorize } from './authorize.js';
import { checkParams, checkParamsAreKept, checkRefusal } from './late-mistakes.js';
import { loadFromPath } from './path-records.js';
import { askedPaths } from './precognition/asked-paths.js';
import {
  beginPrecognition,
  endPrecognition,
  hasDataInQuery,
  passesToLaterValidator,
} from './precognition/precognition.js';
import { languageOf } from './request/language.js';
import { oldInput } from './request/old-input.js';
import { peek } from './request/peek.js';
import { hasBody, isForm } from './request/read-body.js';
import { RequestReader } from './request/request-reader.js';
import { removeUploads, uploadsOf, withUploads } from './request/uploads.js';
import { Answer } from './response/answer.js';
import { answerFailure } from './response/on-error.js';
import { respond } from './response/respond.js';
import { sendReply } from './response/send-reply.js';
import { routeUnder } from './routes/chosen-groups.js';
import { type Route, type Setup, skips, sourceFor } from './routes/route-spec.js';
import { readServerValues, type ServerValues } from './server-values.js';

/** `next()` with nothing, or with "route", would carry on as if the input were valid. */
function asError(thrown: unknown): unknown {
  return thrown && thrown !== 'route' && thrown !== 'router'
    ? thrown
    : new Error(`A handler, a hook or a rule threw ${String(thrown)}.`);
}

/** One request on its way through one validator. It stays sync unless a hook, a rule or an upload is async. */
export class Exchange implements Environment {
  options: Options;
  layers: OptionLayers;
  handedOver: Map<ShapeField, unknown> | undefined;
  only: Environment['only'];
  private readonly isPrecognitive: boolean;
  private readonly reader: RequestReader;
  private readonly method: string;
  /** What was read, for a function as `onError`. */
  private oldInput: (() => object) | undefined;

  constructor(
    private route: Route,
    readonly req: Request,
    private readonly res: Response,
    private readonly next: NextFunction,
  ) {
    this.options = route.options;
    this.reader = new RequestReader(req);
    this.method = peek(req, 'method');
    this.layers = route.layers;
    this.isPrecognitive = beginPrecognition(req, res, this.options);
  }

  readSource(field: ShapeField): unknown {
    return this.reader.source(field);
  }

  language(more: readonly string[]): string | undefined {
    return languageOf(this.req, this.res, this.options, more);
  }

  run(): void {
    const { options, req } = this;
    const { spec, setup } = this.route;
    if (setup === undefined)
      this.guard(
        () => this.chooseGroups(),
        () => this.leave(() => this.accept(undefined)),
      );
    else if (skips(spec, options, this.method, () => hasBody(req))) this.guard(() => this.leave(() => this.next()));
    else
      this.guard(
        () => this.authorizeAndCheck(setup),
        (result) => this.conclude(result),
      );
  }

  /** Runs `work`, then `then` with its result. A failure of `work` means that no handler will see the request. */
  private guard<T>(work: () => Eventual<T>, then?: (result: T) => unknown): void {
    const proceed = (result: T): void => this.report(() => then?.(result));
    const giveUp = (error: unknown): void => this.report(() => this.refuse(error));
    let result: Eventual<T>;
    try {
      result = work();
    } catch (error) {
      giveUp(error);
      return;
    }
    if (result instanceof Promise) result.then(proceed, giveUp);
    else proceed(result);
  }

  /** Express 4 does not look at a promise that a handler returns. */
  private report(work: () => unknown): void {
    try {
      const result = work();
      if (isThenable(result)) result.then(undefined, (error) => this.next(asError(error)));
    } catch (error) {
      this.next(asError(error));
    }
  }

  private authorizeAndCheck(setup: Setup): Eventual<Result<unknown>> {
    const { req } = this;
    const { serverFields, requestFields, pathRecords, classes } = setup;
    const asksMore = serverFields.length + requestFields.length + pathRecords.length > 0;
    if (!asksMore && typeof this.options.groups !== 'function')
      return andThen(authorize(classes, req), () => this.check(setup));
    return andThen(readServerValues(serverFields, req), (values) =>
      andThen(authorize(classes, req), () => andThen(this.chooseGroups(), () => this.gatherAndCheck(values))),
    );
  }

  private chooseGroups(): Eventual<void> {
    const { groups } = this.options;
    if (typeof groups !== 'function') return undefined;
    return andThen(groups(this.req), (chosen) => {
      this.route = routeUnder(this.route, chosen);
      this.options = this.route.options;
      this.layers = this.route.layers;
    });
  }

  private gatherAndCheck(values: ServerValues): Eventual<Result<unknown>> {
    const setup = this.route.setup as Setup;
    this.handedOver = new Map(setup.serverFields.map((field) => [field, values.get(field.model.source)]));
    const loading = setup.pathRecords.length > 0 ? this.loadPathRecords(setup) : undefined;
    return andThen(loading, () => andThen(this.reader.settle(setup.requestFields), () => this.check(setup)));
  }

  private async loadPathRecords({ pathRecords, json }: Setup): Promise<void> {
    checkNeeds(json, this.options);
    for (const field of pathRecords) {
      const key = this.reader.source(field);
      if (key === undefined) checkParams(this.req, this.route);
      this.handedOver?.set(field, await loadFromPath(field, key, this));
    }
  }

  private check(setup: Setup): Eventual<Result<unknown>> {
    const { req, options } = this;
    const usual = sourceFor(this.route.spec, options, this.method);
    const from = usual === 'body' && hasDataInQuery(req, this.method, options) ? 'query' : usual;
    const plan = from === 'body' && !isForm(req) ? setup.json : setup.text;
    checkNeeds(plan, options);
    if (this.isPrecognitive) this.only = askedPaths(req);
    const sent = this.reader.input(from, plan.ruleSet.root);
    if (this.route.onFailure) this.oldInput = () => oldInput(sent, plan.ruleSet.root, plan !== setup.json);
    const uploads = plan !== setup.json && (from === 'body' || from === 'form') ? uploadsOf(req) : [];
    if (uploads.length === 0) return execute(plan, sent, this);
    return withUploads(sent, uploads).then((input) => execute(plan, input, this));
  }

  private conclude(result: Result<unknown>): unknown {
    if (result.success) return this.leave(() => this.accept(result.data));
    try {
      checkRefusal(this.req, this.route, result.error);
    } catch (error) {
      return this.refuse(error);
    }
    return this.refuse(result.error);
  }

  private accept(data: unknown): unknown {
    const { req, res, next } = this;
    const { accept, part } = this.route.spec;
    const { answering } = this.route;
    if (part === 'params') checkParamsAreKept(req, this.route, data);
    if (part !== undefined) this.reader.replace(part, data);
    if (answering === undefined) return accept(data, req, res, next);
    const run = () => new Answer(answering, req, res, next).run((onward) => accept(data, req, res, onward));
    if (this.oldInput === undefined) return run();
    // A handler that finds a title taken wants the same page as a rule does.
    return (async () => run())().catch((error) => {
      if (!this.isForOnError(error)) throw error;
      return this.showFailure(error);
    });
  }

  /** A Precognition request has the protocol's answer. */
  private isForOnError(error: unknown): error is ValidationError {
    return (
      error instanceof ValidationError &&
      this.route.onFailure !== undefined &&
      !this.isPrecognitive &&
      !this.res.headersSent
    );
  }

  private showFailure(error: ValidationError): unknown {
    return answerFailure({ error, input: this.oldInput?.() ?? {} }, this.route, this.req, this.res, this.next);
  }

  /** A Precognition request ends at the route's last validator, and never reaches a handler. */
  private leave(onward: () => unknown): unknown {
    if (!this.isPrecognitive) return onward();
    if (passesToLaterValidator(this.req, this.route.spec)) return this.next();
    return andThen(removeUploads(this.req), () => endPrecognition(this.res));
  }

  private refuse(error: unknown): unknown {
    const { req, res, options } = this;
    if (isReply(error) && !res.headersSent)
      return andThen(removeUploads(req), () => sendReply(error, res, this.route.answering ?? this.route));
    if (this.isForOnError(error)) return andThen(removeUploads(req), () => this.showFailure(error));
    const isAnswered =
      (error instanceof ValidationError || error instanceof RequestError) && options.onError !== 'next';
    return andThen(removeUploads(req), () =>
      isAnswered ? respond(error, req, res, this.route) : this.next(asError(error)),
    );
  }
}
