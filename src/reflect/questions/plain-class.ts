import { type ClassLikeDeclaration, ModifierFlags, type Node } from 'typescript/ast';
import { isConstructorDeclaration, isPrivateIdentifier } from 'typescript/ast/is';
import type { Type } from 'typescript/sync';
import type { Oracle } from './oracle.js';
import { decoratorsIn, hasModifier } from './syntax.js';

const DECORATOR_TYPES = ['FieldDecorator', 'TypedFieldDecorator', 'RuleDecorator', 'ModelDecorator'];
const THEIR_FILES = /\/(?:model\/record|decorators\/field|rules\/define-rule)\.(?:d\.)?ts$/;

export function isOurs(type: Type): boolean {
  const symbol = type.getAliasSymbol() ?? type.getSymbol();
  return Boolean(
    symbol && DECORATOR_TYPES.includes(symbol.name) && symbol.declarations.some(({ path }) => THEIR_FILES.test(path)),
  );
}

/** Whether the class's own constructor does nothing but define its properties. Compiled decorators hide that at run time. */
export function isPlainClass(oracle: Oracle, node: ClassLikeDeclaration): boolean {
  const doesMore = (member: Node & { name?: Node }): boolean =>
    isConstructorDeclaration(member) ||
    hasModifier(member, ModifierFlags.Accessor) ||
    (member.name !== undefined && isPrivateIdentifier(member.name));
  return (
    !node.members.some(doesMore) && decoratorsIn(node).every(({ expression }) => isOurs(oracle.typeAt(expression)))
  );
}
