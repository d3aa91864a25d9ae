import type { Request } from 'express';
import { evenUncalled, type FieldDecorator, traitDecorator } from '../model/record.js';

/** Fills the field from a route parameter, by default the one of the field's name. The body can never supply it. */
export const FromParam = evenUncalled((name?: string) => traitDecorator({ source: { from: 'params', name } }));

/** Fills the field from the query string. The body can never supply it. */
export const FromQuery = evenUncalled((name?: string) => traitDecorator({ source: { from: 'query', name } }));

/** Fills the field from a header; `apiKey` reads `api-key` by default. The body can never supply it. */
export const FromHeader = evenUncalled((name?: string) =>
  traitDecorator({ source: { from: 'headers', name: name?.toLowerCase() } }),
);

/**
 * Fills the field from anything on the request. The body can never supply it.
 *
 * @example
 * FromRequest((req) => req.user.id)
 */
export function FromRequest<Req extends Request = Request>(read: (req: Req) => unknown): FieldDecorator {
  return traitDecorator({ source: { from: 'request', read: read as (req: Request) => unknown } });
}
