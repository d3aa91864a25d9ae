// Reason: compiled to ES5, as by swc-loader's defaults, `() => Class` has a `prototype`, as a class does.
// Safe side: any other function is taken for a class, and one without fields is a DefinitionError.

/** Unlike a base class in ES5, an arrow starts with `return`. */
export function isArrow(input: object): boolean {
  if (Reflect.get(input, 'prototype') === undefined) return true;
  const source = Object.getPrototypeOf(input) === Function.prototype ? Function.prototype.toString.call(input) : '';
  return /^function[^(]*\(\s*\)\s*\{\s*return\b/.test(source);
}
