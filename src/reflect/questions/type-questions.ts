import { SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { DECLARATION_FILE, LIB_FILE } from './file-kinds.js';

/** The client keeps a type's list of properties, while `getProperty` asks the compiler's process each time. */
export const propertyOf = (type: Type, name: string): TsSymbol | undefined =>
  type.getProperties().find((property) => property.name === name);

export const hasProperty = (type: Type, name: string): boolean => propertyOf(type, name) !== undefined;

export const isDataType = (type: Type): boolean => hasProperty(type, '~data');

export const isOptional = ({ flags }: TsSymbol): boolean => (flags & SymbolFlags.Optional) !== 0;

/** A symbol or a `#name`, which no client can send, or the mark of a data class. */
export const isUnsendable = ({ name, escapedName }: TsSymbol): boolean =>
  name === '~data' || /^__[@#]/.test(escapedName as string);

export const isMethod = ({ declarations }: TsSymbol): boolean =>
  declarations.some(({ kind }) => kind === SyntaxKind.MethodDeclaration || kind === SyntaxKind.MethodSignature);

export const hasMethods = (type: Type): boolean => type.getProperties().some(isMethod);

export const isPackaged = (symbol: TsSymbol): boolean =>
  symbol.declarations.some(({ path }) => DECLARATION_FILE.test(path));

export const isBuiltIn = (symbol: TsSymbol): boolean => symbol.declarations.some(({ path }) => LIB_FILE.test(path));

export const isClassType = (type: Type): boolean =>
  type.isTypeReference() && ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Class) !== 0;

/** An interface that stands for objects which only a constructor makes, such as `Date`, `Map` or `URL`. */
export function isConstructed(type: Type): boolean {
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  if (symbol === undefined || !(symbol.flags & SymbolFlags.Interface) || symbol.flags & SymbolFlags.Class) return false;
  return (isBuiltIn(symbol) || (symbol.flags & SymbolFlags.Variable) !== 0) && hasMethods(type);
}

export const membersOf = (type: Type): readonly Type[] => (type.isUnionType() ? type.getTypes() : [type]);

export const partsOf = (type: Type): readonly Type[] => (type.isIntersectionType() ? type.getTypes() : [type]);

export const allows = (type: Type, flags: TypeFlags): boolean => membersOf(type).some((member) => member.flags & flags);

/** A union's members apart from `null` and `undefined`. */
export const valuesOf = (type: Type): Type[] =>
  membersOf(type).filter(({ flags }) => !(flags & (TypeFlags.Nullable | TypeFlags.Void | TypeFlags.Never)));

export const hasValues = (type: Type): boolean => valuesOf(type).length > 0 || allows(type, TypeFlags.Null);

export const isGeneric = (type: Type): boolean =>
  membersOf(type)
    .flatMap(partsOf)
    .some(({ flags }) => flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index));

export const declaredTypeOf = (type: Type): Type => (type.isTypeReference() ? type.getTarget() : type);

/** The bases of a generic type are those of its declaration, so they may hold its type parameters. */
export const basesOf = (type: Type): readonly Type[] => declaredTypeOf(type).getBaseTypes() ?? [];
