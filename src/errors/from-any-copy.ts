/**
 * Makes `instanceof` true for the errors that another version of the package throws, which `isAlike` tells from other
 * libraries' errors of that name. A subclass keeps the ordinary meaning.
 */
export function isFromAnyCopy(
  asked: object,
  own: object,
  value: unknown,
  isAlike: (error: Error & Record<string, unknown>) => boolean,
): boolean {
  if (Function.prototype[Symbol.hasInstance].call(asked, value)) return true;
  return asked === own && value instanceof Error && isAlike(value as never);
}
