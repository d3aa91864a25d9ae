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
  ...{
    noEmit: false,
    emitDeclarationOnly: false,
    declaration: false,
    declarationMap: false,
    composite: false,
    incremental: false,
  },
  ...{ sourceMap: false, inlineSourceMap: true, inlineSources: false, rewriteRelativeImportExtensions: false },
  ...{ outDir: undefined, sourceRoot: undefined, mapRoot: undefined },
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

  /** `onOpen` gets each project's files, including those that hold only types and are never loaded. */
  constructor(private readonly onOpen: (files: string[]) => void) {}

  compile(path: string): string {
    const fileName = normalise(path);
    const project = this.workspace.projectFor(fileName);
    if (!this.programs.has(project)) this.onOpen([...project.analysis.files]);
    const problems = project.syntaxErrorsIn(fileName) || project.analysis.changesTo(fileName)?.problems.join('\n');
    if (problems) throw new Error(problems);

    const format = formatOf(path);
    const programs = this.programs.get(project) ?? {};
    programs[format] ??= project.transformed(optionsToRun(project.config.options, format));
    this.programs.set(project, programs);
    const [output] = programs[format].getJavaScriptEmit([fileName]).outputFiles.values();
    if (output === undefined) throw new Error(`TypeScript wrote no JavaScript for ${path}.`);
    return output.text;
  }

  /** The source file that an import means, by TypeScript's rules: `.js` for `.ts`, no extension, `paths`. */
  resolve(specifier: string, importer: string): string | undefined {
    const project = this.workspace.projectFor(importer);
    const options = {
      ...project.config.options,
      module: ModuleKind.Preserve,
      moduleResolution: ModuleResolutionKind.Bundler,
    };
    const resolver = this.resolvers.get(project) ?? this.workspace.api.createModuleResolver(options);
    this.resolvers.set(project, resolver);
    const mode = formatOf(importer) === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;
    const found = resolver.resolveModuleName(specifier, dirname(importer), mode).resolvedModule?.resolvedFileName;
    return found !== undefined && !found.includes('/node_modules/') && (isTypeScript(found) || /\.[cm]?js$/.test(found))
      ? found
      : undefined;
  }
}
