import type { NextFunction, Request, Response } from 'express';
import type { ValidationError } from '../../errors/validation-error.js';
import type { OnError } from '../../model/settings.js';
import type { Layer } from '../routes/layers.js';
import { type Route, validators } from '../routes/route-spec.js';
import { Answer, type Answering } from './answer.js';

interface Failure {
  readonly error: ValidationError;
  readonly input: object;
}

/** Lets the function `onError` answer, as a handler would. A promise only where it gave one. */
export function answerFailure(
  { error, input }: Failure,
  route: Route,
  req: Request,
  res: Response,
  next: NextFunction,
): unknown {
  // The app may throw one error for all its requests, so the input goes on a copy. A logger does not list it.
  const shown = Object.create(Object.getPrototypeOf(error), {
    ...Object.getOwnPropertyDescriptors(error),
    stack: { value: error.stack, writable: true, configurable: true },
    input: { value: input },
  });
  const isOnRoute = (): boolean => req.route?.stack.some(({ handle }: Layer) => validators.get(handle) === route.spec);
  // Going on would hand the input to the handler that it was refused for.
  const onward = (signal: unknown): void => next(!signal || (signal === 'route' && !isOnRoute()) ? shown : signal);
  return new Answer(route.onFailure as Answering, req, res, onward).run((passOn) =>
    (route.options.onError as OnError)(shown, req, res, passOn),
  );
}
