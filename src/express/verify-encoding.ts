import { RequestError } from '../errors/request-error.js';

/**
 * For a body parser's option `verify`. Parsers replace bytes that are not UTF-8 with "�" and carry on; this refuses them.
 *
 * @example
 * app.use(express.json({ verify: verifyEncoding }));
 */
export function verifyEncoding(_req: unknown, _res: unknown, body: Uint8Array, charset: string): void {
  if (!/^utf-?8$/i.test(charset) || process.getBuiltinModule('node:buffer').isUtf8(body)) return;
  const looksLike = body.subarray(0, 8).includes(0) ? 'UTF-16' : 'a legacy code page';
  throw new RequestError(
    400,
    `The body is not valid UTF-8. It looks like ${looksLike}: save it as UTF-8 and send it again.`,
  );
}
