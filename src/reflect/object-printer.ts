import type { Node, PropertyDeclaration } from 'typescript/ast';
import { type IndexInfo, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { printInvalid, printKey, printObject } from './literals.js';
import { isGetter, isHidden, isNoInput, mayHaveRules, OriginPrinter } from './origin-printer.js';
import type { InnerPrinter, PrinterHost } from './printer-host.js';
import { docsOf } from './questions/doc-comments.js';
import type { KeyTrace } from './questions/key-origins.js';
import type { Oracle } from './questions/oracle.js';
import { declarationOf } from './questions/syntax.js';
import {
  hasMethods,
  hasProperty,
  hasValues,
  isClassType,
  isConstructed,
  isDataType,
  isGeneric,
  isMethod,
  isOptional,
  isPackaged,
  isUnsendable,
  partsOf,
} from './questions/type-questions.js';
import { Unfilled, Unsupported } from './unsupported.js';

interface Key {
  readonly symbol: TsSymbol;
  readonly trace: KeyTrace;
}

const BRAND_NAME = /^__(?:brand|flavou?r|opaque)/i;

/** Writes the types that are made of keys: interfaces, type literals, mapped types and their intersections. */
export class ObjectPrinter {
  readonly origins: OriginPrinter;
  private readonly oracle: Oracle;

  constructor(
    private readonly host: PrinterHost,
    private readonly types: InnerPrinter,
  ) {
    this.oracle = host.oracle;
    this.origins = new OriginPrinter(host);
  }

  print(type: Type, annotation: Node | undefined): string {
    if (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0)
      throw new Unsupported('is or holds a function, which cannot come from a request');
    if (partsOf(type).some((part) => isGeneric(part.isMappedType() ? part.getConstraintType() : part)))
      throw new Unfilled();

    this.host.doubtBases(type);
    const keys = type
      .getProperties()
      .filter((symbol) => !isUnsendable(symbol))
      .map((symbol) => ({ symbol, trace: this.host.keys.trace(type, symbol.name) }));
    const whole = this.wholeClassOf(type, keys);
    if (whole && (!isClassType(whole) || this.isUnchanged(keys))) return this.types.print(whole, annotation);
    if (whole === undefined || isDataType(whole)) return this.inline(type, keys, annotation);
    return this.definedOrInline(whole, () => this.inline(type, keys, annotation));
  }

  /** A record for the keys that no property names. Undefined where the type says nothing of them. */
  printRest(type: Type, annotation: Node | undefined): string | undefined {
    const all = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike));
    const indexes = all.filter(({ valueType }) => hasValues(valueType));
    const [first] = indexes;
    if (first === undefined)
      return all.some(({ keyType }) => keyType.flags & TypeFlags.String) ? '$t.record($t.never)' : undefined;
    if (indexes.some(({ valueType }) => valueType !== first.valueType))
      throw new Unsupported(
        'has index signatures with different values',
        'Give them one type, such as the union of both',
      );
    return `$t.record(${this.types.print(first.valueType, annotation)}${this.keyOption(indexes, annotation)})`;
  }

  /** A method, a private member, or a getter that no decorator can be on. */
  isNoKey({ origins, candidates = [] }: KeyTrace): boolean {
    if (origins.length === 0) return candidates.length > 0 && candidates.every(({ property }) => isNoInput(property));
    return origins.some(
      (origin) =>
        isClassType(origin.owner) &&
        (isNoInput(origin.property) || (isGetter(origin) && !mayHaveRules(this.oracle, origin.owner))),
    );
  }

  private keyOption(indexes: readonly IndexInfo[], annotation: Node | undefined): string {
    const keys = indexes.map(({ keyType }) => this.types.print(keyType, annotation));
    return keys.includes('$t.string') ? '' : `,{key:${keys.length > 1 ? `$t.union(${keys})` : keys[0]}}`;
  }

  /** The class with methods that the type is another spelling of, as `Readonly<Decimal>` and `DeepPartial<Date>` are. */
  private wholeClassOf(type: Type, keys: readonly Key[]): Type | undefined {
    const own = keys.filter(({ symbol }) => !BRAND_NAME.test(symbol.name));
    const owner = own[0]?.trace.origins[0]?.owner;
    const isOwners = ({ symbol, trace: { origins } }: Key): boolean =>
      origins.length === 1 &&
      origins[0]?.owner === owner &&
      origins[0]?.property.name === symbol.name &&
      !origins[0].isKeyOnly;
    if (owner === undefined || !own.every(isOwners) || !hasMethods(owner)) return undefined;
    const isKept = (property: TsSymbol): boolean => hasProperty(type, property.name) || isHidden(property);
    const hasSameRest = type.getIndexInfos().length === owner.getIndexInfos().length;
    return hasSameRest && owner.getProperties().every(isKept) ? owner : undefined;
  }

  private isUnchanged(keys: readonly Key[]): boolean {
    return keys.every(({ symbol, trace }) => {
      const [origin] = trace.origins;
      if (origin === undefined) return true;
      if (isNoInput(origin.property)) return !isOptional(symbol) || isOptional(origin.property);
      const { optional = 'kept', nullable = 'kept', value } = this.origins.changes(origin, symbol);
      return optional === 'kept' && nullable === 'kept' && value === undefined;
    });
  }

  /** `PartialDeep` takes a `Decimal` apart like any other object. Only the run time knows which classes travel whole. */
  private definedOrInline(owner: Type, printInline: () => string): string {
    const whole = this.types.print(owner, undefined);
    const isForeign = isPackaged(owner.getSymbol() as TsSymbol);
    try {
      return `$t.definedOr(${whole},${printInline()},${isForeign})`;
    } catch (error) {
      if (error instanceof Unsupported && !(error instanceof Unfilled) && isForeign) return whole;
      throw error;
    }
  }

  private inline(type: Type, keys: readonly Key[], annotation: Node | undefined): string {
    const fields = keys.flatMap((key) => {
      try {
        return this.isNoKey(key.trace) ? [] : [`${printKey(key.symbol.name)}:${this.key(type, key, annotation)}`];
      } catch (error) {
        if (error instanceof Unsupported) error.keys.unshift(key.symbol.name);
        throw error;
      }
    });
    const rest = this.printRest(type, annotation);
    const former = this.formerKeys(keys);
    if (rest === undefined)
      return former.length > 0 ? `$t.formerObject({${fields}},{${former}})` : `$t.object({${fields}})`;
    return fields.length === 0 ? rest : `$t.restObject({${fields}},${rest})`;
  }

  /** Columns may hold the getters and private members of a type without methods, which the first release took for keys. */
  private formerKeys(keys: readonly Key[]): string[] {
    const former = keys.filter(({ trace }) => this.isNoKey(trace));
    if (
      former.some(({ symbol, trace }) => isMethod(symbol) || trace.origins.some(({ property }) => isMethod(property)))
    )
      return [];
    return former.map(
      ({ symbol }) =>
        `${printKey(symbol.name)}:${this.withoutImports(this.oracle.typeOf(symbol).getNonNullableType())}`,
    );
  }

  /** Whatever is not revived here is kept as the JSON that it is. */
  private withoutImports(type: Type, depth = 0): string {
    if (type.flags & TypeFlags.BigInt) return '$t.bigint';
    const name = isConstructed(type) ? type.getSymbol()?.name : undefined;
    const item = name?.endsWith('Array') && depth === 0 ? type.getNumberIndexType() : undefined;
    return item ? `$t.array(${this.withoutImports(item, 1)})` : name === 'Date' ? '$t.date' : '$t.unknown';
  }

  private key(holder: Type, { symbol, trace }: Key, annotation: Node | undefined): string {
    if (this.oracle.isForbidden(symbol)) return '$t.noted($t.optional($t.never),{ignored:true})';
    this.host.doubtKey(holder, symbol);
    const origins = this.origins.print(holder, symbol, trace);
    const notes = printObject({ ...docsOf(this.oracle.checker, symbol), isData: trace.isData }, { origins });
    const printed = this.keyType(symbol, trace, annotation);
    return notes === '{}' ? printed : `$t.noted(${printed},${notes})`;
  }

  private keyType(symbol: TsSymbol, trace: KeyTrace, annotation: Node | undefined): string {
    const type = this.oracle.typeOf(symbol);
    const own = (declarationOf(symbol) as PropertyDeclaration | undefined)?.type;
    try {
      return this.types.printProperty(type, isOptional(symbol), own ?? annotation);
    } catch (error) {
      if (!(error instanceof Unsupported) || error instanceof Unfilled || !this.origins.mayDecide(trace)) throw error;
      return printInvalid(this.host.word(error, type), this.host.place);
    }
  }
}
