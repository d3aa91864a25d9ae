import { relative } from 'node:path';
import {
  type ClassLikeDeclaration,
  ModifierFlags,
  type ModifiersBase,
  type Node,
  type SourceFile,
} from 'typescript/ast';
import {
  isCallExpression,
  isClassDeclaration,
  isClassExpression,
  isDecorator,
  isPropertyAccessExpression,
} from 'typescript/ast/is';
import { type Checker, SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';

export const isClass = (node: Node): node is ClassLikeDeclaration =>
  isClassDeclaration(node) || isClassExpression(node);

export function hasModifier(node: Node, flags: ModifierFlags): boolean {
  return (((node as ModifiersBase).modifierFlags ?? 0) & flags) !== 0;
}

export const isPublic = (node: Node): boolean => !hasModifier(node, ModifierFlags.Private | ModifierFlags.Protected);

export function classesIn(file: SourceFile): ClassLikeDeclaration[] {
  const found: ClassLikeDeclaration[] = [];
  const visit = (node: Node): void => {
    if (isClass(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

export function followAlias(checker: Checker, symbol: TsSymbol | undefined): TsSymbol | undefined {
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** By their exported names, whatever they are imported as. */
export function decoratorNames(checker: Checker, node: Node): string[] {
  return [...((node as ModifiersBase).modifiers ?? [])].filter(isDecorator).flatMap(({ expression }) => {
    const callee = isCallExpression(expression) ? expression.expression : expression;
    return (
      followAlias(checker, checker.getSymbolAtLocation(isPropertyAccessExpression(callee) ? callee.name : callee))
        ?.name ?? []
    );
  });
}

/** `src/post.ts:12:3` */
export function positionOf(node: Node, root: string): string {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${relative(root, file.fileName).replaceAll('\\', '/')}:${line + 1}:${character + 1}`;
}

/** The client keeps a type's list of properties, while `getProperty` asks the compiler's process each time. */
export const hasProperty = (type: Type, name: string): boolean =>
  type.getProperties().some((property) => property.name === name);
