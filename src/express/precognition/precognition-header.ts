import type { Request, Response } from 'express';

export const asksForPrecognition = (req: Request): boolean => req.headers.precognition === 'true';

/**
 * The client throws on any answer without the header, such as the 401 of a middleware before the validator. That is
 * also its only warning that a route without a validator has run its handler, so such a success does not keep it.
 */
export function announcePrecognition(req: Request, res: Response): void {
  if (!asksForPrecognition(req) || res.hasHeader('Precognition')) return;
  res.vary('Precognition').set('Precognition', 'true');
  const { writeHead } = res;
  res.writeHead = function (this: Response, ...args: Parameters<Response['writeHead']>) {
    if (args[0] < 300 && !this.hasHeader('Precognition-Success')) this.removeHeader('Precognition');
    return writeHead.apply(this, args);
  } as Response['writeHead'];
}
