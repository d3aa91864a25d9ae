import type { Response } from 'express';
import { SLOW_METHODS } from '../../guesses/late-answer.js';
import { peek } from '../request/peek.js';

type Method = (...args: unknown[]) => unknown;

/** A stream that is piped to the response listens for this, long before its first bytes send the headers. */
export const isAnswered = (res: Response): boolean =>
  peek(res, 'headersSent') || peek(res, 'listenerCount')?.call(res, 'unpipe') > 0;

export function onSlowAnswer(res: Response, listener: () => void): void {
  for (const name of SLOW_METHODS) {
    const method: Method | undefined = Reflect.get(res, name);
    if (typeof method !== 'function') continue;
    Reflect.set(res, name, (...args: unknown[]) => {
      listener();
      return method.apply(res, args);
    });
  }
}

/** Node throws from these once the headers are sent. */
const HEADER_METHODS = ['setHeader', 'setHeaders', 'appendHeader', 'removeHeader', 'writeHead'];

/** A second answer throws in a callback, where nothing catches it and the process ends. After this, it is dropped. */
export function dropSecondAnswer(res: Response, onDrop: () => void): void {
  for (const name of HEADER_METHODS) {
    const method: Method | undefined = Reflect.get(res, name);
    if (typeof method !== 'function') continue;
    Reflect.set(res, name, (...args: unknown[]) => {
      if (!res.headersSent) return method.apply(res, args);
      onDrop();
      return res;
    });
  }
  // A write after the end is an event, which is thrown where nothing listens.
  peek(res, 'on')?.call(res, 'error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'ERR_STREAM_WRITE_AFTER_END') onDrop();
    else if (res.listenerCount('error') === 1) throw error;
  });
}

/** Calls `then` after a while. It keeps neither the process alive, nor a response that is over, unless that was cut off. */
export function afterWaiting(res: Response, milliseconds: number, outlastsClient: boolean, then: () => void): void {
  if (typeof res.once !== 'function' || (res.closed && !outlastsClient)) return;
  const timer = setTimeout(then, milliseconds);
  timer.unref?.();
  res.once('close', () => (res.headersSent || !outlastsClient) && clearTimeout(timer));
}
