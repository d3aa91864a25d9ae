import { SymbolFlags, type Type } from 'typescript/sync';
import type { Oracle } from './oracle.js';
import { isBuiltIn, isClassType } from './type-questions.js';

const MAX_DEPTH = 2;

function argumentsOf(oracle: Oracle, type: Type): readonly Type[] {
  if (type.getAliasSymbol()) return type.getAliasTypeArguments();
  const count = type.isTypeReference() ? type.getTarget().getTypeParameters().length : 0;
  return count > 0 && type.isTypeReference() ? oracle.typeArgumentsOf(type).slice(0, count) : [];
}

/** The name of an interface or an alias, for a schema. `Page<Post>` is `PagePost`. */
export function titleOf(oracle: Oracle, type: Type, depth = 0): string | undefined {
  const alias = type.getAliasSymbol();
  const symbol = alias ?? type.getSymbol();
  if (symbol === undefined || isBuiltIn(symbol) || depth > MAX_DEPTH) return undefined;
  const isNamed = alias || (isClassType(type) ? depth > 0 : symbol.flags & (SymbolFlags.Interface | SymbolFlags.Enum));
  if (!isNamed) return undefined;
  return (
    symbol.name +
    argumentsOf(oracle, type).reduce((names, each) => names + (titleOf(oracle, each, depth + 1) ?? ''), '')
  );
}
