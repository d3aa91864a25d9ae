import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast';
import { isCallExpression, isIdentifier, isPropertyAccessExpression } from 'typescript/ast/is';
import type { Checker, Symbol as TsSymbol } from 'typescript/sync';
import { followAlias, isClass } from './syntax.js';

const HOLDERS = [SyntaxKind.ArrayLiteralExpression, SyntaxKind.PropertyAssignment, SyntaxKind.AsExpression];

/** `Max(5)(Address.prototype, 'zip')`, `Rules({ … })(Address)`, or a list or an option that leads to such a call. */
function isHandedOver(node: Node): boolean {
  const { parent } = node;
  if (isCallExpression(parent)) return parent.expression !== node;
  if (isPropertyAccessExpression(parent))
    return parent.name === node ? isHandedOver(parent) : parent.name.text === 'prototype';
  return HOLDERS.includes(parent.kind);
}

function handedOverIn(root: Node, isWanted: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    if (isWanted(node) && isHandedOver(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** Finds the classes that may get their decorators from calls, and so have rules that their declarations do not show. */
export class HandDecorated {
  private readonly byFile = new Map<SourceFile, ReadonlySet<TsSymbol | undefined>>();
  private readonly answers = new Map<TsSymbol, boolean>();

  constructor(
    private readonly checker: Checker,
    private readonly filesWith: (text: string) => SourceFile[],
  ) {}

  has(symbol: TsSymbol): boolean {
    const answer =
      this.answers.get(symbol) ??
      (this.decoratesItself(symbol) || this.filesWith(symbol.name).some((file) => this.symbolsIn(file).has(symbol)));
    this.answers.set(symbol, answer);
    return answer;
  }

  private decoratesItself({ declarations }: TsSymbol): boolean {
    const node = declarations.map((handle) => handle.resolve()).find((each) => each && isClass(each));
    const blocks = node && isClass(node) ? node.members : [];
    return [...blocks].some(
      (member) =>
        member.kind === SyntaxKind.ClassStaticBlockDeclaration &&
        handedOverIn(member, ({ kind }) => kind === SyntaxKind.ThisKeyword).length > 0,
    );
  }

  private symbolsIn(file: SourceFile): ReadonlySet<TsSymbol | undefined> {
    let symbols = this.byFile.get(file);
    if (symbols === undefined) {
      const names = handedOverIn(file, isIdentifier);
      const found = names.length > 0 ? this.checker.getSymbolAtLocation(names) : [];
      symbols = new Set([...new Set(found)].map((symbol) => followAlias(this.checker, symbol)));
      this.byFile.set(file, symbols);
    }
    return symbols;
  }
}
