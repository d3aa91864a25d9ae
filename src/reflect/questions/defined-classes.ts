import type { Node, SourceFile } from 'typescript/ast';
import { isCallExpression } from 'typescript/ast/is';
import type { Checker, Symbol as TsSymbol } from 'typescript/sync';
import { calledName, followAlias, nodesIn } from './syntax.js';
import { isClassType, partsOf } from './type-questions.js';

function madeBy(checker: Checker, argument: Node): TsSymbol | undefined {
  const type = checker.getTypeAtLocation(argument);
  const signature = type.getConstructSignatures().at(-1);
  const made = signature && checker.getReturnTypeOfSignature(signature);
  // A brand may stand beside the class.
  return made && (partsOf(made).find(isClassType) ?? made).getSymbol();
}

/**
 * The first argument of each `defineType`, by the symbol of the objects that it makes. That finds the class behind a
 * type which no export leads to, such as an interface beside a constant.
 */
export function definitionsIn(checker: Checker, files: readonly SourceFile[]): Map<TsSymbol, Node[]> {
  const calls = files.flatMap((file) => nodesIn(file, isCallExpression)).filter((call) => call.arguments.length === 2);
  const callees = calls.length > 0 ? checker.getSymbolAtLocation(calls.map(calledName)) : [];
  const defined = new Map<TsSymbol, Node[]>();
  for (const [index, call] of calls.entries()) {
    const argument = call.arguments[0] as Node;
    const symbol = followAlias(checker, callees[index])?.name === 'defineType' && madeBy(checker, argument);
    if (symbol) defined.set(symbol, [...(defined.get(symbol) ?? []), argument]);
  }
  return defined;
}
