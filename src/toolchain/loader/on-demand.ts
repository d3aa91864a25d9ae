import { dirname } from 'node:path';
import { ModuleKind, ModuleResolutionKind, type ModuleResolver } from 'typescript/sync';
import { remembered } from '../../reflect/remembered.js';
import { formatOf, isTypeScript, normalise } from '../files.js';
import { compile } from '../project/emit.js';
import type { Project } from '../project/project.js';
import { Workspace } from '../project/workspace.js';
import { facadeOf } from './commonjs-facade.js';

/** Compiles a project's files as Node asks for them. */
export class OnDemandCompiler {
  private readonly workspace = new Workspace({ tsconfig: process.env.TYPED_REQUESTS_TSCONFIG, importsSource: false });
  private readonly opened = new WeakSet<Project>();
  private readonly resolvers = new Map<Project, ModuleResolver>();
  private readonly resolved = new Map<string, string | undefined>();

  /** `onOpen` gets each project's files, including those that hold only types and are never loaded. */
  constructor(private readonly onOpen: (files: string[]) => void) {}

  compile(path: string): string {
    const project = this.workspace.projectFor(path);
    if (!this.opened.has(project)) this.onOpen([...project.files]);
    this.opened.add(project);
    return compile(project, normalise(path), 'native');
  }

  facadeOf(path: string): string {
    return facadeOf(this, path);
  }

  /** The source file that an import means, by TypeScript's rules: `.js` for `.ts`, no extension, `paths`. */
  resolve(specifier: string, importer: string): string | undefined {
    const project = this.workspace.projectFor(importer);
    const { imports } = project.recordOf(normalise(importer));
    const found =
      (Object.hasOwn(imports, specifier) ? imports[specifier] : null) ??
      this.resolveLeniently(project, specifier, importer);
    return found !== undefined && !found.includes('/node_modules/') && (isTypeScript(found) || /\.[cm]?js$/.test(found))
      ? found
      : undefined;
  }

  /** For what the file does not import in so many words: `require`, and the imports that the transform adds. */
  private resolveLeniently(project: Project, specifier: string, importer: string): string | undefined {
    const mode = formatOf(importer) === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;
    const options = {
      ...project.config.options,
      module: ModuleKind.Preserve,
      moduleResolution: ModuleResolutionKind.Bundler,
    };
    return remembered(this.resolved, `${dirname(importer)} ${mode} ${specifier}`, () => {
      const resolver = remembered(this.resolvers, project, () => this.workspace.api.createModuleResolver(options));
      return resolver.resolveModuleName(specifier, dirname(importer), mode).resolvedModule?.resolvedFileName;
    });
  }
}
