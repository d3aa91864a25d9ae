import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast';
import { isCallExpression, isIdentifier, isPropertyAccessExpression, isVariableDeclaration } from 'typescript/ast/is';
import type { Checker, Symbol as TsSymbol } from 'typescript/sync';
import { remembered } from '../remembered.js';
import { classNodeOf, followAlias, nodesIn } from './syntax.js';

const HOLDERS = [SyntaxKind.ArrayLiteralExpression, SyntaxKind.PropertyAssignment, SyntaxKind.AsExpression];

/** `Max(5)(Address.prototype, 'zip')`, `Rules({ … })(Address)`, or a list, an option or a variable that leads to such a call. */
function isHandedOver(node: Node): boolean {
  const { parent } = node;
  if (isCallExpression(parent)) return parent.expression !== node;
  if (isPropertyAccessExpression(parent))
    return parent.name === node ? isHandedOver(parent) : parent.name.text === 'prototype';
  if (isVariableDeclaration(parent)) return parent.initializer === node;
  return HOLDERS.includes(parent.kind);
}

const isThis = (node: Node): node is Node => node.kind === SyntaxKind.ThisKeyword;

const decoratesItself = (symbol: TsSymbol): boolean =>
  [...(classNodeOf(symbol)?.members ?? [])].some(
    (member) => member.kind === SyntaxKind.ClassStaticBlockDeclaration && nodesIn(member, isThis).some(isHandedOver),
  );

/** Finds the classes that may get their decorators from calls, and so have rules that their declarations do not show. */
export class HandDecorated {
  timesAsked = 0;
  private readonly byFile = new Map<SourceFile, ReadonlySet<TsSymbol | undefined>>();
  private readonly answers = new Map<TsSymbol, boolean>();

  constructor(
    private readonly checker: Checker,
    private readonly filesWith: (text: string) => SourceFile[],
  ) {}

  has(symbol: TsSymbol): boolean {
    this.timesAsked++;
    // A default export or a barrel may give the class another name.
    const isNamed = (): boolean =>
      [symbol.name, '.prototype', ')('].some((text) =>
        this.filesWith(text).some((file) => this.symbolsIn(file).has(symbol)),
      );
    return remembered(this.answers, symbol, () => decoratesItself(symbol) || isNamed());
  }

  private symbolsIn(file: SourceFile): ReadonlySet<TsSymbol | undefined> {
    return remembered(this.byFile, file, () => {
      const names = nodesIn(file, isIdentifier).filter(isHandedOver);
      const found = names.length > 0 ? this.checker.getSymbolAtLocation(names) : [];
      return new Set([...new Set(found)].map((symbol) => followAlias(this.checker, symbol)));
    });
  }
}
