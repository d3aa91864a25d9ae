import type { Request, Response } from 'express';
import { ValidationError } from '../errors/validation-error.js';
import type { Options } from '../model/options.js';

export interface Refused {
  readonly status: number;
  readonly message: string;
}

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  403: 'Forbidden',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
};

/** A format function is only asked about a `ValidationError`. It may set another status on `req.res`. */
export function respond(error: Refused, req: Request, res: Response, format: Options['errorFormat']): void {
  const { status } = error;
  const { message, ...details } = error instanceof ValidationError ? error.toJSON() : { message: error.message };
  res.status(status);
  if (format === 'problem') {
    res
      .type('application/problem+json')
      .json({ type: 'about:blank', title: TITLES[status], status, detail: message, ...details });
  } else {
    res.json(
      typeof format === 'function' && error instanceof ValidationError ? format(error, req) : { message, ...details },
    );
  }
}
