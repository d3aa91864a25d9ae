import { wrongType } from '../wire/refusal.js';
import { defineKind } from './kind.js';

/** How the objects of a foreign class travel. `in` refuses its input by throwing, or by returning a `Refusal`. */
export interface Conversion {
  readonly in: (wire: unknown) => unknown;
  readonly out: (value: unknown) => unknown;
}

export interface OfClass {
  readonly target: new () => object;
  readonly definition?: Conversion;
}

/**
 * An object with no fields to check. With a definition from `defineType`, `write` and `revive` lead to and from its wire
 * type, which does the rest. Without one, only a field's cast can make it.
 */
export const instance = defineKind<object, OfClass>({
  sort: 'other',
  has: (value, { target }) => value instanceof target,
  reader:
    (_reading, { target }) =>
    (value) =>
      value instanceof target ? value : wrongType,
  rule: () => undefined,
  spelling: ({ target, definition }) => definition && target.name,
  write: (value, { definition }) => (definition ? definition.out(value) : value),
  expected: ({ target }) => `an instance of ${target.name}`,
  revive(wire, { definition }) {
    try {
      return definition?.in(wire);
    } catch {
      return undefined;
    }
  },
  inputSchema: () => ({}),
  outputSchema: () => ({}),
});
