import type { NextFunction, Request, Response } from 'express';
import { report } from '../../errors/warning.js';
import { type Handler, latenessOf, letsGoOfResponse } from '../../guesses/late-answer.js';
import type { Options } from '../../model/options.js';
import { isReply, type Reply } from '../../model/reply.js';
import type { Writer } from '../../output/response.js';
import { isThenable } from '../../values/objects.js';
import { peek } from '../request/peek.js';
import { routeName } from '../routes/route-name.js';
import { hasNoContent } from '../routes/route-options.js';
import { afterWaiting, dropSecondAnswer, isAnswered, onSlowAnswer } from './late-answers.js';
import { sendReply, type Writing } from './send-reply.js';

export interface Answering extends Writing {
  readonly status: number | undefined;
  /** Undefined without `returns`. */
  readonly write: Writer | undefined;
  readonly options: Options;
  readonly handler: Handler;
  /** How many of its answers have been guarded against a second one. */
  guarded: number;
  needsGuard: boolean;
}

/** A guard costs more than writing a small answer. After this many, it is worth reading whether the handler needs one. */
const BUSY = 100;

/** Milliseconds until a request without an answer is reported. */
const PATIENCE = 5000;
/** Milliseconds for which an empty answer that fits is held back, where the handler cannot be seen to be done. */
const GRACE = 1000;

const LATER = 'If it answers later through `res`, return `res`.';
const NOT_SENT = `The handler returned a value that nothing sends. Give the route the option \`returns\`, or return reply(200, value). ${LATER}`;
const SILENT = `The handler has ended without an answer. Return a value under \`returns\`, or a reply such as reply(204) or reply(404). ${LATER}`;
const DROPPED = `The handler answered through \`res\` after its result had been taken as the answer, so that was dropped. ${LATER}`;

type Probed = { hasRef?: unknown; emit?: unknown } | null | undefined;

/** `=> setTimeout(…)` gives one by accident, and it would fit a type that demands no field. */
const isTimer = (value: unknown): boolean => typeof (value as Probed)?.hasRef === 'function';

/** What a call that takes a callback gives, as a count or an emitter. A row that does not fit is the handler's mistake. */
const mayBeByProduct = (value: unknown): boolean =>
  typeof value === 'object' ? typeof (value as Probed)?.emit === 'function' : typeof value !== 'string';

/** One run of a handler, and what becomes of its result. */
export class Answer {
  private readonly statusBefore: number;
  /** It has passed the request on, or has begun an answer that sends nothing at first. */
  private isOver = false;

  constructor(
    private readonly route: Answering,
    private readonly req: Request,
    private readonly res: Response,
    private readonly next: NextFunction,
  ) {
    this.statusBefore = route.status === undefined ? 0 : peek(res, 'statusCode');
  }

  /** A promise only where the handler gave one. */
  run(call: (next: NextFunction) => unknown): unknown {
    const { res } = this;
    const { status, write, handler } = this.route;
    if ((write || status) && handler.run.length > handler.position)
      onSlowAnswer(res, () => {
        this.isOver = true;
      });
    if (status !== undefined) res.statusCode = status;
    try {
      const result = call((signal?: unknown) => this.passOn(signal));
      // Handlers often return `res`, and looking for `then` on it is slow.
      if (result === res || !isThenable(result)) return this.finish(result, false);
      return Promise.resolve(result)
        .then((value) => this.finish(value, true))
        .catch((error) => this.fail(error));
    } catch (error) {
      return this.fail(error);
    }
  }

  private get isOpen(): boolean {
    return !this.isOver && !isAnswered(this.res);
  }

  /** Whoever answers in the handler's place must not inherit its status. */
  private leave(): void {
    const { res } = this;
    this.isOver = true;
    if (res.statusCode === this.route.status && !res.headersSent) res.statusCode = this.statusBefore;
  }

  private passOn(signal: unknown): void {
    if (isReply(signal) && this.isOpen) this.outsideHandler(() => this.send(signal));
    else {
      this.leave();
      this.next(signal);
    }
  }

  /** In a callback, nothing would catch an error. */
  private outsideHandler(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.guard();
      this.leave();
      this.next(error);
    }
  }

  private fail(error: unknown): void {
    if (!isReply(error) || !this.isOpen) {
      this.leave();
      throw error;
    }
    this.outsideHandler(() => this.send(error));
  }

  private finish(value: unknown, hasSettled: boolean): void {
    const { res } = this;
    const { status, write } = this.route;
    if (value === res || !this.isOpen) return;
    const result = isTimer(value) ? undefined : value;
    if (isReply(result)) this.send(result);
    else if (hasNoContent(status) || (write && hasNoContent(peek(res, 'statusCode')))) {
      res.end();
      this.guard();
    } else if (write) this.sendResult(write, result, hasSettled);
    else this.awaitOwnAnswer(result, hasSettled);
  }

  private send(given: Reply): void {
    this.guard();
    sendReply(given, this.res, this.route);
  }

  private sendJson(body: unknown): void {
    this.res.json(body);
    this.guard();
  }

  private sendResult(write: Writer, result: unknown, hasSettled: boolean): void {
    const { handler } = this.route;
    let body: unknown;
    try {
      body = write(result, this.req);
    } catch (misfit) {
      if (mayBeByProduct(result) && latenessOf(handler, hasSettled) !== 'never') {
        this.wait();
        return;
      }
      this.guard();
      throw misfit;
    }
    const lateness = result === undefined ? latenessOf(handler, hasSettled) : 'never';
    if (lateness === 'never') this.sendJson(body);
    else if (lateness === 'likely') this.wait();
    else
      this.ifStillOpen(GRACE, false, () => {
        this.reportSilence(SILENT);
        this.sendJson(body);
      });
  }

  private awaitOwnAnswer(result: unknown, hasSettled: boolean): void {
    const { handler } = this.route;
    if (mayBeByProduct(result)) this.wait();
    else if (handler.run.length <= handler.position && latenessOf(handler, hasSettled) === 'never')
      this.reportSilence(NOT_SENT);
    else this.ifStillOpen(PATIENCE, true, () => this.reportSilence(NOT_SENT));
  }

  private wait(): void {
    this.ifStillOpen(PATIENCE, false, () => this.reportSilence(SILENT));
  }

  private ifStillOpen(milliseconds: number, outlastsClient: boolean, work: () => void): void {
    afterWaiting(this.res, milliseconds, outlastsClient, () => this.isOpen && this.outsideHandler(work));
  }

  private reportSilence(problem: string): void {
    report('no-answer', `${routeName(this.req, this.route.handler)}: ${problem}`, this.route.options);
  }

  /** It is too late for an error, whatever the option `warnings` says. */
  private guard(): void {
    const { route } = this;
    if (++route.guarded === BUSY) route.needsGuard = !letsGoOfResponse(route.handler);
    if (!route.needsGuard) return;
    dropSecondAnswer(this.res, () =>
      report('second-answer', `${routeName(this.req, this.route.handler)}: ${DROPPED}`, { warnings: 'warn' }),
    );
  }
}
