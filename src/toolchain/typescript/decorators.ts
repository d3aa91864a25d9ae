import { isDecorator } from 'typescript/ast/is';
import type { API } from 'typescript/sync';
import { nodesIn } from '../../reflect/questions/syntax.js';

const MAY_BE_DECORATOR = /(?<![\w'"`/]|^[ \t]*\* )@[\p{ID_Start}$_(]/mu;

/** No release of Node runs decorators, and several compilers leave standard ones as they are. */
export function hasDecorators(api: API, fileName: string, text: string): boolean {
  if (!MAY_BE_DECORATOR.test(text.replaceAll('*/', '*/ '))) return false;
  const parsed = api.createSourceFile(fileName, text);
  try {
    return nodesIn(parsed.sourceFile, isDecorator).length > 0;
  } finally {
    parsed.dispose();
  }
}
