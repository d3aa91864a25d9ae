import type { NextFunction, Response } from 'express';
import { isThenable } from '../wire/objects.js';
import { hasNoContent } from './route-options.js';

export interface Answering {
  readonly status: number | undefined;
  /** Undefined without `returns`. */
  readonly write: ((value: unknown) => unknown) | undefined;
  /** The handler has a parameter for `res`, so it may answer after it has returned, as `res.sendFile` does. */
  readonly takesResponse: boolean;
}

/** A stream that is piped to the response listens for this, long before its first bytes send the headers. */
const isPipedTo = (res: Response): boolean => res.listenerCount('unpipe') > 0;

function send(value: unknown, res: Response, { status, write, takesResponse }: Answering): void {
  if (value === res || res.headersSent || isPipedTo(res)) return;
  if (hasNoContent(status) || (write && hasNoContent(res.statusCode))) res.end();
  else if (write && !(value === undefined && takesResponse)) res.json(write(value));
}

/** Runs a handler under the options `returns` and `status`. A promise only where the handler gave one. */
export function answer(
  handler: (next: NextFunction) => unknown,
  res: Response,
  next: NextFunction,
  answering: Answering,
): unknown {
  const before = res.statusCode;
  const { status = before } = answering;
  let hasLeft = false;
  // Whoever answers in the handler's place must not inherit its status.
  const leave = (): void => {
    hasLeft = true;
    if (!res.headersSent && res.statusCode === status) res.statusCode = before;
  };
  const fail = (error: unknown): never => {
    leave();
    throw error;
  };
  const finish = (value: unknown): void => {
    if (!hasLeft) send(value, res, answering);
  };

  res.statusCode = status;
  try {
    const result = handler((signal?: unknown) => {
      leave();
      next(signal);
    });
    return isThenable(result) ? Promise.resolve(result).then(finish).catch(fail) : finish(result);
  } catch (error) {
    return fail(error);
  }
}
