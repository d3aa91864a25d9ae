import { Refusal } from '../wire/refusal.js';
import { parseUrl } from '../wire/url.js';
import { fieldType, type ResolvedType, type TypeDefinition } from './field-type.js';

import type { AppliedRule } from './rule.js';

const urlDefinition = (schemes?: readonly string[]): TypeDefinition => ({
  wire: fieldType({ kind: 'string' }),
  in: (text) => parseUrl(text as string, schemes) ?? new Refusal('url'),
  out: (url) => (url as URL).href,
});

const COMMON_URL = urlDefinition();

/** What `defineType` has said, by class. A subclass has no share in it, as `in` would not make one. */
export const typeDefinitions: WeakMap<object, TypeDefinition> = new WeakMap([[URL, COMMON_URL]]);

/** A `URL` takes the schemes that its rule `url` names, in place of the common ones. */
export function withSchemes(type: ResolvedType, rules: readonly AppliedRule[]): ResolvedType {
  if (type.kind !== 'instance' || type.definition !== COMMON_URL) return type;
  const schemes = rules.flatMap((rule) => (rule.is('url') ? rule.args.flat() : []));
  return schemes.length > 0
    ? { ...type, definition: urlDefinition(schemes.map((each) => String(each).toLowerCase())) }
    : type;
}
