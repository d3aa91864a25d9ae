import { relative } from 'node:path';
import {
  type ClassLikeDeclaration,
  type Decorator,
  ModifierFlags,
  type ModifiersBase,
  type Node,
  type SourceFile,
  SyntaxKind,
} from 'typescript/ast';
import {
  isCallExpression,
  isClassDeclaration,
  isClassExpression,
  isConstructorDeclaration,
  isDecorator,
  isPropertyAccessExpression,
} from 'typescript/ast/is';
import { type Checker, SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';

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

export const decoratorsOf = (node: Node): Decorator[] =>
  [...((node as ModifiersBase).modifiers ?? [])].filter(isDecorator);

/** On a class, its members and its constructor's parameters. */
export function decoratorsIn(node: ClassLikeDeclaration): Decorator[] {
  const parameters = node.members.filter(isConstructorDeclaration).flatMap((each) => [...each.parameters]);
  return [node, ...node.members, ...parameters].flatMap(decoratorsOf);
}

const MODULE_LEVEL = [SyntaxKind.SourceFile, SyntaxKind.ModuleBlock];

export function isInsideFunction(node: Node): boolean {
  for (let parent = node.parent; !MODULE_LEVEL.includes(parent.kind); parent = parent.parent) {
    if ('body' in parent && parent.body !== undefined) return true;
  }
  return false;
}

export const extendsClass = ({ heritageClauses }: ClassLikeDeclaration): boolean =>
  Boolean(heritageClauses?.some(({ token }) => token === SyntaxKind.ExtendsKeyword));

/** By their exported names, whatever they are imported as. */
export function decoratorNames(checker: Checker, node: Node): string[] {
  return decoratorsOf(node).flatMap(({ expression }) => {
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
