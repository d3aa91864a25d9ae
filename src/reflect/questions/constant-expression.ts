import { ModifierFlags, type Node, NodeFlags, SyntaxKind } from 'typescript/ast';
import {
  isArrayLiteralExpression,
  isAssertionExpression,
  isAssignmentOperator,
  isBinaryExpression,
  isCallExpression,
  isConditionalExpression,
  isIdentifier,
  isLiteralExpression,
  isNewExpression,
  isNonNullExpression,
  isParenthesizedExpression,
  isPrefixUnaryExpression,
  isPropertyAccessExpression,
  isSatisfiesExpression,
  isSpreadElement,
  isTemplateExpression,
} from 'typescript/ast/is';
import { CheckFlags, SymbolFlags, TypeFlags } from 'typescript/sync';
import { isPureFunction, isPureMethod } from '../../values/pure-calls.js';
import type { Oracle } from './oracle.js';
import { declarationOf, followAlias, hasModifier } from './syntax.js';

const KEYWORDS = [SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword, SyntaxKind.NullKeyword];
const STEPS = [SyntaxKind.PlusPlusToken, SyntaxKind.MinusMinusToken];
const WRAPPERS = [
  isParenthesizedExpression,
  isAssertionExpression,
  isSatisfiesExpression,
  isNonNullExpression,
  isSpreadElement,
];
const BUILT_IN = /^(?:undefined|Infinity|process\.env(?:\.\w+|\[(['"])\w+\1\])|(?:Number|Math)\.[A-Z_\d]+)$/;
const FIXED = SymbolFlags.EnumMember | SymbolFlags.Enum | SymbolFlags.Class | SymbolFlags.ValueModule;

function namesConstant(oracle: Oracle, name: Node): boolean {
  const symbol = followAlias(oracle.checker, oracle.checker.getSymbolAtLocation(name));
  if (symbol === undefined) return false;
  if (symbol.flags & FIXED || oracle.typeOf(symbol).flags & TypeFlags.Unit) return true;
  const declaration = declarationOf(symbol);
  if (declaration?.kind === SyntaxKind.PropertyDeclaration) return hasModifier(declaration, ModifierFlags.Readonly);
  // An interface's `readonly` may stand for a getter, but that of `as const` does not.
  if (declaration?.kind === SyntaxKind.PropertyAssignment) return Boolean(symbol.checkFlags & CheckFlags.Readonly);
  return declaration?.kind === SyntaxKind.VariableDeclaration && Boolean(declaration.parent.flags & NodeFlags.Const);
}

/** Whether an expression has the same value for as long as the program runs. */
export function isConstantExpression(oracle: Oracle, node: Node): boolean {
  const all = (...nodes: Node[]): boolean => nodes.every((each) => isConstantExpression(oracle, each));
  if (isLiteralExpression(node) || KEYWORDS.includes(node.kind) || BUILT_IN.test(node.getText())) return true;
  if (WRAPPERS.some((is) => is(node))) return all((node as Node & { expression: Node }).expression);
  if (isIdentifier(node)) return namesConstant(oracle, node);
  if (isPropertyAccessExpression(node)) return namesConstant(oracle, node.name) && all(node.expression);
  if (isPrefixUnaryExpression(node)) return !STEPS.includes(node.operator) && all(node.operand);
  if (isBinaryExpression(node)) return !isAssignmentOperator(node.operatorToken.kind) && all(node.left, node.right);
  if (isConditionalExpression(node)) return all(node.condition, node.whenTrue, node.whenFalse);
  if (isArrayLiteralExpression(node)) return all(...node.elements);
  if (isTemplateExpression(node)) return all(...node.templateSpans.map(({ expression }) => expression));
  if (isNewExpression(node))
    return node.expression.getText() === 'Date' && Boolean(node.arguments?.length) && all(...(node.arguments ?? []));
  if (!isCallExpression(node) || !all(...node.arguments)) return false;
  const callee = node.expression;
  if (isPureFunction(callee.getText())) return true;
  return isPropertyAccessExpression(callee) && isPureMethod(callee.name.text) && all(callee.expression);
}
