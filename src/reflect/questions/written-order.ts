import { type Node, SyntaxKind } from 'typescript/ast';
import {
  isIdentifier,
  isNumericLiteral,
  isStringLiteral,
  isTypeAliasDeclaration,
  isVariableDeclaration,
} from 'typescript/ast/is';
import { SymbolFlags } from 'typescript/sync';
import { LIB_FILE } from './file-kinds.js';
import type { Oracle } from './oracle.js';

const NAMES_BY_KIND = new Map([
  [SyntaxKind.StringKeyword, 'string'],
  [SyntaxKind.NumberKeyword, 'number'],
  [SyntaxKind.BigIntKeyword, 'bigint'],
  [SyntaxKind.BooleanKeyword, 'boolean'],
  [SyntaxKind.ArrayType, 'Array'],
  [SyntaxKind.TypeLiteral, '__type'],
]);

/**
 * The names and literals in a type as they are written, through aliases. The checker sorts a union's members its own
 * way, but the first one that fits must win. This gives only the order; what the members are is the checker's word.
 */
export function writtenOrder(oracle: Oracle, annotation: Node | undefined): string[] {
  const names: string[] = [];
  const followed = new Set<number>();
  const visit = (node: Node): void => {
    const keyword = NAMES_BY_KIND.get(node.kind);
    if (keyword) names.push(keyword);
    if (isStringLiteral(node) || isNumericLiteral(node)) names.push(JSON.stringify(node.text));
    if (!isIdentifier(node)) return void node.forEachChild(visit);
    // A key's name needs no round trip.
    if (node.parent.kind === SyntaxKind.PropertySignature) return void names.push(node.text);

    const symbol = oracle.symbolAt(node);
    if (symbol === undefined || followed.has(symbol.id)) return;
    followed.add(symbol.id);
    names.push(symbol.name);
    if (!(symbol.flags & (SymbolFlags.TypeAlias | SymbolFlags.Variable))) return;
    for (const handle of symbol.declarations.filter(({ path }) => !LIB_FILE.test(path))) {
      const declaration = handle.resolve();
      if (declaration && isTypeAliasDeclaration(declaration)) visit(declaration.type);
      else if (declaration && isVariableDeclaration(declaration)) declaration.forEachChild(visit);
    }
  };
  if (annotation) visit(annotation);
  return names;
}
