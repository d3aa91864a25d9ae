import type { Request, Response } from 'express';
import { ValidationError } from '../../errors/validation-error.js';
import type { RefusalError } from '../../model/settings.js';
import { underAskedNames } from '../precognition/asked-paths.js';
import { isPrecognitive } from '../precognition/precognition.js';
import { type Refusing, refusalWriter } from './refusal-writer.js';
import { STATUS_TITLES } from './status-titles.js';

/** The Precognition client reads no body of another type than JSON's own, and asks for that type alone. */
function problemType(req: Request, res: Response): string {
  const mayBeClient = /\bPrecognition\b/.test(String(res.getHeader('Vary')));
  return mayBeClient && req.headers.accept === 'application/json' ? 'application/json' : 'application/problem+json';
}

/** A format function is only asked about a `ValidationError`. It may set another status on `req.res`, as may `write`. */
export function bodyOf(error: RefusalError, by: Refusing, req: Request, status = error.status): unknown {
  const { errorFormat: format } = by.options;
  if (typeof format === 'object') return refusalWriter(by)?.(format.write(error, req), req);
  if (typeof format === 'function' && error instanceof ValidationError) return format(error, req);
  const { message, ...details } = error instanceof ValidationError ? error.toJSON() : { message: error.message };
  if (format !== 'problem') return { message, ...details };
  return { type: 'about:blank', title: STATUS_TITLES[status], status, detail: message, ...details };
}

export function respond(error: RefusalError, req: Request, res: Response, by: Refusing): void {
  const before = res.statusCode;
  res.status(error.status);
  if (error instanceof ValidationError && isPrecognitive(req)) {
    // The protocol has one format.
    res.json({ ...error.toJSON(), errors: underAskedNames(error.errors, req) });
    return;
  }
  if (by.options.errorFormat === 'problem') res.type(problemType(req, res));
  try {
    res.json(bodyOf(error, by, req));
  } catch (fault) {
    // Express would answer the format's own fault with the client's status.
    res.statusCode = before;
    throw fault;
  }
}
