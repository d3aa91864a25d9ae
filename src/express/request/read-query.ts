import type { Request } from 'express';
import { fingerprint } from '../../values/equality.js';
import { isPlainObject } from '../../values/objects.js';
import { expandBrackets, nestBrackets } from '../../wire/brackets.js';
import { type Reads, verifyQuery } from './garbled-text.js';
import { sentPart } from './request-state.js';

// Both of Express's parsers drop what comes after 1,000 keys, which take at least this many characters.
const LONG_QUERY = 2000;

function queryText({ url }: Request): string {
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start + 1).replace(/#.*/s, '');
}

const hasBuiltInParser = (req: Request): boolean => ['simple', 'extended', true].includes(req.app?.get('query parser'));

/** An app's own parser may read another charset. */
export function refuseGarbledQuery(req: Request, reads: Reads): void {
  verifyQuery(queryText(req), (key) => hasBuiltInParser(req) && reads(key));
}

/**
 * Express's two parsers differ on brackets, and both lose input: keys past a limit, list indexes, `__proto__`, the
 * escapes beside a stray `%`. Where that can happen the URL is read again, unless the app has its own parser or has
 * changed the query.
 */
export function readQuery(req: Request): unknown {
  const parsed = sentPart(req, 'query');
  if (!isPlainObject(parsed)) return parsed ?? {};
  const text = queryText(req);
  if (text.length < LONG_QUERY && !/\[|%5b|__proto__|%(?![\da-f]{2})/i.test(text)) return expandBrackets(parsed);

  const isUntouched =
    hasBuiltInParser(req) && fingerprint(parsed) === fingerprint(req.app.get('query parser fn')(text));
  return isUntouched ? nestBrackets(new URLSearchParams(text)) : expandBrackets(parsed);
}
