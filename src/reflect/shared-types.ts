import { type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Type } from 'typescript/sync';
import type { Doubt } from '../errors/warning.js';
import { nodesOf } from './questions/syntax.js';
import { isBuiltIn, isClassType } from './questions/type-questions.js';
import { remembered } from './remembered.js';

/** A function declaration is hoisted, so it is there for a class that an import cycle uses early. */
const FUNCTION = '$typedRequests';

/** What generated code calls a type, and what that type passes over. */
export interface Named {
  readonly name: string;
  readonly doubts: Doubt[];
}

/** The types of one file that all its classes and calls of `t.of` refer to, so that each is written once. */
export class SharedTypes {
  readonly names = new Map<string, Named>();
  /** The type that is being written here. Its code stands at the file's top level. */
  current: Type | undefined;
  private readonly definitions: string[] = [];
  private readonly byCode = new Map<string, string>();
  private count = 0;

  nextName(): string {
    return `$s[${this.count++}]`;
  }

  define(name: string, code: string): string {
    this.definitions.push(`${name}=${code};`);
    return name;
  }

  nameFor(code: string): string {
    return remembered(this.byCode, code, () => this.define(this.nextName(), code));
  }

  /** The statement that code needs before it can use these names. */
  opening(code: string): string {
    return code.includes('$s[') && this.definitions.length > 0 ? `const $s=$t.shared(${FUNCTION});` : '';
  }

  print(): string | undefined {
    if (this.definitions.length === 0) return undefined;
    return `;function ${FUNCTION}($t){const $s=[];${this.definitions.join('')}return $s}`;
  }
}

export const isAtTopLevel = ({ parent }: Node): boolean => parent.kind === SyntaxKind.SourceFile;

const isOutsideCode = (node: Node): boolean => isAtTopLevel(node) || node.parent.kind === SyntaxKind.ModuleBlock;

/** An interface or an alias without type arguments means the same wherever it is used. */
export function isShareable(type: Type): boolean {
  const alias = type.getAliasSymbol();
  const symbol = alias ?? type.getSymbol();
  if (symbol === undefined || isBuiltIn(symbol) || isClassType(type)) return false;
  const isPlain = alias
    ? type.getAliasTypeArguments().length === 0
    : symbol.flags & SymbolFlags.Interface && (!type.isTypeReference() || type.getTarget() === type);
  return Boolean(isPlain) && nodesOf(symbol).every(isOutsideCode);
}
