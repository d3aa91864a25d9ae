import type { Checker, Symbol as TsSymbol } from 'typescript/sync';
import type { Docs } from '../../model/origin.js';

export function docsOf(checker: Checker, symbol: TsSymbol): Docs {
  // Asking the checker is a round trip, and most symbols have no comment.
  if (!symbol.declarations.some((handle) => handle.resolve()?.jsDoc?.length)) return {};
  const tags = checker.getJsDocTagsOfSymbol(symbol);
  const examples = tags.flatMap(({ name, text }) => (name === 'example' && text?.trim()) || []);
  return {
    description: checker.getDocumentationCommentOfSymbol(symbol) || undefined,
    examples: examples.length > 0 ? examples : undefined,
    deprecated: tags.some(({ name }) => name === 'deprecated') || undefined,
  };
}
