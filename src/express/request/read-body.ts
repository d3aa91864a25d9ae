import type { Request } from 'express';
import { RequestError } from '../../errors/request-error.js';
import type { RuleNode } from '../../rule-set/rule-set.js';
import { isPlainObject } from '../../values/objects.js';
import { readBy, verifyTextParts } from './garbled-text.js';
import { readTextParts } from './multipart.js';
import { peek } from './peek.js';
import { sentPart } from './request-state.js';

/** A chunked body does not say its length. It was empty if a parser came to its end and got nothing. */
export function hasBody(req: Request): boolean {
  const { headers } = req;
  if (headers['transfer-encoding'] === undefined) return Number(headers['content-length']) > 0;
  return req.readableDidRead || !req.readableEnded;
}

export const isUrlEncoded = ({ headers }: Pick<Request, 'headers'>): boolean =>
  /^\s*application\/x-www-form-urlencoded/i.test(headers['content-type'] ?? '');

export const isMultipart = ({ headers }: Request): boolean => /^\s*multipart\//i.test(headers['content-type'] ?? '');

export function isForm(req: Request): boolean {
  const type = peek(req, 'headers')['content-type'];
  return type !== undefined && type !== 'application/json' && (isUrlEncoded(req) || isMultipart(req));
}

function unreadMessage({ headers }: Request): string {
  // Only the characters of a media type are echoed.
  const type = /^[\w.+-]{1,64}\/[\w.+-]{1,100}/.exec(headers['content-type']?.trim() ?? '')?.[0].toLowerCase();
  if (type === undefined)
    return 'The request has a body but no valid Content-Type header. For JSON, send application/json.';
  if (/[/+]json$/.test(type))
    return `The ${type} body was not read: express.json() is missing before this route, or does not take this type.`;
  if (type === 'multipart/form-data') return `This route does not take ${type}. The app needs multer to read it.`;
  const parser = type === 'application/x-www-form-urlencoded' ? ' The app needs express.urlencoded() to read it.' : '';
  return `This route does not take ${type}.${parser}`;
}

// The extended parser takes a list's brackets off, and Windows' shell leaves single quotes on.
const JSON_START = /^[\s'[]*(?:"|\{\s*(?:["}]|\w+:|$))/;

/** `curl -d` calls any text a form. JSON then reads as a name, and would be dropped as an unknown key. */
function readUrlEncoded(body: unknown): unknown {
  if (!isPlainObject(body) || !Object.keys(body).some((name) => JSON_START.test(name))) return body;
  throw new RequestError(
    415,
    'The body looks like JSON, but its Content-Type is application/x-www-form-urlencoded. Send it as application/json.',
  );
}

/** Undefined where there is none. A body that no parser read must not be reported as missing fields. */
export function readBody(req: Request, root: RuleNode): unknown {
  const body = sentPart(req, 'body');
  // Express 4's parsers leave `{}` on a request that they pass over, and all leave something for an empty body.
  const isUnread =
    body === undefined ||
    (!peek(req, 'readableDidRead') && (body === '' || (isPlainObject(body) && Object.keys(body).length === 0)));
  if (isUnread || Buffer.isBuffer(body)) {
    if (hasBody(req)) throw new RequestError(415, unreadMessage(req));
    return undefined;
  }
  if (!isForm(req)) return body;
  if (!isMultipart(req)) return readUrlEncoded(body);
  const parts = readTextParts(body);
  verifyTextParts(parts, readBy(root));
  return parts;
}
