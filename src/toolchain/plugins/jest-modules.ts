import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import MagicString from 'magic-string';
import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast';
import {
  isCallExpression,
  isExportDeclaration,
  isExpressionStatement,
  isImportDeclaration,
  isStringLiteral,
} from 'typescript/ast/is';
import type { API } from 'typescript/sync';
import { nodesIn } from '../../reflect/questions/syntax.js';
import { chain, type Mapped, type SourceMap } from './source-maps.js';

/** After compiling, the `jest` of `@jest/globals` is `globals_1.jest`. */
const JEST_OBJECT = /^(?:\w+\.)?jest(?=\s*\.)/;
const HOISTED_CALL = /^(?:\w+\.)?jest\s*\.(?:mock|unmock|enableAutomock|disableAutomock|deepUnmock)\b/;
const MAY_NEED_EDITS = /\.[cm]?js['"]|\bjest\s*\./;

function isSpecifier(node: Node): boolean {
  const { parent } = node;
  if (isImportDeclaration(parent) || isExportDeclaration(parent)) return true;
  if (!isCallExpression(parent) || parent.arguments[0] !== node) return false;
  const callee = parent.expression.getText();
  return parent.expression.kind === SyntaxKind.ImportKeyword || callee === 'require' || JEST_OBJECT.test(callee);
}

/** Jest does not know that `./post.js` means `./post.ts`. */
function nameSources(file: SourceFile, edited: MagicString, directory: string): void {
  for (const node of nodesIn(file, isStringLiteral)) {
    if (!/^\.\.?\/.*\.[cm]?js$/.test(node.text) || !isSpecifier(node)) continue;
    const stem = resolve(directory, node.text).slice(0, -2);
    const ending = ['js', 'ts', 'tsx'].find((each) => existsSync(stem + each));
    if (ending) edited.update(node.end - 3, node.end - 1, ending);
  }
}

/** A mock must be in place before the imports run. Jest leaves that to the transformer. */
function hoistMocks({ statements }: SourceFile, edited: MagicString): void {
  const first = statements.find((node) => !(isExpressionStatement(node) && isStringLiteral(node.expression)));
  for (const node of statements) {
    const text = isExpressionStatement(node) ? node.getText() : '';
    if (first === undefined || node === first || !HOISTED_CALL.test(text)) continue;
    // Jest gives each CommonJS module that same object as `jest`.
    const start = node.getStart();
    edited.update(start, start + (JEST_OBJECT.exec(text) as RegExpExecArray)[0].length, 'jest');
    edited.move(start, node.end, HOISTED_CALL.test(first.getText()) ? first.end : first.getStart());
  }
}

/** Fits a compiled file to Jest's module system. */
export function forJest(api: API, fileName: string, output: Mapped, hoists: boolean): Mapped {
  if (!MAY_NEED_EDITS.test(output.code)) return output;
  const parsed = api.createSourceFile(fileName, output.code);
  const edited = new MagicString(output.code);
  try {
    nameSources(parsed.sourceFile, edited, dirname(fileName));
    if (hoists) hoistMocks(parsed.sourceFile, edited);
  } finally {
    parsed.dispose();
  }
  if (!edited.hasChanged()) return output;
  const map = { ...edited.generateMap({ source: fileName, hires: 'boundary' }) } as SourceMap;
  return chain(output, { code: edited.toString(), map });
}
