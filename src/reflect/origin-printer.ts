import { ModifierFlags, SyntaxKind } from 'typescript/ast';
import { type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import type { Change, Origin } from '../model/origin.js';
import { printInvalid, printObject } from './literals.js';
import type { PrinterHost } from './printer-host.js';
import { DECLARATION_FILE } from './questions/file-kinds.js';
import type { KeyOrigin, KeyTrace } from './questions/key-origins.js';
import type { Oracle } from './questions/oracle.js';
import { mayDeclareRules } from './questions/packaged-rules.js';
import { classNodeOf, declarationOf, decoratorsIn, decoratorsOf, hasModifier, isPublic } from './questions/syntax.js';
import {
  allows,
  basesOf,
  isClassType,
  isDataType,
  isGeneric,
  isMethod,
  isOptional,
  isPackaged,
  isUnsendable,
  partsOf,
  propertyOf,
  valuesOf,
} from './questions/type-questions.js';
import { Unsupported } from './unsupported.js';

/** With one of these, a property's declared type is not needed. */
export const DECIDING_DECORATORS = ['Field', 'Ignore', 'Exclude', 'Cast', 'FromServer', 'Load'];

const SCALAR_FAMILIES = [TypeFlags.StringLike, TypeFlags.NumberLike, TypeFlags.BigIntLike, TypeFlags.BooleanLike];
const MAX_LIST_DEPTH = 4;

const isAccessor = ({ declarations }: TsSymbol): boolean =>
  declarations.some(({ kind }) => kind === SyntaxKind.GetAccessor || kind === SyntaxKind.SetAccessor);

export const isGetter = ({ owner, property }: KeyOrigin): boolean => isClassType(owner) && isAccessor(property);

export function isHidden(property: TsSymbol): boolean {
  if (isUnsendable(property)) return true;
  const declaration = declarationOf(property);
  return declaration !== undefined && !isPublic(declaration);
}

/** What a class has that is never a field. A getter is not among them, as class-validator may check one. */
export function isNoInput(property: TsSymbol): boolean {
  if (isMethod(property) || isHidden(property)) return true;
  const declaration = declarationOf(property);
  return declaration !== undefined && hasModifier(declaration, ModifierFlags.Accessor);
}

/** Whether the class could have rules. A declaration file shows no decorators, and a call may return any class. */
export function mayHaveRules(oracle: Oracle, type: Type): boolean {
  if (!isClassType(type)) return partsOf(type).some((part) => part === type || mayHaveRules(oracle, part));
  const symbol = type.getSymbol() as TsSymbol;
  if (isDataType(type) || isPackaged(symbol)) return true;
  const node = classNodeOf(symbol);
  // A global `declare class` has nothing to import.
  if (node === undefined || hasModifier(node, ModifierFlags.Ambient)) return false;
  return (
    decoratorsIn(node).length > 0 ||
    basesOf(type).some((base) => mayHaveRules(oracle, base)) ||
    oracle.handDecorated.has(symbol)
  );
}

function changeOf(before: boolean, after: boolean): Change | undefined {
  return before ? (after ? 'kept' : 'removed') : after ? 'added' : undefined;
}

/** Writes what the run time needs to give a key the rules of the properties that it was made from. */
export class OriginPrinter {
  private readonly oracle: Oracle;

  constructor(private readonly host: PrinterHost) {
    this.oracle = host.oracle;
  }

  /** `holder` is the type that has the key. Undefined where there is nothing to keep. */
  print(holder: Type, key: TsSymbol, { origins, candidates = [] }: KeyTrace): string | undefined {
    const lost = candidates.find(
      (origin) => this.isRuled(origin) && !isNoInput(origin.property) && this.isDecorated(origin),
    );
    if (lost) {
      throw new Unsupported(
        `is made from ${lost.owner.getSymbol()?.name} in a way that does not show which rules it has`,
        'Declare a class with these keys and their rules',
      );
    }
    const printed = origins.filter(this.isRuled).flatMap((origin) => {
      const from = this.reference(origin.owner);
      const details = {
        ...this.changes(origin, key),
        isWhole: this.isWhole(origin.owner, holder),
        place: this.host.place,
      };
      return from ? [printObject(details, { from: `()=>${from}` })] : [];
    });
    return printed.length > 0 ? `[${printed}]` : undefined;
  }

  /** Whether a decorator on the property may make up for a type that cannot be checked. The run time then decides. */
  mayDecide({ origins }: KeyTrace): boolean {
    return origins.filter(this.isRuled).some(({ property }) => {
      const declaration = declarationOf(property);
      if (declaration === undefined) return false;
      if (declaration.getSourceFile().isDeclarationFile || isAccessor(property)) return true;
      const names = this.oracle.decoratorNames(declaration);
      return names.some((name) => name === 'Type' || DECIDING_DECORATORS.includes(name));
    });
  }

  changes({ property, isKeyOnly }: KeyOrigin, key: TsSymbol): Omit<Origin, 'from' | 'place'> {
    const [before, after] = [this.oracle.typeOf(property), this.oracle.typeOf(key)];
    const mayLack = (symbol: TsSymbol, type: Type): boolean => isOptional(symbol) || allows(type, TypeFlags.Undefined);
    const value = this.valueChange(before, after);
    return {
      name: property.name === key.name ? undefined : property.name,
      optional: changeOf(mayLack(property, before), mayLack(key, after)),
      nullable: changeOf(allows(before, TypeFlags.Null), allows(after, TypeFlags.Null)),
      value: value && isKeyOnly ? 'unrelated' : value,
      isAccessor: isAccessor(property),
    };
  }

  private isRuled = ({ owner }: KeyOrigin): boolean => isClassType(owner) && mayHaveRules(this.oracle, owner);

  private valueChange(before: Type, after: Type): Origin['value'] {
    const [old, fresh] = [valuesOf(before), valuesOf(after)];
    if (old.length === fresh.length && old.every((member) => fresh.includes(member))) return undefined;
    const known = this.familiesOf(before);
    const isAlike = [...this.familiesOf(after)].every((family) => [...known].some((each) => family.startsWith(each)));
    if (!isAlike) return 'other';
    return old.every((member) => this.oracle.checker.isTypeAssignableTo(member, after)) ? 'wider' : 'narrower';
  }

  /** The sorts of value for which a rule means the same: `max` counts the characters of any string. `''` is any sort. */
  private familiesOf(type: Type, depth = 0): Set<string> {
    const families = valuesOf(type).flatMap((member) => {
      const base = partsOf(member).find(({ flags }) => flags & TypeFlags.Primitive) ?? member;
      if (base.flags & TypeFlags.AnyOrUnknown || isGeneric(base) || depth > MAX_LIST_DEPTH) return [''];
      const scalar = SCALAR_FAMILIES.findIndex((flags) => base.flags & flags);
      if (scalar >= 0) return [`scalar ${scalar};`];
      if (!this.oracle.checker.isArrayLikeType(base)) return [propertyOf(base, 'getTime') ? 'date;' : 'object;'];
      const item = base.getNumberIndexType();
      return item ? [...this.familiesOf(item, depth + 1)].map((family) => `list of ${family}`) : [];
    });
    return new Set(families);
  }

  private isWhole(owner: Type, holder: Type): boolean {
    return owner.getProperties().every((property) => {
      if (isNoInput(property) || isAccessor(property)) return true;
      const kept = propertyOf(holder, property.name);
      return kept !== undefined && (isOptional(property) || !isOptional(kept));
    });
  }

  private isDecorated({ owner, property }: KeyOrigin): boolean {
    if (this.oracle.handDecorated.has(owner.getSymbol() as TsSymbol)) return true;
    const nodes = [declarationOf(property), declarationOf(owner.getSymbol() as TsSymbol)];
    return nodes.some((node) => node && (node.getSourceFile().isDeclarationFile || decoratorsOf(node).length > 0));
  }

  /** A package's class may be out of reach. That loses nothing only if the package uses no library of rules. */
  private reference(owner: Type): string | undefined {
    const symbol = owner.getSymbol() as TsSymbol;
    const file = symbol.declarations
      .find(({ path }) => DECLARATION_FILE.test(path))
      ?.resolve()
      ?.getSourceFile();
    if (file === undefined || isDataType(owner)) return this.host.referTo(symbol);
    const lost = mayDeclareRules(file.fileName, this.host.root)
      ? new Unsupported(
          `is made from ${symbol.name}, whose rules cannot be read, as its package does not export the class`,
          'Export it there, or declare a class with these keys and their rules',
        )
      : undefined;
    try {
      // A declaration file may promise an export that the package does not have.
      const otherwise = lost ? printInvalid(`Its type ${lost.message}. ${lost.fix}.`, this.host.place) : 'Object';
      return `${this.host.referTo(symbol)}??${otherwise}`;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (lost) throw lost;
      return undefined;
    }
  }
}
