import {
  type ClassLikeDeclaration,
  ModifierFlags,
  type Node,
  type ParameterDeclaration,
  type PropertyDeclaration,
  SyntaxKind,
} from 'typescript/ast';
import { isConstructorDeclaration, isIdentifier, isPrivateIdentifier } from 'typescript/ast/is';
import { type Checker, CheckFlags, SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from 'typescript/sync';
import { TYPES_METHOD } from '../model/generated-names.js';
import type { Oracle } from './oracle.js';
import { decoratorNames, hasModifier, hasProperty, isClass, isPublic, positionOf } from './syntax.js';
import { type PrinterHost, TypePrinter, Unfilled, Unsupported } from './type-printer.js';

type Member = PropertyDeclaration | ParameterDeclaration;

/** With one of these, a property's declared type is not needed. */
const DECIDING_DECORATORS = ['Field', 'Ignore', 'Exclude', 'Cast'];

export const isDataType = (type: Type): boolean => hasProperty(type, '~data');

function memberOf({ valueDeclaration: handle }: TsSymbol): Member | undefined {
  const isMember = handle?.kind === SyntaxKind.PropertyDeclaration || handle?.kind === SyntaxKind.Parameter;
  return isMember ? (handle.resolve() as Member) : undefined;
}

function classOf(member: Node): ClassLikeDeclaration {
  return isClass(member.parent) ? member.parent : classOf(member.parent);
}

const isInput = (member: Member): boolean => isPublic(member) && !hasModifier(member, ModifierFlags.Accessor);

/** Writes the static method that tells the run time a class's field types. */
export class ClassPrinter implements PrinterHost {
  /** Types that cannot be checked, each with its place and its fix. */
  readonly problems: string[] = [];
  private readonly checker: Checker;
  private readonly types: TypePrinter;

  constructor(
    readonly oracle: Oracle,
    readonly referTo: PrinterHost['referTo'],
    private readonly root: string,
  ) {
    this.checker = oracle.checker;
    this.types = new TypePrinter(this);
  }

  describe(symbol: TsSymbol): string | undefined {
    return symbol.declarations[0]?.resolve()?.jsDoc?.length
      ? this.checker.getDocumentationCommentOfSymbol(symbol) || undefined
      : undefined;
  }

  /** On one line, so that no line of the source moves. */
  print(node: ClassLikeDeclaration, type: Type): string {
    const members = this.membersOf(type);
    const own = members.filter(({ member }) => classOf(member) === node);
    const inherited = members.filter(
      (each) => !own.includes(each) && this.isUnknownToAncestor(each.symbol, each.member),
    );
    const listed = [...inherited, ...own];
    const ignored = listed.filter(({ member }) => !isInput(member)).map(({ symbol }) => symbol.name);

    const parameters = node.members.filter(isConstructorDeclaration).at(-1)?.parameters;
    const names = parameters?.map(({ name }) =>
      isIdentifier(name) && members.some(({ symbol, member }) => symbol.name === name.text && isInput(member))
        ? name.text
        : null,
    );
    const entries = [
      `fields:${this.fields(listed)}`,
      `ignored:${JSON.stringify(ignored)}`,
      names ? `parameters:${JSON.stringify(names)}` : '',
    ];
    return `;static ${JSON.stringify(TYPES_METHOD)}($t){${this.types.definitions.join('')}return{${entries}}}`;
  }

  filledFields(type: Type): string {
    return this.fields(this.membersOf(type).filter(({ symbol, member }) => this.isFilledIn(symbol, member)));
  }

  private membersOf(type: Type): { symbol: TsSymbol; member: Member }[] {
    return type.getProperties().flatMap((symbol) => {
      // A mapped property comes from `PartialOf` or its siblings, which work at run time.
      const member = symbol.name === '~data' || symbol.checkFlags & CheckFlags.Mapped ? undefined : memberOf(symbol);
      const isNamed = member && !isPrivateIdentifier(member.name) && !symbol.name.startsWith('__@');
      return isNamed ? [{ symbol, member }] : [];
    });
  }

  private isFilledIn(symbol: TsSymbol, member: Member): boolean {
    if (classOf(member).typeParameters === undefined || decoratorNames(this.checker, member).includes('Field'))
      return false;
    return this.oracle.typeOf(symbol).id !== this.checker.getTypeAtLocation(member).id;
  }

  /** An ancestor cannot know its type arguments, and a mixin may not know that it will be mixed into a data class. */
  private isUnknownToAncestor(symbol: TsSymbol, member: Member): boolean {
    if (this.isFilledIn(symbol, member)) return true;
    return (
      !isDataType(this.oracle.instanceTypeOf(classOf(member))) &&
      !decoratorNames(this.checker, member).includes('Field')
    );
  }

  private fields(members: readonly { symbol: TsSymbol; member: Member }[]): string {
    const inputs = members.filter(({ member }) => isInput(member));
    const fields = inputs.map(({ symbol, member }) => {
      const hasDefault = member.initializer !== undefined && member.initializer.getText() !== 'undefined';
      const details = JSON.stringify({ hasDefault: hasDefault || undefined, description: this.describe(symbol) }).slice(
        1,
        -1,
      );
      return `[${JSON.stringify(symbol.name)},{type:${this.typeOf(symbol, member, this.oracle.typeOf(symbol))},${details}}]`;
    });
    return `[${fields}]`.replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
  }

  private typeOf(symbol: TsSymbol, member: Member, type: Type): string {
    const isOptional = (symbol.flags & SymbolFlags.Optional) !== 0;
    try {
      if (member.type === undefined && type.flags & TypeFlags.Any)
        throw new Unsupported('is only implied; write the type that you mean');
      return this.types.printProperty(type, isOptional, member.type);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const decorators = decoratorNames(this.checker, member);
      const global = decorators.includes('Cast') ? this.globalClass(type) : undefined;
      if (global) return global;

      const problem = `The type \`${this.checker.typeToString(type)}\` ${error.message}. Change it, give the field a @Field(type), or add @Ignore() if it is no input.`;
      const position = positionOf(member.name, this.root);
      if (!(error instanceof Unfilled) && !decorators.some((name) => DECIDING_DECORATORS.includes(name))) {
        this.problems.push(`${position} - ${classOf(member).name?.text ?? 'class'}.${symbol.name}: ${problem}`);
      }
      return `$t.invalid(${JSON.stringify(`${problem} (${position})`)})`;
    }
  }

  /** A cast may make an object of a global class, such as `URL`. */
  private globalClass(type: Type): string | undefined {
    const symbol = type.getNonNullableType().getSymbol();
    if (symbol === undefined || !this.checker.resolveName(symbol.name, SymbolFlags.Value)) return undefined;
    const has = (flags: TypeFlags): boolean =>
      type.isUnionType() && type.getTypes().some((member) => member.flags & flags);
    const target = `()=>globalThis[${JSON.stringify(symbol.name)}]`;
    const nullable = has(TypeFlags.Null) ? `$t.nullable(${target})` : target;
    return has(TypeFlags.Undefined) ? `$t.optional(${nullable})` : nullable;
  }
}
