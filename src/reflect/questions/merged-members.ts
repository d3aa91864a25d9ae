import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast';
import { SymbolFlags, type Symbol as TsSymbol, type Type } from 'typescript/sync';
import type { KeyOrigins, KeyTrace } from './key-origins.js';
import { baseOf, isClass, nodesOf } from './syntax.js';
import {
  basesOf,
  declaredTypeOf,
  hasProperty,
  isClassType,
  isDataType,
  isMethod,
  isUnsendable,
  partsOf,
} from './type-questions.js';

/** A property that `interface R extends Login {}` gives to `class R`. */
export interface MergedMember {
  /** The class that the interface is merged into: the one asked about, or an ancestor. */
  readonly into: Type;
  /** That class is a data class, so it lists the property itself. */
  readonly isSeenByTransform: boolean;
  readonly trace: KeyTrace;
  /** Where an error points. */
  readonly node: Node;
}

/** The checker lists the base class first, and then what merged interfaces extend. */
function splitBases(type: Type): { parent: Type | undefined; merged: readonly Type[] } {
  const bases = basesOf(type);
  const symbol = type.getSymbol() as TsSymbol;
  const hasParent = !(symbol.flags & SymbolFlags.Interface) || nodesOf(symbol).filter(isClass).some(baseOf);
  return { parent: hasParent ? bases[0] : undefined, merged: bases.slice(hasParent ? 1 : 0) };
}

/** The class and its ancestors, the oldest first. */
function lineageOf(type: Type | undefined): Type[] {
  if (type === undefined) return [];
  return partsOf(type)
    .filter(isClassType)
    .flatMap((part) => [...lineageOf(splitBases(part).parent), declaredTypeOf(part)]);
}

/** By name. Where a subclass declares the property again, it is that class's and is not listed. */
export function mergedMembers(keys: KeyOrigins, type: Type): Map<string, MergedMember> {
  const found = new Map<string, MergedMember>();
  for (const into of lineageOf(type)) {
    const symbol = into.getSymbol() as TsSymbol;
    if (found.size === 0 && !(symbol.flags & SymbolFlags.Interface)) continue;
    const nodes = nodesOf(symbol);
    const interfaces = nodes.filter(({ kind }) => kind === SyntaxKind.InterfaceDeclaration);
    const { parent: base, merged } = splitBases(into);
    const isSeenByTransform = isDataType(into) && (base !== undefined || merged.length === 0);
    for (const property of into.getProperties().filter((each) => !isUnsendable(each) && !isMethod(each))) {
      const written = nodesOf(property);
      const signature = written.find(({ parent }) => interfaces.includes(parent));
      if (signature || merged.some((each) => hasProperty(each, property.name))) {
        const node = ((signature ?? interfaces[0]) as ClassLikeDeclaration).name as Node;
        found.set(property.name, {
          into,
          isSeenByTransform,
          node,
          trace: keys.throughAll(merged, property.name),
        });
      } else if (written.some(({ parent }) => nodes.includes(parent) || nodes.includes(parent.parent))) {
        found.delete(property.name);
      }
    }
  }
  return found;
}
