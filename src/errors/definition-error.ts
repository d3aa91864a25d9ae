import { isFromAnyCopy } from './from-any-copy.js';

/** A mistake in a class or in the options, never in a client's input. The message names the place and the fix. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
  /** The warning that `warnings: 'throw'` has made this error of. */
  declare readonly code?: string;

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, value);
  }
}

/** Outside the class, as esbuild renames a class that names itself, and Node prints that name. */
const isInstance = (asked: object, value: unknown): boolean =>
  isFromAnyCopy(asked, DefinitionError, value, ({ name }) => name === 'DefinitionError');

const located = new WeakSet<DefinitionError>();

export function definitionErrorAt(place: string, problem: string): DefinitionError {
  const error = new DefinitionError(`${place}: ${problem}`);
  located.add(error);
  return error;
}

export function doubtError(code: string, message: string): DefinitionError {
  const error = Object.assign(new DefinitionError(message), { code });
  located.add(error);
  return error;
}

/** Runs `work`, and puts `place` before a DefinitionError from code that does not know which field it serves. */
export function locateErrors<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DefinitionError && !located.has(error) ? definitionErrorAt(place, error.message) : error;
  }
}
