import type { Request, Response } from 'express';
import type { Options } from '../model/options.js';
import { peekState, stateOf } from './request-state.js';

/** Sets the protocol's response headers, and tells whether the handler must not run. */
export function beginPrecognition(req: Request, res: Response, { precognition }: Options): boolean {
  if (!precognition) return peekState(req)?.precognitive === true;
  res.vary('Precognition');
  if (req.headers.precognition !== 'true') return false;
  res.set('Precognition', 'true');
  stateOf(req).precognitive = true;
  return true;
}

/** Asking about a field also asks about what is inside it, and about the objects that it is missing from. */
export function askedPaths(req: Request): ((path: string) => boolean) | undefined {
  const header = req.headers['precognition-validate-only'];
  const asked = String(header ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean)
    .map((name) => name.split('.'));
  if (asked.length === 0) return undefined;
  return (path) => {
    const keys = path.split('.');
    return asked.some((wanted) =>
      wanted.every((key, index) => index >= keys.length || key === '*' || key === keys[index]),
    );
  };
}

export function endPrecognition(res: Response): void {
  res.status(204).set('Precognition-Success', 'true').end();
}
