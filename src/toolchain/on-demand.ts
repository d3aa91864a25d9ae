import { dirname } from 'node:path';
import {
  type CompilerOptions,
  ModuleKind,
  ModuleResolutionKind,
  type ModuleResolver,
  type Program,
  ScriptTarget,
} from 'typescript/sync';
import { formatOf, isTypeScript, type ModuleFormat } from './module-format.js';
import { normalise, type Project, Workspace } from './project.js';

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
function optionsToRun(
  { module = ModuleKind.ESNext, target = ScriptTarget.ESNext }: CompilerOptions,
  format: ModuleFormat,
): CompilerOptions {
  const followsNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const modules = {
    module: format === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS,
    moduleResolution: ModuleResolutionKind.Bundler,
  };
  const syntax = format === 'commonjs' ? { verbatimModuleSyntax: false } : {};
  return { ...IN_MEMORY, ...(followsNode ? {} : modules), ...syntax, target: Math.min(target, ScriptTarget.ES2023) };
}

/** Compiles a project's files as Node asks for them. */
export class OnDemandCompiler {
  private readonly workspace = new Workspace({ tsconfig: process.env.TYPED_REQUESTS_TSCONFIG, importsSource: false });
  private readonly programs = new Map<Project, Partial<Record<ModuleFormat, Program>>>();
  private readonly resolvers = new Map<Project, ModuleResolver>();
  private readonly resolved = new Map<string, string | undefined>();
  private readonly compiled = new Map<string, string>();

  /** `onOpen` gets each project's files, including those that hold only types and are never loaded. */
  constructor(private readonly onOpen: (files: string[]) => void) {}

  compile(path: string): string {
    const fileName = normalise(path);
    const project = this.workspace.projectFor(fileName);
    if (!this.programs.has(project)) this.onOpen([...project.analysis.files]);
    const problems = project.syntaxErrorsIn(fileName) || project.analysis.changesTo(fileName)?.problems.join('\n');
    if (problems) throw new Error(problems);

    if (!this.compiled.has(fileName)) this.emit(project, fileName);
    const code = this.compiled.get(fileName);
    if (code === undefined) throw new Error(`TypeScript wrote no JavaScript for ${path}.`);
    return code;
  }

  /** With all the files that it imports: TypeScript emits a batch in parallel. */
  private emit(project: Project, fileName: string): void {
    const format = formatOf(fileName);
    const programs = this.programs.get(project) ?? {};
    programs[format] ??= project.transformed(optionsToRun(project.config.options, format));
    this.programs.set(project, programs);
    const batch = project.analysis.graph
      .reachableFrom(fileName)
      .filter((name) => isTypeScript(name) && formatOf(name) === format && !this.compiled.has(name));
    for (const { sourceFileName, text } of programs[format].getJavaScriptEmit(batch).outputFiles.values()) {
      if (sourceFileName) this.compiled.set(sourceFileName, text);
    }
  }

  /** The source file that an import means, by TypeScript's rules: `.js` for `.ts`, no extension, `paths`. */
  resolve(specifier: string, importer: string): string | undefined {
    const project = this.workspace.projectFor(importer);
    const written = project.analysis.graph.importsOf(normalise(importer)).find((each) => each.specifier === specifier);
    const found = written?.target ?? this.resolveLeniently(project, specifier, importer);
    return found !== undefined && !found.includes('/node_modules/') && (isTypeScript(found) || /\.[cm]?js$/.test(found))
      ? found
      : undefined;
  }

  /** For what the file does not import in so many words: `import()`, `require` and the imports that the transform adds. */
  private resolveLeniently(project: Project, specifier: string, importer: string): string | undefined {
    const mode = formatOf(importer) === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;
    const key = `${dirname(importer)} ${mode} ${specifier}`;
    if (this.resolved.has(key)) return this.resolved.get(key);
    const options = {
      ...project.config.options,
      module: ModuleKind.Preserve,
      moduleResolution: ModuleResolutionKind.Bundler,
    };
    const resolver = this.resolvers.get(project) ?? this.workspace.api.createModuleResolver(options);
    this.resolvers.set(project, resolver);
    this.resolved.set(
      key,
      resolver.resolveModuleName(specifier, dirname(importer), mode).resolvedModule?.resolvedFileName,
    );
    return this.resolved.get(key);
  }
}
