import { type Node, SyntaxKind } from 'typescript/ast';
import { type MappedType, SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { remembered } from '../remembered.js';
import type { Oracle } from './oracle.js';
import { declarationOf, isClass, nodesOf } from './syntax.js';
import { basesOf, isClassType, isConstructed, isGeneric, propertyOf, valuesOf } from './type-questions.js';

/** The property of a class that a key was made from. */
export interface KeyOrigin {
  readonly owner: Type;
  readonly property: TsSymbol;
  /** A mapped type on the way took the key, and gave it a value that has nothing to do with the property's. */
  readonly isKeyOnly?: boolean;
}

export interface KeyTrace {
  readonly origins: readonly KeyOrigin[];
  /** The key is a value, as in `Record<Role, …>`, and was never written as a property's name. */
  readonly isData?: boolean;
  /** Properties, one of which the key was made from, where the checker does not tell which. */
  readonly candidates?: readonly KeyOrigin[];
}

const NOWHERE: KeyTrace = { origins: [] };
const NAMED_IN_A_TYPE = [
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.Parameter,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.GetAccessor,
];
/** A type may unfold without end. */
const MAX_UNFOLDING = 12;

function joined(traces: readonly KeyTrace[]): KeyTrace {
  const all = traces.flatMap(({ origins }) => origins);
  const isFirst = (origin: KeyOrigin, index: number): boolean =>
    all.findIndex(({ owner, property }) => owner === origin.owner && property === origin.property) === index;
  return {
    origins: all.filter(isFirst),
    isData: traces.some(({ isData }) => isData),
    candidates: traces.flatMap(({ candidates = [] }) => candidates),
  };
}

const hasComputedName = (symbol: TsSymbol): boolean =>
  (declarationOf(symbol) as { name?: Node } | undefined)?.name?.kind === SyntaxKind.ComputedPropertyName;

/**
 * Follows a key back through mapped types, intersections and interfaces. A symbol's declaration would not do: it is in
 * the ancestor that wrote the property, while the rules are those of the class that was mapped.
 */
export class KeyOrigins {
  private readonly indexed = new Map<Type, Type[]>();

  constructor(private readonly oracle: Oracle) {}

  trace(type: Type, name: string): KeyTrace {
    const property = propertyOf(type, name);
    if (property === undefined) return NOWHERE;
    if (type.isIntersectionType()) return joined(type.getTypes().map((part) => this.trace(part, name)));
    if (type.isUnionType()) return this.either(valuesOf(type).map((member) => this.trace(member, name)));
    if (isClassType(type) || isConstructed(type)) return { origins: [{ owner: type, property }] };
    if (type.isMappedType()) return this.throughMapping(type, property);
    const inherited =
      type.getSymbol()?.flags === SymbolFlags.ObjectLiteral
        ? this.throughSpread(property)
        : this.throughAll(basesOf(type), name);
    return { ...inherited, isData: inherited.isData || hasComputedName(property) };
  }

  throughAll(types: readonly Type[], name: string): KeyTrace {
    return joined(types.map((type) => this.trace(type, name)));
  }

  /** The type of `{ ...address }` tells which class declared a property, but not which subclass was spread. */
  private throughSpread(property: TsSymbol): KeyTrace {
    const holders = nodesOf(property).map((node) =>
      node.kind === SyntaxKind.Parameter ? node.parent.parent : node.parent,
    );
    return this.throughAll(
      holders.filter(isClass).map((node) => this.oracle.instanceTypeOf(node)),
      property.name,
    );
  }

  /** A key that the members of a union share has one set of rules only if they all inherit it from one place. */
  private either(traces: readonly KeyTrace[]): KeyTrace {
    const all = joined(traces);
    const declared = new Set(traces.map(({ origins }) => origins[0]?.property.declarations[0]?.resolve()));
    return declared.size === 1 ? all : { ...all, origins: [], candidates: [...all.origins, ...(all.candidates ?? [])] };
  }

  private throughMapping(type: MappedType, property: TsSymbol): KeyTrace {
    const sources = remembered(this.indexed, type, () => this.sourcesOf(type));
    if (sources.length === 0) return this.ofKeysAlone(type, this.rootsOf(property));

    const isRenaming = property.declarations.length === 0 && type.getNameType() !== undefined;
    const roots = isRenaming ? this.rootsOf(property) : [];
    const isMatch = (candidate: TsSymbol): boolean =>
      roots.length > 0
        ? this.oracle.rootsOf(candidate).some((root) => roots.includes(root))
        : candidate.name === property.name;
    const matches = sources.flatMap((source) =>
      source.getProperties().flatMap((candidate) => (isMatch(candidate) ? [{ source, candidate }] : [])),
    );
    if (matches.length === 0 && isRenaming) {
      const everyKey = sources.flatMap((source) => source.getProperties().map(({ name }) => this.trace(source, name)));
      return { origins: [], candidates: joined(everyKey).origins };
    }
    // In `K extends keyof B ? B[K] : A[K]`, the type shows which of the two was taken.
    const alike = matches.filter(
      ({ candidate }) => matches.length === 1 || this.oracle.typeOf(candidate) === this.oracle.typeOf(property),
    );
    return joined(
      (alike.length > 0 ? alike : matches).map(({ source, candidate }) => this.trace(source, candidate.name)),
    );
  }

  private rootsOf(property: TsSymbol): TsSymbol[] {
    return this.oracle.rootsOf(property).filter((root) => root !== property);
  }

  /** `Record<Role, Int>` and `{ [K in keyof Post]: boolean }` read no value of another type. */
  private ofKeysAlone(type: MappedType, roots: readonly TsSymbol[]): KeyTrace {
    const [root] = roots;
    if (!root?.declarations.some(({ kind }) => NAMED_IN_A_TYPE.includes(kind))) return { origins: [], isData: true };
    const constraint = type.getConstraintType();
    const keyof = constraint.isUnionType() ? constraint.getOrigin() : undefined;
    const parent = root.getParent();
    const source = keyof?.isIndexType()
      ? keyof.getTarget()
      : parent && this.oracle.checker.getDeclaredTypeOfSymbol(parent);
    const trace = source ? this.trace(source, root.name) : NOWHERE;
    return { ...trace, origins: trace.origins.map((origin) => ({ ...origin, isKeyOnly: true })), candidates: [] };
  }

  /** Each `T` whose `T[K]` is in the mapped type's value. */
  private sourcesOf(mapped: MappedType): Type[] {
    const sources = new Set<Type>();
    const seen = new Set<Type>();
    const visit = (type: Type, depth: number): void => {
      if (seen.has(type) || depth > MAX_UNFOLDING) return;
      seen.add(type);
      if (type.isIndexedAccessType() && !type.getObjectType().isIndexedAccessType()) sources.add(type.getObjectType());
      for (const inner of this.insideOf(type)) visit(inner, depth + 1);
    };
    visit(mapped.getTemplateType(), 0);
    return [...sources];
  }

  private insideOf(type: Type): readonly Type[] {
    if (type.isIndexedAccessType()) return type.getObjectType().isIndexedAccessType() ? [type.getObjectType()] : [];
    if (type.isUnionType() || type.isIntersectionType() || type.isTemplateLiteralType()) return type.getTypes();
    if (type.isSubstitutionType()) return [type.getBaseType()];
    if (type.isStringMappingType()) return [type.getTarget()];
    if (type.isConditionalType()) {
      // An alias's arguments are all that its branches can use, and cost less to look at.
      const given = type.getAliasTypeArguments();
      return given.length > 0 ? given : [type.getCheckType(), type.getTrueType(), type.getFalseType()];
    }
    if (!(type.flags & TypeFlags.Object)) return [];
    if (type.isTypeReference()) return this.oracle.typeArgumentsOf(type);
    if (type.getAliasSymbol()) return type.getAliasTypeArguments();
    if (type.isMappedType()) return isGeneric(type.getConstraintType()) ? [type.getTemplateType()] : [];
    return type.getProperties().map((property) => this.oracle.typeOf(property));
  }
}
