import type { Decorator, Node } from 'typescript/ast';
import { isPropertyAssignment } from 'typescript/ast/is';
import type { Type } from 'typescript/sync';
import type { Oracle } from './oracle.js';
import { classNodeOf, decoratorsOf, nodesIn, nodesOf } from './syntax.js';
import { basesOf, partsOf, propertyOf } from './type-questions.js';

/** These say no more than a type does. */
const ONLY_TYPES =
  /^(?:Nullable|Sometimes|Required|Bail|Allow|Validate(?:If|Nested)|Is(?:Optional|Defined|String|Number|Boolean|Date|Array|Object|Enum))$/;

function isRule(oracle: Oracle, { expression }: Decorator): boolean {
  const symbol = oracle.symbolAt(expression);
  if (symbol === undefined || ONLY_TYPES.test(symbol.name)) return false;
  if (symbol.name === 'Rule' || oracle.typeAt(expression).getSymbol()?.name === 'RuleDecorator') return true;
  return (
    symbol.declarations.some(({ path }) => path.includes('/class-validator/')) ||
    nodesOf(symbol).some((node) => /\b(?:registerDecorator|ValidateBy)\(/.test(node.getText()))
  );
}

/** The decorators that give a property rules, and the entries for it in `@Rules`. Reading them loads no file at run time. */
export function rulesWrittenFor(oracle: Oracle, owner: Type, name: string): Node[] {
  const holder = classNodeOf(owner.getSymbol());
  const maps = holder ? decoratorsOf(holder) : [];
  const entries = maps
    .filter(({ expression }) => /^(?:Rules|Validate)$/.test(oracle.symbolAt(expression)?.name ?? ''))
    .flatMap((decorator) => nodesIn(decorator, isPropertyAssignment))
    .filter((entry) => (entry.name as { text?: string }).text?.split('.')[0] === name);
  const decorators = nodesOf(propertyOf(owner, name))
    .flatMap(decoratorsOf)
    .filter((decorator) => isRule(oracle, decorator));
  const inherited = basesOf(owner)
    .flatMap(partsOf)
    .flatMap((base) => rulesWrittenFor(oracle, base, name));
  return [...new Set([...inherited, ...decorators, ...entries])];
}
