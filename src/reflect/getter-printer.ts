import { type ClassLikeDeclaration, type GetAccessorDeclaration, SyntaxKind } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { printInvalid, printValue } from './literals.js';
import type { InnerPrinter, PrinterHost } from './printer-host.js';
import { declarationOf, positionOf } from './questions/syntax.js';
import { Unsupported } from './unsupported.js';

/** The types of a class's getters that are written out. A generic parent cannot know those of its own. */
export function printGetters(
  host: PrinterHost,
  types: InnerPrinter,
  node: ClassLikeDeclaration,
  type: Type,
): string | undefined {
  const printed = type.getProperties().flatMap((symbol) => {
    if (symbol.valueDeclaration?.kind !== SyntaxKind.GetAccessor) return [];
    const getter = declarationOf(symbol) as GetAccessorDeclaration;
    const names =
      getter.parent === node || (getter.parent as ClassLikeDeclaration).typeParameters
        ? host.oracle.decoratorNames(getter)
        : [];
    if (!names.includes('Computed') && !(names.includes('Expose') && getter.type)) return [];
    const returned = host.oracle.typeOf(symbol);
    const entry = (code: string): string => `[${printValue(symbol.name)},${code}]`;
    try {
      return entry(types.print(returned, getter.type));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return entry(printInvalid(host.word(error, returned), positionOf(getter.name, host.root)));
    }
  });
  return printed.length > 0 ? `[${printed}]` : undefined;
}
