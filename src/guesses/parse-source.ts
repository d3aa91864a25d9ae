// Reason: what remains to be read from a function's text needs a real parser, and most programs never get that far.
// Safe side: where there is no parser or no source, the result is undefined, and the caller cannot tell.

/** A node of an ESTree syntax tree. */
export interface Syntax {
  readonly type: string;
  // biome-ignore lint/suspicious/noExplicitAny: each type of node has its own keys
  readonly [key: string]: any;
}

// The text is out of its context, which may have been a module or a class.
const LENIENT = { allowImportExportEverywhere: true, allowSuperOutsideMethod: true, checkPrivateFields: false };

function parseExpression(text: string): Syntax | undefined {
  try {
    return require('acorn').parse(`(${text})`, { ecmaVersion: 'latest', ...LENIENT }).body[0].expression;
  } catch {
    return undefined;
  }
}

/** The syntax tree of a function, a method or a class. A bound or a built-in function has none. */
export function parseSource(target: object): Syntax | undefined {
  const text = Function.prototype.toString.call(target);
  return parseExpression(text) ?? parseExpression(`{${text.replace(/^(async\s*)?#/, '$1')}}`)?.properties[0].value;
}
