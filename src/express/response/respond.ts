import type { Request, Response } from 'express';
import { ValidationError } from '../../errors/validation-error.js';
import type { Options } from '../../model/options.js';
import { underAskedNames } from '../precognition/asked-paths.js';
import { isPrecognitive } from '../precognition/precognition.js';
import { STATUS_TITLES } from './status-titles.js';

export interface Refused {
  readonly status: number;
  readonly message: string;
}

/** The Precognition client reads no body of another type than JSON's own, and asks for that type alone. */
function problemType(req: Request, res: Response): string {
  const mayBeClient = /\bPrecognition\b/.test(String(res.getHeader('Vary')));
  return mayBeClient && req.headers.accept === 'application/json' ? 'application/json' : 'application/problem+json';
}

/** A format function is only asked about a `ValidationError`. It may set another status on `req.res`. */
export function bodyOf(error: Refused, format: Options['errorFormat'], req: Request, status = error.status): unknown {
  if (typeof format === 'function' && error instanceof ValidationError) return format(error, req);
  const { message, ...details } = error instanceof ValidationError ? error.toJSON() : { message: error.message };
  if (format !== 'problem') return { message, ...details };
  return { type: 'about:blank', title: STATUS_TITLES[status], status, detail: message, ...details };
}

export function respond(error: Refused, req: Request, res: Response, format: Options['errorFormat']): void {
  res.status(error.status);
  if (error instanceof ValidationError && isPrecognitive(req)) {
    // The protocol has one format.
    res.json({ ...error.toJSON(), errors: underAskedNames(error.errors, req) });
    return;
  }
  if (format === 'problem') res.type(problemType(req, res));
  res.json(bodyOf(error, format, req));
}
