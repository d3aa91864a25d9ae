import type { NextFunction, Response } from 'express';
import { type Lateness, NEVER_LATE, onSlowAnswer } from '../../guesses/late-answer.js';
import { isThenable } from '../../values/objects.js';
import { peek } from '../request/peek.js';
import { hasNoContent } from '../routes/route-options.js';

export interface Answering {
  readonly status: number | undefined;
  /** Undefined without `returns`. */
  readonly write: ((value: unknown) => unknown) | undefined;
  readonly lateness: Lateness;
}

/** A stream that is piped to the response listens for this, long before its first bytes send the headers. */
const isPipedTo = (res: Response): boolean => peek(res, 'listenerCount').call(res, 'unpipe') > 0;

function send(value: unknown, res: Response, { status, write }: Answering, mayAnswerLater: boolean): void {
  if (value === res || peek(res, 'headersSent') || isPipedTo(res)) return;
  if (hasNoContent(status) || (write && hasNoContent(peek(res, 'statusCode')))) res.end();
  else if (write && !(value === undefined && mayAnswerLater)) res.json(write(value));
}

/** Runs a handler under the options `returns` and `status`. A promise only where the handler gave one. */
export function answer(
  handler: (next: NextFunction) => unknown,
  res: Response,
  next: NextFunction,
  answering: Answering,
): unknown {
  const before = peek(res, 'statusCode');
  const { status = before, lateness } = answering;
  let hasLeft = false;
  let hasBegun = false;
  if (lateness !== NEVER_LATE)
    onSlowAnswer(res, () => {
      hasBegun = true;
    });
  // Whoever answers in the handler's place must not inherit its status.
  const leave = (): void => {
    hasLeft = true;
    if (!res.headersSent && res.statusCode === status) res.statusCode = before;
  };
  const fail = (error: unknown): never => {
    leave();
    throw error;
  };
  const finish = (value: unknown, mayAnswerLater: boolean): void => {
    if (!hasLeft && !hasBegun) send(value, res, answering, mayAnswerLater);
  };

  if (status !== before) res.statusCode = status;
  try {
    const result = handler((signal?: unknown) => {
      leave();
      next(signal);
    });
    if (!isThenable(result)) return finish(result, lateness.afterReturning);
    return Promise.resolve(result)
      .then((value) => finish(value, lateness.afterResolving))
      .catch(fail);
  } catch (error) {
    return fail(error);
  }
}
