import { type ClassLikeDeclaration, type FunctionDeclaration, ModifierFlags, type Node } from 'typescript/ast';
import { isCallExpression, isPropertyDeclaration, isVariableDeclaration } from 'typescript/ast/is';
import type { Oracle } from './oracle.js';
import { namesRulePackage } from './packaged-rules.js';
import {
  baseOf,
  decoratorsIn,
  decoratorsOf,
  hasModifier,
  isClass,
  isPublic,
  nodesIn,
  nodesOf,
  unwrapped,
} from './syntax.js';
import { isBuiltIn, isDataType } from './type-questions.js';

/** What an expression stands for, behind its casts and constants. */
function definitionOf(oracle: Oracle, expression: Node, seen = new Set<Node>()): Node {
  const node = unwrapped(expression);
  if (isClass(node) || isCallExpression(node) || seen.has(node)) return node;
  const declarations = nodesOf(oracle.symbolAt(node));
  const value = declarations.find(isVariableDeclaration)?.initializer;
  if (value) return definitionOf(oracle, value, seen.add(node));
  return declarations.find((each) => isClass(each) || (each as FunctionDeclaration).body) ?? node;
}

/** The parent of a class, or the argument that a mixin extends. */
function parentOf(oracle: Oracle, node: Node): Node | undefined {
  if (isClass(node)) return baseOf(node);
  if (!isCallExpression(node)) return undefined;
  const mixin = definitionOf(oracle, node.expression) as FunctionDeclaration;
  const bases = nodesIn(mixin, isClass)
    .flatMap((each) => baseOf(each) ?? [])
    .map((base) => unwrapped(base).getText());
  return node.arguments[[...(mixin.parameters ?? [])].findIndex(({ name }) => bases.includes(name.getText()))];
}

/** The class and what it extends as the code runs, whatever the types say. It ends where the source does not tell. */
function lineageOf(oracle: Oracle, node: ClassLikeDeclaration): Node[] {
  const lineage = new Set<Node>([node]);
  for (const each of lineage) {
    const parent = parentOf(oracle, each);
    if (parent) lineage.add(definitionOf(oracle, parent));
  }
  return [...lineage];
}

/** Also where a cast, as in `extends (Base as Constructor)`, hides that from the checker. */
export function extendsData(oracle: Oracle, node: ClassLikeDeclaration): boolean {
  const isData = (each: Node): boolean => isClass(each) && isDataType(oracle.instanceTypeOf(each));
  return isData(node) || lineageOf(oracle, node).some(isData);
}

/**
 * The properties that would leave no trace at run time, in a class whose types are not read and that may yet take input:
 * it has rules, or an ancestor that cannot be seen.
 */
export function tracelessProperties(oracle: Oracle, node: ClassLikeDeclaration): Node[] {
  const noProperty = ModifierFlags.Static | ModifierFlags.Ambient | ModifierFlags.Abstract | ModifierFlags.Accessor;
  const traceless = node.members
    .filter(isPropertyDeclaration)
    .filter((member) => isPublic(member) && !hasModifier(member, noProperty) && 'text' in member.name)
    .filter(
      (member) => !member.initializer && decoratorsOf(member).length === 0 && !member.name.getText().startsWith('#'),
    );
  const mayTakeInput = (each: Node): boolean => {
    if (isClass(each))
      return (
        isDataType(oracle.instanceTypeOf(each)) ||
        (decoratorsIn(each).length > 0 && namesRulePackage(each.getSourceFile().text))
      );
    const symbol = isCallExpression(each) ? undefined : oracle.symbolAt(each);
    return symbol === undefined || !isBuiltIn(symbol);
  };
  return traceless.length > 0 && lineageOf(oracle, node).some(mayTakeInput) ? traceless.map(({ name }) => name) : [];
}
