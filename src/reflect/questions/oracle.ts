import type { ClassLikeDeclaration, Node } from 'typescript/ast';
import {
  type API,
  type Checker,
  getSymbol,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type,
  type TypeReference,
} from 'typescript/sync';
import { remembered } from '../remembered.js';
import type { HandDecorated } from './hand-decorated.js';
import { calledName, decoratorsOf, followAlias } from './syntax.js';
import { hasValues, isOptional } from './type-questions.js';

/**
 * The checker's answers. It runs in another process, and the round trips cost more than the checking. So answers are
 * kept, and those that every class will need are fetched together.
 */
export class Oracle {
  private readonly roots = new Map<TsSymbol, readonly TsSymbol[]>();
  private readonly instanceTypes = new Map<Node, Type>();
  private readonly expressionTypes = new Map<Node, Type>();
  private readonly symbols = new Map<Node, TsSymbol | undefined>();
  private readonly aliased = new Map<TsSymbol, TsSymbol | undefined>();
  private readonly symbolTypes = new Map<TsSymbol, Type>();
  private readonly typeArguments = new Map<Type, readonly Type[]>();
  private readonly constants = new Map<Node, string | number | undefined>();

  constructor(
    private readonly api: API,
    readonly checker: Checker,
    readonly handDecorated: HandDecorated,
  ) {}

  instanceTypeOf(node: ClassLikeDeclaration): Type {
    return remembered(this.instanceTypes, node, () =>
      this.checker.getDeclaredTypeOfSymbol(getSymbol(node) as TsSymbol),
    );
  }

  typeOf(symbol: TsSymbol): Type {
    return remembered(this.symbolTypes, symbol, () => this.checker.getTypeOfSymbol(symbol));
  }

  /** `other?: never` only forbids a key. */
  isForbidden(symbol: TsSymbol): boolean {
    return isOptional(symbol) && !hasValues(this.typeOf(symbol));
  }

  typeAt(expression: Node): Type {
    return remembered(this.expressionTypes, expression, () => this.checker.getTypeAtLocation(expression));
  }

  prefetchExpressions(expressions: readonly Node[]): void {
    const types = expressions.length > 0 ? this.checker.getTypeAtLocation(expressions) : [];
    for (const [index, type] of types.entries()) this.expressionTypes.set(expressions[index] as Node, type);
  }

  /** What a name, a qualified name or a call stands for, whatever it is imported as. */
  symbolAt(node: Node): TsSymbol | undefined {
    const name = calledName(node);
    const symbol = remembered(this.symbols, name, () => this.checker.getSymbolAtLocation(name));
    return symbol && remembered(this.aliased, symbol, () => followAlias(this.checker, symbol));
  }

  prefetchSymbols(nodes: readonly Node[]): void {
    const names = nodes.map(calledName);
    const found = names.length > 0 ? this.checker.getSymbolAtLocation(names) : [];
    for (const [index, name] of names.entries()) this.symbols.set(name, found[index]);
    const aliases = [...new Set(found)].filter((symbol) => symbol && symbol.flags & SymbolFlags.Alias) as TsSymbol[];
    const targets = this.api.batch(...aliases.map((symbol) => this.checker.getAliasedSymbol.gen(symbol)));
    for (const [index, symbol] of aliases.entries()) this.aliased.set(symbol, targets[index]);
  }

  /** By their exported names. */
  decoratorNames(node: Node): string[] {
    return decoratorsOf(node).flatMap(({ expression }) => this.symbolAt(expression)?.name ?? []);
  }

  typeArgumentsOf(type: TypeReference): readonly Type[] {
    return remembered(this.typeArguments, type, () => this.checker.getTypeArguments(type));
  }

  /** The written properties that a mapped type's property goes back to, or else itself. */
  rootsOf(symbol: TsSymbol): readonly TsSymbol[] {
    return remembered(this.roots, symbol, () => this.checker.getRootSymbols(symbol));
  }

  constantOf(member: Node): string | number | undefined {
    return remembered(this.constants, member, () => this.checker.getConstantValue(member));
  }

  prefetchClasses(classes: readonly ClassLikeDeclaration[]): void {
    const symbols = this.api.batch(...classes.map((node) => getSymbol.gen(node)));
    const types = this.api.batch(
      ...symbols.map((symbol) => this.checker.getDeclaredTypeOfSymbol.gen(symbol as TsSymbol)),
    );
    for (const [index, node] of classes.entries()) this.instanceTypes.set(node, types[index] as Type);
    this.api.batch(
      ...types.flatMap((type) => [type.getProperties.gen(), type.getIndexInfos.gen(), type.getBaseTypes.gen()]),
    );
  }

  /** The types of the properties, and what is asked of the inline objects among them, level by level. */
  prefetchProperties(owners: readonly Type[]): void {
    const all = owners.flatMap((type) => type.getProperties());
    const symbols = [...new Set(all)].filter(
      (symbol) => symbol.flags & SymbolFlags.Property && !this.symbolTypes.has(symbol),
    );
    if (symbols.length === 0) return;
    const types = this.checker.getTypeOfSymbol(symbols);
    for (const [index, symbol] of symbols.entries()) this.symbolTypes.set(symbol, types[index] as Type);

    const unions = [...new Set(types)].filter((type) => type.isUnionType());
    const members = this.api.batch(...unions.map((type) => type.getTypes.gen())).flat();
    const objects = [...new Set([...types, ...members])].filter((type) => type.isObjectType());
    const names = this.api.batch(...objects.map((type) => type.getSymbol.gen()));
    const inline = objects.filter((_, index) => (names[index]?.flags ?? 0) & SymbolFlags.TypeLiteral);
    this.api.batch(
      ...inline.flatMap((type) => [
        type.getProperties.gen(),
        type.getCallSignatures.gen(),
        type.getConstructSignatures.gen(),
        type.getIndexInfos.gen(),
      ]),
    );
    // A mapped type makes new properties at each level, perhaps without end.
    this.prefetchProperties(inline.filter((type) => !type.isMappedType() && type.getAliasSymbol() === undefined));
  }
}
