import { DefinitionError } from '../../errors/definition-error.js';
import { report } from '../../errors/warning.js';
import { suggest } from '../../model/naming.js';
import type { Options } from '../../model/options.js';
import { isKeyed } from '../../values/objects.js';

const isResponse = (value: unknown): boolean => isKeyed(value) && typeof value.setHeader === 'function';

export const notCalled = (name: string, sample: string): string =>
  `${name} was given to Express without being called. Write ${name}${sample}.`;

/** Express calls a factory that it is given as `(req, res, next)`, and then waits for ever. */
export function refuseRequest(name: string, sample: string, second: unknown): void {
  if (isResponse(second)) throw new DefinitionError(notCalled(name, sample));
}

export function requireOptions(name: string, options: unknown): void {
  if (!isKeyed(options)) throw new DefinitionError(`${name}: The options must be an object.`);
}

/** For a factory whose only argument is its options. */
export function checkCall(name: string, sample: string, options: unknown, [second]: readonly unknown[]): void {
  refuseRequest(name, sample, second);
  requireOptions(name, options);
}

export function reportUnknownKeys(
  place: string,
  keys: readonly string[],
  known: readonly string[],
  options?: Options,
): void {
  for (const key of keys) {
    if (known.includes(key)) continue;
    const fix = suggest(key, known) ?? `It takes ${known.join(', ')}.`;
    report('unknown-option', `${place}: There is no option "${key}" here, so it has no effect. ${fix}`, options);
  }
}
