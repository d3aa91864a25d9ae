import { type CompilerOptions, JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync';
import { formatOf, isTypeScript, type ModuleFormat } from '../files.js';
import type { Project } from './project.js';
import { followsNode } from './tsconfig.js';

/** `native` is the format that Node gives the file. Jest and webpack ask for one, whatever the package's `type`. */
export type Output = 'native' | ModuleFormat;

const IN_MEMORY: CompilerOptions = {
  noEmit: false,
  emitDeclarationOnly: false,
  declaration: false,
  declarationMap: false,
  composite: false,
  incremental: false,
  sourceMap: false,
  inlineSourceMap: true,
  inlineSources: false,
  rewriteRelativeImportExtensions: false,
  outDir: undefined,
  sourceRoot: undefined,
  mapRoot: undefined,
};

/** Whatever a project builds for, here it must run on this Node. */
function optionsToRun(options: CompilerOptions, output: Output, format: ModuleFormat): CompilerOptions {
  const { module, jsx, target = ScriptTarget.ESNext } = options;
  const esm = output === 'native' ? ModuleKind.ESNext : ModuleKind.Preserve;
  const modules = {
    module: format === 'module' ? esm : ModuleKind.CommonJS,
    moduleResolution: ModuleResolutionKind.Bundler,
  };
  return {
    ...IN_MEMORY,
    ...(output === 'native' && followsNode(module) ? {} : modules),
    ...(format === 'commonjs' ? { verbatimModuleSyntax: false } : {}),
    ...(jsx === JsxEmit.Preserve ? { jsx: JsxEmit.ReactJSX } : {}),
    target: Math.min(target, ScriptTarget.ES2023),
  };
}

/** TypeScript 7 always wraps the module of an `import * as`. The padding keeps the source map true. */
function withoutInterop(code: string, source: string): string {
  const names = [...source.matchAll(/\bimport\s*\*\s*as\s+([\w$]+)/g)].map(([, name]) => name);
  return code.replace(/(?<=^const ([\w$]+) = )(?:tslib_1\.)?__importStar(?=\(require\()/gm, (helper, name) =>
    names.includes(name) ? ' '.repeat(helper.length) : helper,
  );
}

/** With all the files that it imports: TypeScript emits a batch in parallel. */
function emitFrom(project: Project, fileName: string, output: Output): void {
  const formatFor = (name: string): ModuleFormat => (output === 'native' ? formatOf(name) : output);
  const format = formatFor(fileName);
  // Only as a root is a file emitted that was reached through a link in node_modules.
  const program = project.inCompiler(`program ${output} ${format}`, () =>
    project.transformed(optionsToRun(project.config.options, output, format), [...project.files]),
  );

  const batch = project
    .reachableFrom(fileName)
    .filter((name) => isTypeScript(name) && formatFor(name) === format && !project.recordOf(name).code[output]);
  for (const { sourceFileName: name, text } of program.getJavaScriptEmit(batch).outputFiles.values()) {
    if (name === undefined) continue;
    project.recordOf(name).code[output] = project.config.lacksInterop
      ? withoutInterop(text, project.sourceOf(name))
      : text;
  }
  project.save();
}

/** A file's JavaScript, with its types added and an inline source map. */
export function compile(project: Project, fileName: string, output: Output): string {
  const record = project.recordOf(fileName);
  const problems = record.syntaxErrors || record.changes?.problems.join('\n');
  if (problems) throw new Error(problems);
  if (!record.code[output]) emitFrom(project, fileName, output);
  const code = record.code[output];
  if (code === undefined) throw new Error(`TypeScript wrote no JavaScript for ${fileName}.`);
  return code;
}
