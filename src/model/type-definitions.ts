import { Refusal } from '../wire/refusal.js';
import { parseUrl } from '../wire/url.js';
import { fieldType, type TypeDefinition } from './field-type.js';

export const urlDefinition = (schemes?: readonly string[]): TypeDefinition => ({
  wire: fieldType({ kind: 'string' }),
  in: (text) => parseUrl(text as string, schemes) ?? new Refusal('url'),
  out: (url) => (url as URL).href,
});

export const COMMON_URL: TypeDefinition = urlDefinition();

/** What `defineType` has said, by class. A subclass has no share in it, as `in` would not make one. */
export const typeDefinitions: WeakMap<object, TypeDefinition> = new WeakMap([[URL, COMMON_URL]]);
