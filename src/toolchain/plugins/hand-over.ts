import MagicString from 'magic-string';
import { type API, type CompilerOptions, JsxEmit, ModuleKind, ScriptTarget } from 'typescript/sync';
import { definesFields } from '../../reflect/analysis.js';
import { type ModuleFormat, withoutMark } from '../files.js';
import { compile } from '../project/emit.js';
import type { Project } from '../project/project.js';
import { hasDecorators } from '../typescript/decorators.js';
import { chain, type Mapped, pointingAt, type SourceMap, splitMap } from './source-maps.js';

// The forms in which a file goes on to a bundler or to another compiler.

/** Inserts text on a line that a type checker skips. It takes a line break from beside it, so that no other line moves. */
function insertUnchecked(edited: MagicString, position: number, text: string): void {
  const { original } = edited;
  const lineStart = original.lastIndexOf('\n', position - 1) + 1;
  const lineBefore = original.slice(original.lastIndexOf('\n', lineStart - 2) + 1, lineStart);
  const blankAfter = /^\r?\n(?=\r?\n)/.exec(original.slice(position, position + 4));
  if (blankAfter) edited.remove(position, position + blankAfter[0].length);
  else if (lineStart > 0 && original.slice(lineStart, position).trim() === '' && !lineBefore.includes('//'))
    edited.remove(lineStart - (lineBefore.endsWith('\r\n') ? 2 : 1), lineStart);
  edited.appendRight(position, `/* @ts-ignore */\n${text}`);
}

/** The file as TypeScript, with its types added. `isChecked` is for a tool that reports type errors in what it is given. */
export function withTypes(project: Project, fileName: string, code: string, isChecked = false): Mapped {
  const changes = project.changesTo(fileName);
  if (changes === undefined) return { code };
  if (changes.problems.length > 0) throw new Error(changes.problems.join('\n'));
  const source = project.sourceOf(fileName);
  if (withoutMark(code) !== withoutMark(source)) {
    throw new Error(
      `${fileName} was changed before typed-requests could read its types. Put typed-requests first among the plugins.`,
    );
  }
  const edited = new MagicString(code);
  const shift = code.length - source.length;
  for (const { position, text } of changes.insertions) {
    if (isChecked) insertUnchecked(edited, position + shift, text);
    else edited.appendLeft(position + shift, text);
  }
  const map = edited.generateMap({ source: fileName, includeContent: true, hires: 'boundary' });
  return { code: edited.toString(), map: { ...map } as SourceMap };
}

function transpile(api: API, fileName: string, input: Mapped, options: CompilerOptions): Mapped {
  const { outputText, sourceMapText } = api.transpileModule(input.code, {
    fileName,
    compilerOptions: {
      ...options,
      target: ScriptTarget.ES2022,
      module: ModuleKind.Preserve,
      jsx: JsxEmit.Preserve,
      sourceMap: true,
    },
  });
  const code = outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
  return chain(input, pointingAt({ code, map: JSON.parse(sourceMapText as string) }, fileName, input.code));
}

/** The file with its types added. If it has decorators it is JavaScript, with its imports and JSX left as they are. */
export function withoutDecorators(project: Project, fileName: string, code: string): Mapped {
  const typed = withTypes(project, fileName, code);
  if (!hasDecorators(project.api, fileName, code)) return typed;
  const { syntaxErrors } = project.recordOf(fileName);
  if (syntaxErrors) throw new Error(syntaxErrors);
  const { experimentalDecorators, emitDecoratorMetadata, verbatimModuleSyntax, strict, strictNullChecks, ...rest } =
    project.config.options;
  return transpile(project.api, fileName, typed, {
    ...{ experimentalDecorators, emitDecoratorMetadata, verbatimModuleSyntax, strict, strictNullChecks },
    useDefineForClassFields: definesFields(rest),
  });
}

/** Compiles the decorators that another compiler has left in its JavaScript, as TypeScript does for `esnext`. */
export function withoutLeftovers(api: API, fileName: string, output: Mapped): Mapped {
  return hasDecorators(api, fileName, output.code)
    ? transpile(api, fileName, output, { verbatimModuleSyntax: true })
    : output;
}

/** The file as JavaScript, for a tool that has no compiler. */
export function compiled(project: Project, fileName: string, format: ModuleFormat): Mapped {
  return pointingAt(splitMap(compile(project, fileName, format)), fileName, project.sourceOf(fileName));
}
