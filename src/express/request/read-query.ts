import type { Request } from 'express';
import { fingerprint } from '../../values/equality.js';
import { isPlainObject } from '../../values/objects.js';
import { expandBrackets, nestBrackets } from '../../wire/brackets.js';
import { sentPart } from './request-state.js';

// Both of Express's parsers drop what comes after 1,000 keys, which take at least this many characters.
const LONG_QUERY = 2000;

/**
 * Express's two parsers differ on brackets, and both lose input: keys past a limit, list indexes, `__proto__`. Where
 * that can happen the URL is read again, unless the app has its own parser or has changed the query.
 */
export function readQuery(req: Request): unknown {
  const parsed = sentPart(req, 'query');
  if (!isPlainObject(parsed)) return parsed ?? {};
  const start = req.url.indexOf('?');
  const text = start < 0 ? '' : req.url.slice(start + 1).replace(/#.*/s, '');
  if (text.length < LONG_QUERY && !/\[|%5b|__proto__/i.test(text)) return expandBrackets(parsed);

  const isBuiltIn = ['simple', 'extended', true].includes(req.app?.get('query parser'));
  const isUntouched = isBuiltIn && fingerprint(parsed) === fingerprint(req.app.get('query parser fn')(text));
  return isUntouched ? nestBrackets(new URLSearchParams(text)) : expandBrackets(parsed);
}
