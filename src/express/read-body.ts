import type { Request } from 'express';
import { RequestError } from '../errors/request-error.js';
import { withoutHoles } from '../wire/brackets.js';
import { isPlainObject } from '../wire/objects.js';
import { sentPart } from './request-state.js';

export function hasBody({ headers }: Request): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

export const isMultipart = ({ headers }: Request): boolean => /^\s*multipart\//i.test(headers['content-type'] ?? '');

export function isForm({ headers }: Request): boolean {
  const type = headers['content-type'];
  return (
    type !== undefined &&
    type !== 'application/json' &&
    /^\s*(?:application\/x-www-form-urlencoded|multipart\/)/i.test(type)
  );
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

/** A body that no parser read must not be reported as missing fields. */
export function readBody(req: Request): unknown {
  const body = sentPart(req, 'body');
  // Express 4's parsers leave `{}` on a request that they pass over.
  const isUnread =
    body === undefined || (!req.readableDidRead && isPlainObject(body) && Object.keys(body).length === 0);
  if (!isUnread && !Buffer.isBuffer(body)) return isMultipart(req) ? withoutHoles(body) : body;
  if (hasBody(req)) throw new RequestError(415, unreadMessage(req));
  return {};
}
