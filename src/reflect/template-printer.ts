import { type Type, TypeFlags } from 'typescript/sync';
import type { Casing, Slot, Template } from '../model/template-pattern.js';
import { printValue } from './literals.js';
import { isGeneric, partsOf } from './questions/type-questions.js';
import { Unfilled, Unsupported } from './unsupported.js';

/** The kind of scalar that a brand such as `__typedRequestsInt` names. */
export function brandedKind(type: Type): string | undefined {
  const names = type.isIntersectionType() ? type.getProperties().map(({ name }) => name) : [];
  return names.map((name) => /^__typedRequests(\w+)$/.exec(name)?.[1]?.toLowerCase()).find(Boolean);
}

export const isPatterned = (type: Type): boolean => type.isTemplateLiteralType() || type.isStringMappingType();

function unreadable(): Unsupported {
  return new Unsupported(
    'has a part for which no pattern is known',
    'Write the pattern yourself with @Field(t.pattern<Type>(/…/))',
  );
}

function slotOf(type: Type): Slot {
  if (isGeneric(type)) throw new Unfilled();
  const [primitive = type, ...others] = partsOf(type).filter(({ flags }) => flags & TypeFlags.Primitive);
  if (others.length > 0) throw unreadable();
  if (primitive.flags & (TypeFlags.String | TypeFlags.Any)) return [];
  if (primitive.flags & TypeFlags.Number) return brandedKind(type) === 'int' ? 'int' : 'number';
  if (primitive.flags & TypeFlags.BigInt) return 'bigint';
  if (!primitive.isStringMappingType()) throw unreadable();
  const inner = slotOf(primitive.getTarget());
  // One casing around another does not demand both: `Uppercase<Lowercase<string>>` has capitals.
  if (typeof inner === 'string' || inner.length > 0) throw unreadable();
  return [primitive.getSymbol()?.name as Casing];
}

function templateOf(type: Type): Template {
  return type.isTemplateLiteralType()
    ? { texts: type.texts, slots: type.getTypes().map(slotOf) }
    : { texts: ['', ''], slots: [slotOf(type)] };
}

/** The strings that have all of these types, each a template literal or a casing such as `Lowercase<string>`. */
export const printTemplates = (types: readonly Type[]): string => `$t.templates(${printValue(types.map(templateOf))})`;
