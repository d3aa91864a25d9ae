import type { EnumDeclaration, Node, PropertyDeclaration } from 'typescript/ast';
import { isEnumDeclaration } from 'typescript/ast/is';
import {
  type Checker,
  ElementFlags,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type,
  TypeFlags,
  type TypeReference,
} from 'typescript/sync';
import { LIB_FILE } from './file-kinds.js';
import type { Oracle } from './oracle.js';
import { hasProperty } from './syntax.js';
import { writtenOrder } from './written-order.js';

/** A type that no input can be checked against. The message ends a sentence that begins with the type. */
export class Unsupported extends Error {}

/** A type parameter, which a subclass or a field's type arguments may still fill in. */
export class Unfilled extends Unsupported {}

export interface PrinterHost {
  readonly oracle: Oracle;
  /** An expression for a class, valid where the generated code stands. */
  referTo(symbol: TsSymbol): string;
  /** The list of fields for a generic class with its type arguments. */
  filledFields(type: Type): string;
  describe(symbol: TsSymbol): string | undefined;
}

const KEYWORDS: readonly [TypeFlags, string][] = [
  [TypeFlags.AnyOrUnknown, 'unknown'],
  [TypeFlags.String, 'string'],
  [TypeFlags.Number, 'number'],
  [TypeFlags.BigInt, 'bigint'],
  [TypeFlags.Boolean, 'boolean'],
];
const MAX_NESTING = 60;

const printValue = (value: unknown): string =>
  typeof value === 'bigint' ? `BigInt("${value}")` : JSON.stringify(value);
// A plain `"__proto__":` in an object literal would set the prototype.
const printKey = (key: string): string => (key === '__proto__' ? '["__proto__"]' : JSON.stringify(key));
const isBuiltIn = (symbol: TsSymbol): boolean => symbol.declarations.some(({ path }) => LIB_FILE.test(path));

/** Writes the checker's types as calls of `t`, which the generated code has as `$t`. One printer serves one class. */
export class TypePrinter {
  /** Statements that the expressions refer to. Each names a type, so that it can contain itself. */
  readonly definitions: string[] = [];
  private readonly names = new Map<number, string>();
  private readonly checker: Checker;
  private nextName = 0;
  private nesting = 0;

  constructor(private readonly host: PrinterHost) {
    this.checker = host.oracle.checker;
  }

  /** `annotation` gives the order of union members. */
  printProperty(type: Type, isOptional: boolean, annotation: Node | undefined): string {
    const printed = this.print(type, annotation);
    return isOptional && !printed.startsWith('$t.optional(') ? `$t.optional(${printed})` : printed;
  }

  private print(type: Type, annotation: Node | undefined): string {
    if (type.isErrorType()) throw new Unsupported('is not resolved; is an import missing?');
    const keyword = KEYWORDS.find(([flags]) => type.flags & flags)?.[1];
    if (keyword) return `$t.${keyword}`;
    if (type.flags & TypeFlags.NonPrimitive) return '$t.record($t.unknown)';
    if (type.isUnionType()) return this.union(type.getTypes(), annotation);
    if (type.flags & (TypeFlags.Unit & ~TypeFlags.UniqueESSymbol)) return this.union([type], annotation);
    if (type.isTypeParameter() && type.isThisType) return this.print(type.getConstraint() as Type, annotation);
    if (type.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index))
      throw new Unfilled('depends on a type parameter; extend the class with a type argument');
    if (type.isIntersectionType()) return this.intersection(type, type.getTypes(), annotation);
    if (type.isObjectType()) return this.object(type, annotation);
    throw new Unsupported(
      type.flags & TypeFlags.StringLike
        ? 'has a pattern that is not checked; declare a string with @Regex'
        : 'cannot come from a request',
    );
  }

  private union(members: readonly Type[], annotation: Node | undefined): string {
    const groups = new Map<string, Type[]>();
    for (const member of members.filter(({ flags }) => !(flags & (TypeFlags.Nullable | TypeFlags.Void)))) {
      const key =
        member.flags & TypeFlags.EnumLike
          ? `enum ${enumOf(member).id}`
          : member.flags & TypeFlags.BooleanLiteral
            ? 'boolean'
            : member.isLiteralType()
              ? 'literal'
              : `${member.id}`;
      groups.set(key, [...(groups.get(key) ?? []), member]);
    }
    const order =
      groups.size > 1 || (groups.get('literal')?.length ?? 0) > 1 ? writtenOrder(this.checker, annotation) : [];
    const inOrder = <T>(list: readonly T[], typeOf: (item: T) => Type): T[] => {
      const rank = (item: T): number =>
        order.length === 0 ? 0 : order.indexOf(writtenName(typeOf(item))) + 1 || Infinity;
      return list
        .map((item) => ({ item, rank: rank(item) }))
        .sort((a, b) => a.rank - b.rank || 0)
        .map(({ item }) => item);
    };

    const printed = inOrder([...groups], ([, [first]]) => first as Type).map(([key, types]) => {
      if (key.startsWith('enum')) return this.enumeration(types);
      if (key === 'boolean' && types.length === 2) return '$t.boolean';
      if (key !== 'boolean' && key !== 'literal') return this.print(types[0] as Type, annotation);
      return `$t.literal(${inOrder(types, (type) => type).map((type) => printValue(type.isLiteralType() && type.value))})`;
    });
    const has = (flags: TypeFlags): boolean => members.some((member) => member.flags & flags);
    if (printed.length === 0 && !has(TypeFlags.Null)) throw new Unsupported('has no value that a request could send');
    const core = printed.length > 1 ? `$t.union(${printed})` : (printed[0] ?? '$t.literal(null)');
    const nullable = has(TypeFlags.Null) ? `$t.nullable(${core})` : core;
    return has(TypeFlags.VoidLike) ? `$t.optional(${nullable})` : nullable;
  }

  /** The cases are written out, so a `const enum` or one from `import type` needs no object at run time. */
  private enumeration(types: readonly Type[]): string {
    const values = types.map((type) => (type.isLiteralType() ? type.value : undefined));
    if (values.includes(undefined)) throw new Unsupported('has a computed member; give each member a constant value');
    const declarations = enumOf(types[0] as Type).declarations.map((handle) => handle.resolve());
    const members = declarations
      .filter((node): node is EnumDeclaration => node !== undefined && isEnumDeclaration(node))
      .flatMap((node) => [...node.members]);
    const cases = members.flatMap((member) => {
      const value = this.host.oracle.constantOf(member);
      return values.includes(value as string)
        ? [`${printKey((member.name as { text: string }).text)}:${printValue(value)}`]
        : [];
    });
    return `$t.${members.some(({ initializer }) => initializer) ? 'enum' : 'pureEnum'}({${cases}})`;
  }

  private intersection(type: Type, parts: readonly Type[], annotation: Node | undefined): string {
    const primitive = parts.find(({ flags }) => flags & TypeFlags.Primitive);
    if (primitive === undefined) return this.named(type, () => this.keyed(type, annotation));
    // Beside a primitive, an object type is a brand, which exists for the compiler only.
    return primitive.flags & TypeFlags.Number && hasProperty(type, '__typedRequestsInt')
      ? '$t.int'
      : this.print(primitive, annotation);
  }

  private named(type: Type, print: () => string): string {
    const known = this.names.get(type.id);
    if (known) return known;
    if (this.nesting > MAX_NESTING) throw new Unsupported('nests without end');
    const name = `$${this.nextName++}`;
    const before = new Set(this.names.keys());
    this.names.set(type.id, name);
    this.nesting++;
    try {
      this.definitions.push(`const ${name}=$t.union(()=>${print()});`);
      return name;
    } catch (error) {
      // What was named on the way may refer to this type, which now has no definition.
      for (const id of this.names.keys()) if (!before.has(id)) this.names.delete(id);
      throw error;
    } finally {
      this.nesting--;
    }
  }

  private object(type: Type, annotation: Node | undefined): string {
    const symbol = type.getSymbol();
    if (type.isTupleType()) return this.named(type, () => this.tuple(type, type.getTarget().elementFlags, annotation));
    if (symbol && isBuiltIn(symbol) && symbol.flags & SymbolFlags.Interface)
      return this.builtIn(type, symbol, annotation);
    if (!(symbol && symbol.flags & SymbolFlags.Class && type.isTypeReference()))
      return this.named(type, () => this.keyed(type, annotation));
    if (symbol.name === 'UploadedFile' && hasProperty(type, 'clientMimetype')) return '$t.file';

    const target = this.host.referTo(symbol);
    const isGeneric = type.getTarget().id !== type.id && !this.checker.getTypeOfSymbol(symbol).getProperty('cases');
    return isGeneric
      ? this.named(type, () => `$t.generic(${target},()=>${this.host.filledFields(type)})`)
      : `()=>${target}`;
  }

  private builtIn(type: Type, { name }: TsSymbol, annotation: Node | undefined): string {
    if (name === 'Date') return '$t.date';
    const collection = /^(?:Readonly)?(Array|Set|Map)$/.exec(name)?.[1]?.toLowerCase();
    if (collection === undefined) throw new Unsupported('cannot come from a request');
    const [first, second] = this.host.oracle.typeArgumentsOf(type as TypeReference) as [Type, Type];
    if (collection === 'map' && !(first.flags & TypeFlags.String))
      throw new Unsupported('needs `string` keys, as JSON has no others');
    return this.named(type, () => `$t.${collection}(${this.print(collection === 'map' ? second : first, annotation)})`);
  }

  private tuple(type: TypeReference, flags: readonly ElementFlags[], annotation: Node | undefined): string {
    const items = this.host.oracle
      .typeArgumentsOf(type)
      .slice(0, flags.length)
      .map((item, index) => this.printProperty(item, flags[index] === ElementFlags.Optional, annotation));
    const rest = flags.findIndex((flag) => flag & ElementFlags.Variable);
    if (rest >= 0 && rest < flags.length - 1) throw new Unsupported('has a rest element that is not the last');
    return rest < 0 ? `$t.tuple(${items})` : `$t.restTuple([${items.slice(0, -1)}],${items.at(-1)})`;
  }

  private keyed(type: Type, annotation: Node | undefined): string {
    if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0)
      throw new Unsupported('is or holds a function, which cannot come from a request');
    const properties = type.getProperties();
    const [index, ...moreIndexes] = type.getIndexInfos();
    if (index && (properties.length > 0 || moreIndexes.length > 0))
      throw new Unsupported('mixes named keys with an index signature; use one or the other');
    if (index && !(index.keyType.flags & TypeFlags.String))
      throw new Unsupported('needs `string` keys, as JSON has no others');
    if (index) return `$t.record(${this.print(index.valueType, annotation)})`;
    if (properties.length === 0) throw new Unsupported('declares no keys; for any object, use Record<string, unknown>');

    const fields = properties.flatMap((property) => {
      const propertyType = this.host.oracle.typeOf(property);
      const isOptional = (property.flags & SymbolFlags.Optional) !== 0;
      // `other?: never` only forbids a key, and undeclared keys are dropped.
      if (property.name === '~data' || (isOptional && propertyType.flags & (TypeFlags.Undefined | TypeFlags.Never)))
        return [];
      const own = (property.declarations[0]?.resolve() as PropertyDeclaration | undefined)?.type;
      const printed = this.printProperty(propertyType, isOptional, own ?? annotation);
      const description = this.host.describe(property);
      return [
        `${printKey(property.name)}:${description ? `$t.described(${printed},${printValue(description)})` : printed}`,
      ];
    });
    return `$t.object({${fields}})`;
  }
}

function enumOf(member: Type): TsSymbol {
  const symbol = member.getSymbol() as TsSymbol;
  return symbol.flags & SymbolFlags.EnumMember ? (symbol.getParent() as TsSymbol) : symbol;
}

/** What `writtenOrder` lists for a union's member. */
function writtenName(type: Type): string {
  if (type.flags & TypeFlags.EnumLike) return enumOf(type).name;
  if (type.flags & TypeFlags.BooleanLiteral) return 'boolean';
  if (type.isLiteralType()) return JSON.stringify(String(type.value));
  return type.isIntrinsicType() ? type.intrinsicName : ((type.getAliasSymbol() ?? type.getSymbol())?.name ?? '');
}
