import type { Node } from 'typescript/ast';
import { isTypeAliasDeclaration } from 'typescript/ast/is';
import {
  ElementFlags,
  SymbolFlags,
  type Symbol as TsSymbol,
  type Type,
  TypeFlags,
  type TypeReference,
} from 'typescript/sync';
import { globalPath } from './class-paths.js';
import { printValue } from './literals.js';
import { ObjectPrinter } from './object-printer.js';
import type { InnerPrinter, PrinterHost } from './printer-host.js';
import type { Oracle } from './questions/oracle.js';
import { nodesOf } from './questions/syntax.js';
import { titleOf } from './questions/titles.js';
import {
  allows,
  basesOf,
  hasProperty,
  isBuiltIn,
  isClassType,
  isConstructed,
  isDataType,
  isGeneric,
  isMethod,
  isOptional,
  isUnsendable,
  membersOf,
  partsOf,
} from './questions/type-questions.js';
import { isShareable, type Named } from './shared-types.js';
import { brandedKind, isPatterned, printTemplates } from './template-printer.js';
import { UnionPrinter } from './union-printer.js';
import { Unfilled, Unsupported } from './unsupported.js';

const KEYWORDS: readonly [TypeFlags, string][] = [
  [TypeFlags.AnyOrUnknown, 'unknown'],
  [TypeFlags.String, 'string'],
  [TypeFlags.Number, 'number'],
  [TypeFlags.BigInt, 'bigint'],
  [TypeFlags.Boolean, 'boolean'],
];
const MAX_NESTING = 60;
/** Global classes that `defineType` is no answer for. */
const NO_VALUES = /^(?:Promise|Function|Object|Symbol|String|Number|Boolean|BigInt|Weak\w+)$/;

const isArray = (type: Type): boolean => /^(?:Readonly)?Array$/.test(type.getSymbol()?.name ?? '');

/** Writes the checker's types as calls of `t`, which the generated code has as `$t`. One printer serves one class. */
export class TypePrinter implements InnerPrinter {
  /** Statements that the expressions refer to. Each names a type, so that it can contain itself. */
  readonly definitions: string[] = [];
  readonly objects: ObjectPrinter;
  private readonly unions: UnionPrinter;
  private readonly names = new Map<string, Named>();
  private readonly oracle: Oracle;
  private nextName = 0;
  private nesting = 0;

  constructor(private readonly host: PrinterHost) {
    this.oracle = host.oracle;
    this.objects = new ObjectPrinter(host, this);
    this.unions = new UnionPrinter(host, this);
  }

  printProperty(type: Type, mayBeAbsent: boolean, annotation: Node | undefined): string {
    const printed = this.print(type, annotation);
    return mayBeAbsent && !printed.startsWith('$t.optional(') ? `$t.optional(${printed})` : printed;
  }

  print(type: Type, annotation: Node | undefined): string {
    if (type.isErrorType()) throw new Unsupported('is not resolved', 'Import it');
    const keyword = KEYWORDS.find(([flags]) => type.flags & flags)?.[1];
    if (keyword) return `$t.${keyword}`;
    if (type.flags & TypeFlags.NonPrimitive) return '$t.record($t.unknown)';
    const aliased = type.isUnionType() && this.aliasedUnion(type, annotation);
    if (aliased) return aliased;
    if (type.isUnionType() || type.flags & (TypeFlags.Unit & ~TypeFlags.UniqueESSymbol))
      return this.unions.print(membersOf(type), annotation);
    if (type.isTypeParameter() && type.isThisType) return this.print(type.getConstraint() as Type, annotation);
    if (type.isSubstitutionType()) return this.print(type.getBaseType(), annotation);
    if (isGeneric(type)) throw new Unfilled();
    if (isPatterned(type)) return printTemplates([type]);
    if (type.isIntersectionType()) return this.intersection(type, type.getTypes(), annotation);
    if (type.isObjectType()) return this.object(type, annotation);
    throw new Unsupported('cannot come from a request');
  }

  isKeyed(type: Type): boolean {
    return partsOf(type).every((part) => part.isObjectType() && !this.isWhole(part)) && !isClassType(type);
  }

  /** With a name, a union that holds itself is one type at run time, not one for each way round. */
  private aliasedUnion(type: Type, annotation: Node | undefined): string | undefined {
    const alias = type.getAliasSymbol();
    if (alias) {
      const own = isShareable(type) ? nodesOf(alias).find(isTypeAliasDeclaration)?.type : undefined;
      return this.named(type, () => this.unions.print(membersOf(type), own ?? annotation));
    }
    const core = allows(type, TypeFlags.Nullable) ? type.getNonNullableType() : undefined;
    if (!core?.isUnionType() || !isShareable(core) || allows(type, TypeFlags.Void)) return undefined;
    const printed = this.print(core, annotation);
    const nullable = allows(type, TypeFlags.Null) ? `$t.nullable(${printed})` : printed;
    return allows(type, TypeFlags.Undefined) ? `$t.optional(${nullable})` : nullable;
  }

  /** A list, or an object that a constructor makes and that has no keys to read. */
  private isWhole(type: Type): boolean {
    const symbol = type.getSymbol();
    if (type.isTupleType() || isConstructed(type)) return true;
    if (symbol === undefined || !(symbol.flags & SymbolFlags.Interface) || isClassType(type)) return false;
    return this.host.isDefined(symbol) || this.isList(type);
  }

  private isList = (type: Type): boolean => hasProperty(type, 'length') && this.oracle.checker.isArrayLikeType(type);

  /** Beside a primitive, a list or a date, an object type is a brand, which exists for the compiler only. */
  private intersection(type: Type, parts: readonly Type[], annotation: Node | undefined): string {
    if (type.getReducedType().flags & TypeFlags.Never) throw new Unsupported('has no value that a request could send');
    const bases = parts.filter((part) => part.flags & TypeFlags.Primitive || this.isWhole(part));
    const [base] = bases;
    if (base === undefined) return this.named(type, () => this.objects.print(type, annotation));
    const narrows = (key: TsSymbol): boolean =>
      /^\d+$/.test(key.name) || (hasProperty(base, key.name) && !isMethod(key));
    const isNarrowed = parts.some((part) => !bases.includes(part) && part.getProperties().some(narrows));
    if (!isNarrowed && bases.every(isPatterned)) return printTemplates(bases);
    if (!isNarrowed && bases.length > 1 && bases.every(isArray))
      return this.named(type, () => this.list(type.getNumberIndexType() as Type, annotation));
    if (isNarrowed || bases.length > 1) {
      throw new Unsupported(
        'narrows a value by an intersection, which is not checked',
        'Write one type, such as the tuple [T, ...T[]], or the plain type with a rule',
      );
    }
    const kind = base.flags & (TypeFlags.Number | TypeFlags.String) ? brandedKind(type) : undefined;
    return kind ? `$t.${kind}` : this.print(base, annotation);
  }

  private named(type: Type, print: () => string): string {
    const { shared, passedOver } = this.host;
    const outer = shared.current;
    const owner = isShareable(type) ? type : outer;
    const names = owner ? shared.names : this.names;
    // The order of the members in `(A | B)[]` is that of the place where it is written.
    const isTheSameAnywhere = owner === type || (type.getSymbol()?.name === '__type' && !type.isMappedType());
    const key = isTheSameAnywhere ? `${type.id}` : `${type.id} in ${owner?.id}`;
    const known = names.get(key);
    if (known) {
      passedOver.push(...known.doubts.filter((doubt) => !passedOver.includes(doubt)));
      return known.name;
    }
    if (this.nesting > MAX_NESTING)
      throw new Unsupported('nests without end', 'Let it refer to itself with the same type arguments');
    const named: Named = { name: owner ? shared.nextName() : `$${this.nextName++}`, doubts: [] };
    const [namesBefore, doubtsBefore] = [names.size, passedOver.length];
    names.set(key, named);
    shared.current = owner;
    this.nesting++;
    try {
      const title = titleOf(this.oracle, type);
      const code = title ? `$t.named(${printValue(title)},()=>${print()})` : `$t.union(()=>${print()})`;
      named.doubts.push(...passedOver.slice(doubtsBefore));
      if (owner) shared.define(named.name, code);
      else this.definitions.push(`const ${named.name}=${code};`);
      return named.name;
    } catch (error) {
      // What was named on the way may refer to this type, which now has no definition.
      for (const each of [...names.keys()].slice(namesBefore)) names.delete(each);
      throw error;
    } finally {
      shared.current = outer;
      this.nesting--;
    }
  }

  private object(type: Type, annotation: Node | undefined): string {
    const symbol = type.getSymbol() as TsSymbol;
    if (type.isTupleType()) return this.named(type, () => this.tuple(type, type.getTarget().elementFlags, annotation));
    if (isClassType(type)) return this.instance(type as TypeReference, symbol);
    if (!this.isWhole(type)) return this.named(type, () => this.objects.print(type, annotation));
    if (isBuiltIn(symbol)) return this.builtIn(type, symbol, annotation);
    return this.isList(type) ? this.named(type, () => this.subList(type, annotation)) : this.foreign(symbol);
  }

  private instance(type: TypeReference, symbol: TsSymbol): string {
    if (symbol.name === 'UploadedFile' && hasProperty(type, 'clientMimetype')) return '$t.file';
    // Node's `URL` is the global one, from a module that has no file.
    if (symbol.name === 'URL' && symbol.declarations.some(({ path }) => path.includes('/@types/node/')))
      return '()=>globalThis.URL';
    const isFilled =
      type.getTarget().id !== type.id && !this.oracle.checker.getTypeOfSymbol(symbol).getProperty('cases');
    if (!isFilled) return isDataType(type) ? `()=>${this.host.referTo(symbol)}` : this.foreign(symbol);
    return this.named(type, () => {
      const fields = this.host.filledFields(type);
      const isBare = fields === '[]' && !isDataType(type);
      return isBare ? this.foreign(symbol) : `$t.generic(${this.host.referTo(symbol)},()=>${fields})`;
    });
  }

  /** A class that may turn out to have no fields and no definition. A package may have minified its name. */
  private foreign(symbol: TsSymbol): string {
    const name = globalPath(this.oracle.checker, symbol)?.join('.') ?? symbol.name;
    return `$t.foreign(()=>${this.host.referTo(symbol)},${printValue(name)},${printValue(this.host.place)})`;
  }

  private builtIn(type: Type, symbol: TsSymbol, annotation: Node | undefined): string {
    if (symbol.name === 'Date') return '$t.date';
    const collection = /^(?:Readonly)?(Array|Set|Map)$/.exec(symbol.name)?.[1]?.toLowerCase();
    if (collection === undefined) {
      if (symbol.flags & SymbolFlags.Variable && !NO_VALUES.test(symbol.name)) return this.foreign(symbol);
      throw new Unsupported('cannot come from a request');
    }
    const [first, second] = this.oracle.typeArgumentsOf(type as TypeReference) as [Type, Type];
    if (collection === 'array') return this.named(type, () => this.list(first, annotation));
    return this.named(type, () =>
      collection === 'map'
        ? `$t.map(${this.print(second, annotation)}${this.mapKey(first, annotation)})`
        : `$t.set(${this.print(first, annotation)})`,
    );
  }

  private list(item: Type, annotation: Node | undefined): string {
    const isEmpty = (item.isIntersectionType() ? item.getReducedType() : item).flags & TypeFlags.Never;
    return `$t.array(${isEmpty ? '$t.never' : this.print(item, annotation)})`;
  }

  private mapKey(key: Type, annotation: Node | undefined): string {
    const isScalar = (part: Type): boolean =>
      part.flags & TypeFlags.Object
        ? !isDataType(part) && (isClassType(part) || (isConstructed(part) && !hasProperty(part, 'forEach')))
        : !(part.flags & (TypeFlags.Nullable | TypeFlags.NonPrimitive));
    if (!membersOf(key).every((member) => partsOf(member).some(isScalar)))
      throw new Unsupported('has keys that cannot be read from text', 'Use a list of pairs, such as [Key, Value][]');
    const printed = this.print(key, annotation);
    return printed === '$t.string' || printed === '$t.unknown' ? '' : `,{key:${printed}}`;
  }

  /** `interface Tags extends Array<string> {}` */
  private subList(type: Type, annotation: Node | undefined): string {
    const [base] = basesOf(type);
    const isInherited = (key: TsSymbol): boolean => isUnsendable(key) || isOptional(key) || isBuiltIn(key);
    if (base?.isTupleType() && type.getProperties().length === base.getProperties().length)
      return this.print(base, annotation);
    if (!type.getProperties().every(isInherited)) {
      throw new Unsupported('is a list with keys of its own, which JSON cannot hold', 'Use a plain list or a tuple');
    }
    return `$t.array(${this.print(type.getNumberIndexType() as Type, annotation)})`;
  }

  private tuple(type: TypeReference, flags: readonly ElementFlags[], annotation: Node | undefined): string {
    const items = this.oracle
      .typeArgumentsOf(type)
      .slice(0, flags.length)
      .map((item, index) => this.printProperty(item, flags[index] === ElementFlags.Optional, annotation));
    const rest = flags.findIndex((flag) => flag & ElementFlags.Variable);
    if (rest >= 0 && rest < flags.length - 1)
      throw new Unsupported('has a rest element that is not the last', 'Move it to the end');
    return rest < 0 ? `$t.tuple(${items})` : `$t.restTuple([${items.slice(0, -1)}],${items.at(-1)})`;
  }
}
