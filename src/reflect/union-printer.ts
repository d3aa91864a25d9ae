import type { Node } from 'typescript/ast';
import { isEnumDeclaration } from 'typescript/ast/is';
import { CheckFlags, SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { printKey, printValue } from './literals.js';
import type { InnerPrinter, PrinterHost } from './printer-host.js';
import { nodesOf } from './questions/syntax.js';
import { isOptional, isPackaged, membersOf, propertyOf } from './questions/type-questions.js';
import { writtenOrder } from './questions/written-order.js';
import { Unsupported } from './unsupported.js';

/** Writes unions, and the literals and enum cases that are unions of one. */
export class UnionPrinter {
  constructor(
    private readonly host: PrinterHost,
    private readonly types: InnerPrinter,
  ) {}

  print(all: readonly Type[], annotation: Node | undefined): string {
    const members = this.sendable(all);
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
      groups.size > 1 || (groups.get('literal')?.length ?? 0) > 1 ? writtenOrder(this.host.oracle, annotation) : [];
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
      if (key !== 'boolean' && key !== 'literal') return this.member(types[0] as Type, members, annotation);
      return `$t.literal(${inOrder(types, (type) => type).map((type) => printValue(type.isLiteralType() && type.value))})`;
    });
    const has = (flags: TypeFlags): boolean => members.some((member) => member.flags & flags);
    if (printed.length === 0 && !has(TypeFlags.Null)) {
      if (has(TypeFlags.VoidLike)) return '$t.optional($t.never)';
      throw new Unsupported('has no value that a request could send');
    }
    const core = printed.length > 1 ? `$t.union(${printed})` : (printed[0] ?? '$t.literal(null)');
    const nullable = has(TypeFlags.Null) ? `$t.nullable(${core})` : core;
    return has(TypeFlags.VoidLike) ? `$t.optional(${nullable})` : nullable;
  }

  /** The cases are written out, so a `const enum` or one from `import type` needs no object at run time. */
  private enumeration(types: readonly Type[]): string {
    const values = types.map((type) => (type.isLiteralType() ? type.value : undefined));
    if (values.includes(undefined)) throw new Unsupported('has a computed member', 'Give each member a constant value');
    const symbol = enumOf(types[0] as Type);
    const members = nodesOf(symbol)
      .filter(isEnumDeclaration)
      .flatMap((node) => [...node.members]);
    const cases = members.flatMap((member) => {
      const value = this.host.oracle.constantOf(member);
      return values.includes(value as string)
        ? [`${printKey((member.name as { text: string }).text)}:${printValue(value)}`]
        : [];
    });
    const isPure = members.every(({ initializer }) => !initializer);
    // A declaration file has `A = 0` whether or not its source has the number.
    const mayBePure =
      isPackaged(symbol) && members.every((member, index) => this.host.oracle.constantOf(member) === index);
    const code = `$t.${isPure ? 'pureEnum' : mayBePure ? 'countedEnum' : 'enum'}({${cases}})`;
    return cases.length === members.length ? `$t.named(${printValue(symbol.name)},()=>${code})` : code;
  }

  /** Without the members that no request can be: `{ toJSON(): unknown }`, or `Card & { kind: 'cash' }`. */
  private sendable(members: readonly Type[]): readonly Type[] {
    const possible = members.filter(
      (member) => !(member.isIntersectionType() && member.getReducedType().flags & TypeFlags.Never),
    );
    const sendable = possible.filter((member) => !this.isBehaviour(member));
    return sendable.some(({ flags }) => !(flags & TypeFlags.Nullable)) ? sendable : possible;
  }

  /** An interface that demands a method, which no object from a request has. */
  private isBehaviour(type: Type): boolean {
    const demandsMethod = (key: TsSymbol): boolean =>
      ((key.flags & SymbolFlags.Method) !== 0 || key.name === 'toJSON') &&
      !isOptional(key) &&
      this.host.keys.trace(type, key.name).origins.length === 0;
    return this.types.isKeyed(type) && type.getProperties().some(demandsMethod);
  }

  private member(type: Type, members: readonly Type[], annotation: Node | undefined): string {
    const printed = this.types.print(type, annotation);
    const objects = members.filter((member) => this.types.isKeyed(member));
    const keys =
      objects.length > 1 && objects.includes(type) && !this.isTagged(objects) ? this.choosingKeys(type, objects) : [];
    return keys.length > 0 ? `$t.demanding(${printed},${printValue(keys)})` : printed;
  }

  private isTagged(objects: readonly Type[]): boolean {
    return (objects[0] as Type).getProperties().some(({ name }) => {
      const tags = objects.map((object) => propertyOf(object, name));
      const values = tags.flatMap((tag): readonly (Type | undefined)[] =>
        tag && !isOptional(tag) ? membersOf(this.host.oracle.typeOf(tag)) : [undefined],
      );
      return (
        values.every((value) => value && value.flags & TypeFlags.Literal) && new Set(values).size === values.length
      );
    });
  }

  /** In `RequireExactlyOne` and its kin, a key's presence makes the member, so `false` or `null` must not be filled in. */
  private choosingKeys(type: Type, objects: readonly Type[]): string[] {
    const chooses = (key: TsSymbol): boolean =>
      objects.some((object) => {
        const twin = propertyOf(object, key.name);
        const isComputed = (key.checkFlags & (CheckFlags.Mapped | CheckFlags.SyntheticProperty)) !== 0;
        return twin && isOptional(twin) && (isComputed || this.host.oracle.isForbidden(twin));
      });
    return type.getProperties().flatMap((key) => (!isOptional(key) && chooses(key) ? [key.name] : []));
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
