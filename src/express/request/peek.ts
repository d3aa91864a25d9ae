/**
 * Reads a property of a request or a response. Express changes their prototypes, which gives each a shape that V8 has not
 * seen, so a plain read misses its cache every time and takes longer than checking a small body. This one uses no cache.
 */
export const peek: <T extends object, Key extends keyof T>(source: T, key: Key) => T[Key] = Reflect.get;
