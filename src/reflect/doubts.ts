import { type IndexedAccessTypeNode, type Node, SyntaxKind } from 'typescript/ast';
import {
  isConditionalTypeNode,
  isExpressionWithTypeArguments,
  isIndexedAccessTypeNode,
  isInterfaceDeclaration,
  isTypeAliasDeclaration,
  isTypeOperatorNode,
  isTypeReferenceNode,
} from 'typescript/ast/is';
import type { Symbol as TsSymbol } from 'typescript/sync';
import type { Doubt } from '../errors/warning.js';
import type { PrinterHost } from './printer-host.js';
import { declarationOf, nodesOf, positionOf } from './questions/syntax.js';
import { isBuiltIn, isPackaged, membersOf, propertyOf } from './questions/type-questions.js';
import { rulesWrittenFor } from './questions/written-rules.js';

/** The keys of a type literal are looked at when they are written, and the others pass no value on. */
const NOT_FOLLOWED = [
  SyntaxKind.PropertySignature,
  SyntaxKind.MethodSignature,
  SyntaxKind.TypeQuery,
  SyntaxKind.TemplateLiteralType,
];

/** The name in a type's reference to another. */
const nameIn = (node: Node): Node | undefined =>
  isTypeReferenceNode(node) ? node.typeName : isExpressionWithTypeArguments(node) ? node.expression : undefined;

/** Finds in a type as it is written what the checker's answer no longer shows. One serves one field. */
export class Doubts {
  readonly found: Doubt[] = [];
  private readonly seen = new Set<Node>();

  constructor(private readonly host: PrinterHost) {}

  /** `hasOwnRules`: the key states rules itself, and so does not count on those of another. */
  inType(node: Node | undefined, hasOwnRules = (): boolean => false): void {
    if (node === undefined || this.seen.has(node) || NOT_FOLLOWED.includes(node.kind)) return;
    if (isTypeOperatorNode(node) && node.operator === SyntaxKind.KeyOfKeyword) return;
    this.seen.add(node);
    const name = nameIn(node);
    if (name) this.inName(name, hasOwnRules);
    if (isIndexedAccessTypeNode(node)) {
      if (!hasOwnRules()) this.inAccess(node);
    } else if (isConditionalTypeNode(node))
      for (const branch of [node.trueType, node.falseType]) this.inType(branch, hasOwnRules);
    else node.forEachChild((child) => this.inType(child, hasOwnRules));
  }

  /** The checker leaves out a base that it cannot resolve, and says nothing. */
  inBases(symbol: TsSymbol | undefined): void {
    if (symbol === undefined || isBuiltIn(symbol)) return;
    for (const { heritageClauses = [] } of nodesOf(symbol).filter(isInterfaceDeclaration))
      for (const clause of heritageClauses) this.inType(clause);
  }

  private inName(name: Node, hasOwnRules: () => boolean): void {
    const symbol = this.host.oracle.symbolAt(name);
    if (!symbol?.declarations.length) {
      const problem = `The type \`${name.getText()}\` is not resolved, so what it declares is not checked. Import it, or install its package.`;
      this.add('unresolved-type', problem, name);
    } else if (!isBuiltIn(symbol)) {
      this.inBases(symbol);
      // A package's aliases may name types of packages that only other users need.
      if (!isPackaged(symbol)) this.inType(nodesOf(symbol).find(isTypeAliasDeclaration)?.type, hasOwnRules);
    }
  }

  private inAccess(node: IndexedAccessTypeNode, isItem = false): void {
    const { oracle, keys } = this.host;
    const { objectType, indexType } = node;
    if (indexType.kind === SyntaxKind.NumberKeyword && isIndexedAccessTypeNode(objectType)) {
      this.inAccess(objectType, true);
      return;
    }
    const holder = oracle.typeAt(objectType).getNonNullableType();
    for (const key of membersOf(oracle.typeAt(indexType))) {
      const property = key.isLiteralType() ? propertyOf(holder, String(key.value)) : undefined;
      if (property === undefined) continue;
      const { origins, candidates = [] } = keys.trace(holder, property.name);
      const rules = [...origins, ...candidates]
        .flatMap((origin) =>
          rulesWrittenFor(oracle, origin.owner, origin.property.name).map((rule) =>
            rule.getText().replace(/\s+/g, ' '),
          ),
        )
        .filter((text) => !isItem || /\beach\b|\.\*/.test(text));
      if (rules.length === 0) this.inType((declarationOf(property) as { type?: Node } | undefined)?.type);
      else {
        const problem = `\`${node.getText()}\` is that property's type without its rules (${rules.join(', ')}). To have them, repeat them here, or take the property with Pick or PickOf. To do without, write the type itself.`;
        this.add('rules-left-behind', problem, node);
      }
    }
  }

  private add(code: Doubt['code'], problem: string, node: Node): void {
    this.found.push({ code, message: `${problem} (${positionOf(node, this.host.root)})` });
  }
}
