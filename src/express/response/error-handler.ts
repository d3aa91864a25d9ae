import type { ErrorRequestHandler, Request } from 'express';
import { RequestError } from '../../errors/request-error.js';
import { ValidationError } from '../../errors/validation-error.js';
import { report } from '../../errors/warning.js';
import { checkOptions } from '../../model/check-options.js';
import { NO_OPTIONS, type Options } from '../../model/options.js';
import { isReply } from '../../model/reply.js';
import { isKeyed } from '../../values/objects.js';
import { isMultipart } from '../request/read-body.js';
import { peekState, strictnessNow } from '../request/request-state.js';
import { removeUploads } from '../request/uploads.js';
import { checkCall, notCalled, reportUnknownKeys } from '../routes/check-call.js';
import { typedFormatFor } from './format-ahead.js';
import { respond } from './respond.js';
import { sendReply } from './send-reply.js';

interface ParserError {
  readonly name?: string;
  readonly message?: string;
  readonly status?: number;
  readonly type?: string;
  readonly code?: string;
  readonly field?: string;
  readonly limit?: number;
  readonly body?: unknown;
}

/** JSON.parse's own message quotes the body, which may hold a password. */
function malformedJson({ body, message = '' }: ParserError): string {
  if (typeof body === 'string' && body.slice(0, 8).includes('\0')) {
    return 'The body is not valid JSON. It looks like UTF-16: send UTF-8, or name the charset in the Content-Type header.';
  }
  const position = /at position (\d+)/.exec(message)?.[1];
  return `The body is not valid JSON${position ? ` (at position ${position})` : ''}.`;
}

// multer passes on these errors of its parser without a status or a code.
const MALFORMED_FORM =
  /^(?:Multipart: Boundary not found|Unexpected end of (?:form|file)|Malformed (?:part header|content type)|Unsupported content type: multipart\/.*)$/;

function refusalFor(error: ParserError, req: Request): { status: number; message: string } | undefined {
  const { name, status = 0, type, code = '', message = '' } = error;
  if (name === 'MulterError') {
    const isTooLarge = code.startsWith('LIMIT_') && code !== 'LIMIT_UNEXPECTED_FILE';
    return { status: isTooLarge ? 413 : 400, message: error.field ? `${message}: ${error.field}.` : `${message}.` };
  }
  if (isMultipart(req) && MALFORMED_FORM.test(message))
    return { status: 400, message: `The multipart body is malformed. ${message}.` };
  if (status < 400 || status > 499) return undefined;
  if (type === 'entity.parse.failed')
    return {
      status,
      message: error instanceof SyntaxError || name === 'SyntaxError' ? malformedJson(error) : 'The body is malformed.',
    };
  if (type === 'entity.too.large')
    return { status, message: `The body is larger than the limit of ${error.limit} bytes.` };
  if (name === 'URIError') return { status, message: 'The URL has a malformed percent-encoding.' };
  if (/^(?:Z_|ERR__ERROR_)/.test(code)) return { status, message: 'The body does not match its Content-Encoding.' };
  const isFromParser = /^(?:charset|encoding|entity|parameters|querystring|request)\./.test(type ?? '');
  return isFromParser ? { status, message: `${message.charAt(0).toUpperCase()}${message.slice(1)}.` } : undefined;
}

function fromParser(error: unknown, req: Request): RequestError | undefined {
  const refusal = isKeyed(error) ? refusalFor(error, req) : undefined;
  return refusal && new RequestError(refusal.status, refusal.message);
}

/**
 * Answers in JSON, without a stack trace, for a `ValidationError`, a thrown `reply`, and the 4xx errors of
 * body-parser and multer. Every other error goes on to the next error handler.
 *
 * @example
 * app.use(errorHandler());
 */
export function errorHandler(options?: Pick<Options, 'errorFormat'>): ErrorRequestHandler;
export function errorHandler(options: Pick<Options, 'errorFormat'> = {}, ...more: unknown[]): ErrorRequestHandler {
  checkCall('errorHandler', '()', options, more);
  reportUnknownKeys('errorHandler', Object.keys(options), ['errorFormat'], strictnessNow());
  checkOptions({ errorFormat: options.errorFormat });
  return function errorHandler(error: unknown, req, res, next) {
    const isOurs = error instanceof ValidationError || error instanceof RequestError || isReply(error);
    const refused = isOurs ? error : fromParser(error, req);
    if (refused === undefined || res.headersSent) return next(error);
    const layers = { app: peekState(req)?.app ?? NO_OPTIONS, route: NO_OPTIONS };
    const errorFormat = options.errorFormat ?? layers.app.errorFormat;
    Promise.resolve(refused.status >= 400 && removeUploads(req))
      .then(() =>
        isReply(refused)
          ? sendReply(refused, res, { layers })
          : respond(
              refused,
              req,
              res,
              typedFormatFor(req, options.errorFormat) ?? { options: { errorFormat }, layers },
            ),
      )
      .catch(next);
  };
}

// Express passes no error to the factory itself, so it would never hear of the mistake. But `app.use` reads this
// property of whatever it is given, to tell an app from a middleware.
Object.defineProperty(errorHandler, 'handle', {
  get: () => void report('not-called', notCalled('errorHandler', '()'), strictnessNow()),
});
