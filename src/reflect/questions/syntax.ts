import { relative } from 'node:path';
import {
  type ClassLikeDeclaration,
  type Decorator,
  ModifierFlags,
  type ModifiersBase,
  type Node,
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

export function nodesIn<Found extends Node>(root: Node, isWanted: (node: Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: Node): void => {
    if (isWanted(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

export const nodesOf = (symbol: TsSymbol | undefined): Node[] =>
  (symbol?.declarations ?? []).flatMap((handle) => handle.resolve() ?? []);

export const declarationOf = ({ declarations }: TsSymbol): Node | undefined => declarations[0]?.resolve();

export const classNodeOf = (symbol: TsSymbol | undefined): ClassLikeDeclaration | undefined =>
  nodesOf(symbol).find(isClass);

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

/** The expression after `extends`. */
export const baseOf = ({ heritageClauses }: ClassLikeDeclaration): Node | undefined =>
  (
    heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0] as
      | { expression: Node }
      | undefined
  )?.expression;

const WRAPPERS = [
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.TypeAssertionExpression,
];

/** An expression without what only the checker reads. */
export const unwrapped = (node: Node): Node =>
  WRAPPERS.includes(node.kind) ? unwrapped((node as Node & { expression: Node }).expression) : node;

/** The `f` of `f`, `f()` and `library.f()`. */
export function calledName(expression: Node): Node {
  const callee = isCallExpression(expression) ? expression.expression : expression;
  return isPropertyAccessExpression(callee) ? callee.name : callee;
}

export const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll('\\', '/');

/** `src/post.ts:12:3` */
export function positionOf(node: Node, root: string): string {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${pathFrom(root, file.fileName)}:${line + 1}:${character + 1}`;
}
