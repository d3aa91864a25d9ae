import { type Checker, SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';
import { printValue } from './literals.js';
import { followAlias } from './questions/syntax.js';
import { remembered } from './remembered.js';

export const printPath = (keys: readonly string[]): string => keys.map((key) => `[${printValue(key)}]`).join('');

/** The keys that lead from `globalThis` to a class, such as `Intl` and `Locale`. */
export function globalPath(checker: Checker, symbol: TsSymbol): string[] | undefined {
  // `declare module 'name'` is among the compiler's globals, with its quotes.
  if (symbol.name.startsWith('"')) return undefined;
  if (checker.resolveName(symbol.name, SymbolFlags.Value) === symbol) return [symbol.name];
  const parent = symbol.getParent();
  const outer =
    parent && parent.flags & SymbolFlags.ValueModule ? globalPath(checker, checker.getMergedSymbol(parent)) : undefined;
  return outer && [...outer, symbol.name];
}

/** By module: each export with what it stands for. Finding that takes a call to the compiler for each. */
export type KnownExports = Map<TsSymbol, { alias: TsSymbol; target: TsSymbol | undefined }[]>;

/** The keys that lead from a module to a class that it exports, itself or in a namespace such as `Prisma`. */
export function exportPath(
  checker: Checker,
  module: TsSymbol,
  symbol: TsSymbol,
  known: KnownExports,
  depth = 0,
): string[] | undefined {
  const exported = remembered(known, module, () =>
    checker.getExportsOfModule(module).map((alias) => ({ alias, target: followAlias(checker, alias) })),
  );
  const direct = exported.find(
    ({ alias, target }) => target === symbol && checker.getSymbolFlags(alias, true) & SymbolFlags.Value,
  );
  if (direct || depth > 0) return direct && [direct.alias.name];
  for (const { alias, target } of exported) {
    const inner =
      target && target.flags & SymbolFlags.ValueModule ? exportPath(checker, target, symbol, known, 1) : undefined;
    if (inner) return [alias.name, ...inner];
  }
  return undefined;
}
