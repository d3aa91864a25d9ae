import {
  type ClassLikeDeclaration,
  ModifierFlags,
  type Node,
  type ParameterDeclaration,
  type PropertyDeclaration,
  SyntaxKind,
} from 'typescript/ast';
import { isConstructorDeclaration, isIdentifier } from 'typescript/ast/is';
import { type Checker, CheckFlags, SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import type { Doubt } from '../errors/warning.js';
import { TYPES_METHOD } from '../model/generated-names.js';
import type { Denial } from '../model/origin.js';
import { Doubts } from './doubts.js';
import { printGetters } from './getter-printer.js';
import { printInvalid, printObject, printValue } from './literals.js';
import { DECIDING_DECORATORS } from './origin-printer.js';
import type { PrinterHost } from './printer-host.js';
import { isConstantExpression } from './questions/constant-expression.js';
import { docsOf } from './questions/doc-comments.js';
import type { KeyOrigins } from './questions/key-origins.js';
import { extendsData } from './questions/lineage.js';
import { type MergedMember, mergedMembers } from './questions/merged-members.js';
import type { Oracle } from './questions/oracle.js';
import { isOurs, isPlainClass } from './questions/plain-class.js';
import {
  declarationOf,
  decoratorsOf,
  hasModifier,
  isClass,
  isInsideFunction,
  isPublic,
  positionOf,
  unwrapped,
} from './questions/syntax.js';
import {
  allows,
  hasProperty,
  isDataType,
  isGeneric,
  isOptional,
  isPackaged,
  isUnsendable,
  propertyOf,
} from './questions/type-questions.js';
import { rulesWrittenFor } from './questions/written-rules.js';
import type { SharedTypes } from './shared-types.js';
import { TypePrinter } from './type-printer.js';
import { Unfilled, Unsupported } from './unsupported.js';

type Member = PropertyDeclaration | ParameterDeclaration;

/** A property that a class declares, that an interface merges into it, or both. */
interface Property {
  readonly symbol: TsSymbol;
  readonly member?: Member;
  readonly merged?: MergedMember;
}

function memberOf({ valueDeclaration: handle, checkFlags }: TsSymbol): Member | undefined {
  // A mapped property comes from `PartialOf` or its siblings, which work at run time.
  if (checkFlags & CheckFlags.Mapped) return undefined;
  const isMember = handle?.kind === SyntaxKind.PropertyDeclaration || handle?.kind === SyntaxKind.Parameter;
  return isMember ? (handle.resolve() as Member) : undefined;
}

function classOf(member: Node): ClassLikeDeclaration {
  return isClass(member.parent) ? member.parent : classOf(member.parent);
}

/** Writes the static method that tells the run time a class's field types. */
export class ClassPrinter implements PrinterHost {
  /** Types that cannot be checked, each with its place and its fix. */
  readonly problems: string[] = [];
  place = '';
  private doubts = new Doubts(this);
  /** Found in a field, where a subclass could still fill it in. */
  private unfilled: Unfilled | undefined;
  private readonly checker: Checker;
  private readonly types: TypePrinter;

  constructor(
    readonly oracle: Oracle,
    readonly keys: KeyOrigins,
    readonly shared: SharedTypes,
    readonly referTo: PrinterHost['referTo'],
    readonly isDefined: PrinterHost['isDefined'],
    readonly root: string,
    /** The project has `strictNullChecks`, so its types say where a value may be missing. */
    private readonly isStrict: boolean,
  ) {
    this.checker = oracle.checker;
    this.types = new TypePrinter(this);
  }

  /** On one line, so that no line of the source moves. */
  print(node: ClassLikeDeclaration, type: Type): string {
    const all = this.propertiesOf(type);
    const own = all.filter(({ member, merged }) =>
      merged ? merged.into === type : member && classOf(member) === node,
    );
    const listed = [...all.filter((each) => !own.includes(each) && this.isUnknownToAncestor(each)), ...own];
    const parameters = node.members.filter(isConstructorDeclaration).at(-1)?.parameters;
    const isField = (name: string): boolean => all.some((each) => each.symbol.name === name && this.isInput(each));
    const docs = node.jsDoc?.length ? docsOf(this.checker, type.getSymbol() as TsSymbol) : undefined;
    this.doubtBases(type);
    const reflection = printObject(
      {
        ignored: listed.flatMap((each) => (this.isInput(each) ? [] : [each.symbol.name])),
        parameters: parameters?.map(({ name }) => (isIdentifier(name) && isField(name.text) ? name.text : null)),
        plain: isPlainClass(this.oracle, node),
        docs,
        doubts: this.doubts.found.length > 0 ? this.doubts.found : undefined,
      },
      { fields: this.fields(type, listed), rest: this.rest(node, type), getters: this.getters(node, type) },
    );
    const body = `${this.types.definitions.join('')}return${reflection}`;
    return `;static ${printValue(TYPES_METHOD)}($t){${this.shared.opening(body)}${body}}`;
  }

  get passedOver(): Doubt[] {
    return this.doubts.found;
  }

  /** A type by itself, with the statements that it needs. */
  printAlone(node: Node): string {
    this.place = positionOf(node, this.root);
    this.doubts.inType(node);
    const printed = this.types.print(this.oracle.typeAt(node), node);
    if (this.unfilled) throw this.unfilled;
    const doubts = this.passedOver.map(({ code, message }) => ({ code, message: `t.of: ${message}` }));
    const code = doubts.length > 0 ? `$t.doubted(${printed},${printValue(doubts)})` : printed;
    return `$t.union($t.later(()=>{${this.types.definitions.join('')}return ${code}}))`;
  }

  /** A type that cannot be written is reported at run time, where it is known whether the getter needs one. */
  private getters(node: ClassLikeDeclaration, type: Type): string | undefined {
    const reported = this.problems.length;
    this.doubts = new Doubts(this);
    const printed = printGetters(this, this.types, node, type);
    this.problems.length = reported;
    return printed;
  }

  filledFields(type: Type): string {
    const { place, problems, doubts } = this;
    const reported = problems.length;
    const filled = this.propertiesOf(type).filter((each) => this.isFilledIn(each));
    const fields = this.fields(type, filled);
    Object.assign(this, { place, doubts });
    // A foreign class may travel whole, by `defineType` or a cast. If it does not, the run time has the same errors.
    if (!isDataType(type)) problems.length = reported;
    return fields;
  }

  word(error: Unsupported, type: Type): string {
    const where = error.keys.length > 0 ? `, at \`${error.keys.slice(0, 8).join('.')}\`,` : '';
    return `The type \`${this.checker.typeToString(type)}\`${where} ${error.message}. ${error.fix}.`;
  }

  doubtKey(holder: Type, key: TsSymbol): void {
    const declaration = declarationOf(key) as Member | undefined;
    if (declaration?.type === undefined || isPackaged(key)) return;
    this.doubts.inType(declaration.type, () =>
      this.keys
        .trace(holder, key.name)
        .origins.some(({ owner, property }) => rulesWrittenFor(this.oracle, owner, property.name).length > 0),
    );
  }

  doubtBases(type: Type): void {
    this.doubts.inBases(type.getSymbol());
  }

  /** Other libraries have a `@Field` too, which says nothing to us. */
  private statesType(member: Member): boolean {
    return decoratorsOf(member).some(
      ({ expression }) => this.oracle.symbolAt(expression)?.name === 'Field' && isOurs(this.oracle.typeAt(expression)),
    );
  }

  private propertiesOf(type: Type): Property[] {
    const mergedByName = mergedMembers(this.keys, type);
    return type.getProperties().flatMap((symbol) => {
      const merged = mergedByName.get(symbol.name);
      const declared = isUnsendable(symbol) ? undefined : memberOf(symbol);
      // An interface that extends a class brings that class's declarations along.
      const member =
        declared && merged && this.oracle.instanceTypeOf(classOf(declared)) !== merged.into ? undefined : declared;
      if (member === undefined && (merged === undefined || this.types.objects.isNoKey(merged.trace))) return [];
      return [{ symbol, member, merged }];
    });
  }

  private isInput({ symbol, member }: Property): boolean {
    if (member && (!isPublic(member) || hasModifier(member, ModifierFlags.Accessor))) return false;
    // A decorator on a `?: never` property must not be skipped in silence, so that one stays an error.
    return !this.oracle.isForbidden(symbol) || (member !== undefined && decoratorsOf(member).length > 0);
  }

  private isFilledIn({ symbol, member, merged }: Property): boolean {
    if (member === undefined) {
      const written = merged && propertyOf(merged.into, symbol.name);
      return written !== undefined && this.oracle.typeOf(written) !== this.oracle.typeOf(symbol);
    }
    const mayBeGeneric = classOf(member).typeParameters !== undefined || isInsideFunction(classOf(member));
    if (!mayBeGeneric || this.statesType(member)) return false;
    return this.oracle.typeOf(symbol).id !== this.checker.getTypeAtLocation(member).id;
  }

  /** An ancestor cannot know its type arguments, and a mixin may not know that it will be mixed into a data class. */
  private isUnknownToAncestor(property: Property): boolean {
    const { member, merged } = property;
    if (this.isFilledIn(property)) return true;
    if (member === undefined) return merged !== undefined && !merged.isSeenByTransform;
    return !extendsData(this.oracle, classOf(member)) && !this.statesType(member);
  }

  private fields(holder: Type, properties: readonly Property[]): string {
    const fields = properties
      .filter((each) => this.isInput(each))
      .map((property) => {
        const { symbol, member, merged } = property;
        const hasDefault =
          member?.initializer !== undefined && !/^(?:undefined$|void\b)/.test(unwrapped(member.initializer).getText());
        const initial = hasDefault && (isConstantExpression(this.oracle, member.initializer) ? 'constant' : 'computed');
        this.doubts = new Doubts(this);
        this.doubtKey(holder, symbol);
        const code = this.codeFor(holder, property);
        const details = {
          hasDefault,
          initial,
          ...docsOf(this.checker, symbol),
          isData: !member && merged?.trace.isData,
          isNewer: !member || !isDataType(holder) || (member.initializer !== undefined && !hasDefault),
          denies: this.denied(symbol),
          doubts: this.doubts.found.length > 0 ? this.doubts.found : undefined,
        };
        return `[${printValue(symbol.name)},${printObject(details, code)}]`;
      });
    return `[${fields}]`;
  }

  private denied(symbol: TsSymbol): Denial[] | undefined {
    const type = this.oracle.typeOf(symbol);
    if (!this.isStrict || allows(type, TypeFlags.AnyOrUnknown) || isGeneric(type)) return undefined;
    const absence: Denial[] = isOptional(symbol) || allows(type, TypeFlags.VoidLike) ? [] : ['absence'];
    return allows(type, TypeFlags.Null) ? absence : [...absence, 'null'];
  }

  /** By the decorator's type, so that an app's own `@CurrentUser()` counts too. Reading a primitive type does no harm. */
  private isHandedOver(member: Member, type: Type): boolean {
    const decorators = decoratorsOf(member);
    if (decorators.length === 0 || !allows(type, TypeFlags.Object | TypeFlags.Intersection)) return false;
    return decorators.some(({ expression }) => hasProperty(this.oracle.typeAt(expression), '~handsOver'));
  }

  private codeFor(holder: Type, { symbol, member, merged }: Property): { type: string; origins?: string } {
    const type = this.oracle.typeOf(symbol);
    const { origins: originPrinter } = this.types.objects;
    const annotation = (member ?? (declarationOf(symbol) as Member | undefined))?.type;
    const place = positionOf(member?.name ?? (merged?.node as Node), this.root);
    this.place = place;
    if (member && this.isHandedOver(member, type)) return { type: printPresence(type, isOptional(symbol)) };
    let origins: string | undefined;
    try {
      origins = merged && originPrinter.print(holder, symbol, merged.trace);
      if (member && annotation === undefined && type.flags & TypeFlags.Any)
        throw new Unsupported('is only implied', 'Write the type that you mean');
      return { type: this.types.printProperty(type, isOptional(symbol), annotation), origins };
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (error instanceof Unfilled) this.unfilled = error;
      const decorators = member ? this.oracle.decoratorNames(member) : [];
      const global = decorators.includes('Cast') ? this.globalClass(type) : undefined;
      if (global) return { type: global, origins };

      const ignore = member ? 'add @Ignore()' : 'declare it in the class with @Ignore()';
      const problem = `${this.word(error, type)} If it is no input, ${ignore}.`;
      const isDecided =
        decorators.some((name) => DECIDING_DECORATORS.includes(name)) ||
        (origins && merged && originPrinter.mayDecide(merged.trace));
      const owner = member ? classOf(member).name?.text : merged?.into.getSymbol()?.name;
      if (!(error instanceof Unfilled) && !isDecided)
        this.problems.push(`${place} - ${owner ?? 'class'}.${symbol.name}: ${problem}`);
      return { type: printInvalid(problem, place), origins };
    }
  }

  private rest(node: ClassLikeDeclaration, type: Type): string | undefined {
    if (type.getIndexInfos().length === 0) return undefined;
    const signature = node.members.find(({ kind }) => kind === SyntaxKind.IndexSignature);
    const place = positionOf(signature ?? node.name ?? node, this.root);
    this.place = place;
    try {
      return this.types.objects.printRest(type, undefined);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const problem = `Its index signature ${error.message}. ${error.fix}.`;
      if (!(error instanceof Unfilled)) this.problems.push(`${place} - ${node.name?.text ?? 'class'}: ${problem}`);
      return printInvalid(problem, place);
    }
  }

  /** A cast may make an object of any global class. */
  private globalClass(type: Type): string | undefined {
    const symbol = type.getNonNullableType().getSymbol();
    if (symbol === undefined || !this.checker.resolveName(symbol.name, SymbolFlags.Value)) return undefined;
    const target = `()=>globalThis[${printValue(symbol.name)}]`;
    const nullable = allows(type, TypeFlags.Null) ? `$t.nullable(${target})` : target;
    return allows(type, TypeFlags.Undefined) ? `$t.optional(${nullable})` : nullable;
  }
}

/** Only whether the property may be absent or null. */
function printPresence(type: Type, isOptional: boolean): string {
  const value = allows(type, TypeFlags.Null) ? '$t.nullable($t.unknown)' : '$t.unknown';
  return isOptional || allows(type, TypeFlags.VoidLike) ? `$t.optional(${value})` : value;
}
