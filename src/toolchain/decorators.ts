import { type Node, SyntaxKind } from 'typescript/ast';
import type { API } from 'typescript/sync';

const MAY_BE_DECORATOR = /(?<![\w'"`/]|^[ \t]*\* )@[\p{ID_Start}$_(]/mu;

const holdsDecorator = (node: Node): boolean =>
  node.kind === SyntaxKind.Decorator || Boolean(node.forEachChild(holdsDecorator));

/** No release of Node runs decorators, and several compilers leave standard ones as they are. */
export function hasDecorators(api: API, fileName: string, text: string): boolean {
  if (!MAY_BE_DECORATOR.test(text.replaceAll('*/', '*/ '))) return false;
  const parsed = api.createSourceFile(fileName, text);
  try {
    return holdsDecorator(parsed.sourceFile);
  } finally {
    parsed.dispose();
  }
}
