import type { IncomingMessage } from 'node:http';
import { DefinitionError } from '../../errors/definition-error.js';
import { RequestError } from '../../errors/request-error.js';
import { isUrlEncoded } from './read-body.js';

const ESCAPE = /%[\da-f]{2}/i;
const STRAY_PERCENT = /%(?![\da-f]{2})/i;

function notUtf8(looksLike: string): RequestError {
  return new RequestError(
    400,
    `The body is not valid UTF-8. It looks like ${looksLike}: save it as UTF-8 and send it again.`,
  );
}

/** A form parser leaves a name or a value that it cannot decode as it is, with all its escapes. */
function verifyEscapes(form: string): void {
  for (const part of form.split('&').flatMap((pair) => pair.split(/=(.*)/s, 2))) {
    if (!ESCAPE.test(part)) continue;
    if (STRAY_PERCENT.test(part))
      throw new RequestError(400, 'The body has a malformed percent-encoding. Send % as %25.');
    try {
      decodeURIComponent(part);
    } catch {
      throw notUtf8('a legacy code page');
    }
  }
}

/**
 * For a body parser's option `verify`. Parsers garble bytes that are not UTF-8, raw or percent-encoded, and carry on;
 * this refuses them.
 *
 * @example
 * app.use(express.json({ verify: verifyEncoding }));
 */
export function verifyEncoding(req: unknown, _res: unknown, body: Uint8Array, charset: string): void {
  if (!ArrayBuffer.isView(body))
    throw new DefinitionError(
      'verifyEncoding is for a body parser to call. Write express.json({ verify: verifyEncoding }).',
    );
  if (!/^utf-?8$/i.test(charset)) return;
  const { Buffer, isUtf8 } = process.getBuiltinModule('node:buffer');
  if (!isUtf8(body)) throw notUtf8(body.subarray(0, 8).includes(0) ? 'UTF-16' : 'a legacy code page');
  const { headers = {} } = (req ?? {}) as Partial<IncomingMessage>;
  if (isUrlEncoded({ headers })) verifyEscapes(Buffer.from(body).toString());
}
