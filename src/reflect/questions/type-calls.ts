import type { CallExpression, SourceFile } from 'typescript/ast';
import { isCallExpression } from 'typescript/ast/is';
import type { Oracle } from './oracle.js';
import { nodesIn } from './syntax.js';
import { hasProperty } from './type-questions.js';

/** The end of `name<T>()`. The name tells nothing, as `t.of` may be imported or kept under any other. */
export const mayCallTypeOf = (text: string): boolean => />\s*\(\s*[)/]/.test(text);

/** The calls of `t.of`, known by the type of what is called. */
export function typeCallsIn(oracle: Oracle, files: readonly SourceFile[]): CallExpression[] {
  const calls = files
    .flatMap((file) => nodesIn(file, isCallExpression))
    .filter((call) => call.typeArguments?.length === 1 && call.arguments.length === 0);
  oracle.prefetchExpressions(calls.map(({ expression }) => expression));
  return calls.filter(({ expression }) => hasProperty(oracle.typeAt(expression), '~typeOf'));
}
