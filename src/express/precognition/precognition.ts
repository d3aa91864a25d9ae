import type { Request, Response } from 'express';
import type { Options } from '../../model/options.js';
import { hasBody } from '../request/read-body.js';
import { peekState, stateOf } from '../request/request-state.js';
import { type ValidatorSpec, validators } from '../routes/route-spec.js';
import { asksForPrecognition } from './precognition-header.js';

export const isPrecognitive = (req: Request): boolean => peekState(req)?.precognitive === true;

/** Sets the protocol's response headers, and tells whether the handler must not run. */
export function beginPrecognition(req: Request, res: Response, { precognition }: Options): boolean {
  if (!precognition) return isPrecognitive(req);
  res.vary('Precognition');
  if (!asksForPrecognition(req)) return false;
  res.set('Precognition', 'true');
  stateOf(req).precognitive = true;
  return true;
}

/** The client puts a DELETE's data in the query. When it submits, only a JSON content type without a body shows that. */
export function hasDataInQuery(req: Request, method: string, { precognition, from }: Options): boolean {
  if (method !== 'DELETE' || from !== undefined || hasBody(req) || !req.url.includes('?')) return false;
  return isPrecognitive(req) || (precognition === true && req.headers['content-type'] === 'application/json');
}

/** Whether the request's route has one of our validators after this one, which will keep it from the handler. */
export function passesToLaterValidator(req: Request, current: ValidatorSpec): boolean {
  const { route } = req;
  const stack: { handle: object; method?: string }[] = route?.stack ?? [];
  // Express answers HEAD with the GET handlers.
  const used = req.method === 'HEAD' && !route?.methods?.head ? 'get' : req.method.toLowerCase();
  const specs = stack
    .filter(({ method }) => method === undefined || method === used)
    .map(({ handle }) => validators.get(handle));
  // One validator can stand twice on a route.
  const state = stateOf(req);
  const index = specs.indexOf(current, state.passed?.route === route ? (state.passed?.index ?? -1) + 1 : 0);
  state.passed = { route, index };
  return index >= 0 && specs.slice(index + 1).some(Boolean);
}

export function endPrecognition(res: Response): void {
  res.status(204).set('Precognition-Success', 'true').end();
}
