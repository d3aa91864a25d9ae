import type { Doubt } from '../errors/warning.js';
import type { Declarations } from '../model/declarations.js';
import { suggest } from '../model/naming.js';

/** What to do in place of the options that are known to do nothing. Any other is reported too. */
const FIXES: Readonly<Record<string, string>> = {
  since: 'Use groups.',
  until: 'Use groups.',
  context: 'Tell failures apart by the `rule` of an issue.',
  keepDiscriminatorProperty: 'Give it a discriminator, or remove it.',
};

export const doubtsOf = (declarations: Declarations, property: string | undefined): Doubt[] =>
  (property === undefined ? declarations : declarations.property(property)).doubts;

export const idle = (message: string): Doubt => ({ code: 'unclaimed', message });

const asksForNothing = (value: unknown): boolean =>
  value === undefined || value === false || (Array.isArray(value) && value.length === 0);

/** A reader names the keys that it acts on. Whatever else a record holds is reported. */
export function unclaimedIn(record: object | undefined, claimed: readonly string[], decorator: string): Doubt[] {
  return Object.entries(record ?? {})
    .filter(([key, value]) => !claimed.includes(key) && !asksForNothing(value))
    .map(([key]) => {
      const fix = Object.hasOwn(FIXES, key) ? FIXES[key] : (suggest(key, claimed) ?? 'Remove it.');
      return { code: 'option-not-used', message: `The option "${key}" of ${decorator} has no effect. ${fix}` };
    });
}

/** Every function has a `name` and a `length`, which are not enumerable. */
export function hasStatic(target: object, name: string): boolean {
  const own = Object.getOwnPropertyDescriptor(target, name);
  if (own === undefined) return Reflect.hasOwnMetadata('design:type', target, name);
  return own.enumerable || own.get !== undefined || typeof own.value === 'function';
}

export const onStatic = (name: string): Doubt =>
  idle(`A decorator on the static member "${name}" has no effect. Remove \`static\`, or the decorator.`);
