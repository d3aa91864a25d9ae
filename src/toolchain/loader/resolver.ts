import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, posix } from 'node:path';
import { ModuleKind, ModuleResolutionKind, type ModuleResolver, type ResolvedModule } from 'typescript/sync';
import { remembered } from '../../reflect/remembered.js';
import { isTypeScript, normalise, packageOf } from '../files.js';
import type { Project } from '../project/project.js';
import { importModeOf } from '../project/stale-files.js';

/** The file that Node found, or what it threw. */
export type Choice = { path: string } | { error: unknown };

const MISSING_FILE = /^Cannot find module '(.+?)'(?: imported from |\. Please |$)/m;

const ownCode = (path: string | null | undefined): string | undefined =>
  path && !path.includes('/node_modules/') && (isTypeScript(path) || /\.[cm]?js$/.test(path)) ? path : undefined;

/**
 * Finds the files that a project's imports mean. TypeScript reads what only it can: `.js` for `.ts`, no extension and
 * `paths`. Wherever a `package.json` has a say, Node chooses, as TypeScript matches other conditions.
 */
export class Resolver {
  private readonly resolved = new Map<string, ResolvedModule | undefined>();

  constructor(private readonly project: Project) {}

  /** Undefined where the choice is Node's. */
  beforeNode(specifier: string, importer: string): string | undefined {
    if (/^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier)) {
      const isPackage =
        !/\.[cm]?[jt]sx?$/.test(specifier) && existsSync(join(dirname(importer), specifier, 'package.json'));
      return isPackage ? undefined : this.byTypeScript(specifier, importer);
    }
    const mapped = this.project.config.options.paths && this.ask(specifier, importer, false);
    return mapped && !mapped.isExternalLibraryImport ? ownCode(mapped.resolvedFileName) : undefined;
  }

  /** The source that stands for Node's choice, where that is not built yet or is built from the importer's own package. */
  afterNode(specifier: string, importer: string, choice: Choice): string | undefined {
    if ('path' in choice) {
      const path = ownCode(normalise(choice.path));
      return path && packageOf(path) === packageOf(importer) ? this.sourceOf(path, importer) : undefined;
    }
    const wanted = MISSING_FILE.exec((choice.error as Error).message)?.[1];
    const source = wanted && isAbsolute(wanted) ? this.sourceOf(normalise(wanted), importer) : undefined;
    return source ?? this.byTypeScript(specifier, importer);
  }

  private sourceOf(path: string, importer: string): string | undefined {
    const { outDir, rootDir = '' } = this.project.config.options;
    const stemOf = (name: string): string => name.replace(/\.([cm]?)[jt]sx?$/, '.$1');
    const ending = outDir && path.startsWith(`${outDir}/`) ? stemOf(`/${posix.relative(outDir, path)}`) : undefined;
    const sources = ending
      ? [...this.project.files].filter((name) => name.startsWith(rootDir) && stemOf(name).endsWith(ending))
      : [];
    return sources.sort((a, b) => a.length - b.length)[0] ?? this.byTypeScript(path, importer);
  }

  /** The record lacks what the file does not import in so many words: `require`, and the imports that the transform adds. */
  private byTypeScript(specifier: string, importer: string): string | undefined {
    const { imports } = this.project.recordOf(normalise(importer));
    const known = Object.hasOwn(imports, specifier) ? imports[specifier] : null;
    return ownCode(known ?? this.ask(specifier, importer, true)?.resolvedFileName);
  }

  private ask(specifier: string, importer: string, readsManifests: boolean): ResolvedModule | undefined {
    const { project } = this;
    const mode = importModeOf(importer);
    const create = (): ModuleResolver =>
      project.api.createModuleResolver({
        ...project.config.options,
        module: ModuleKind.Preserve,
        moduleResolution: ModuleResolutionKind.Bundler,
        ...(!readsManifests && { resolvePackageJsonExports: false, resolvePackageJsonImports: false }),
      });
    return remembered(
      this.resolved,
      `${readsManifests} ${dirname(importer)} ${mode} ${specifier}`,
      () =>
        project.inCompiler(`resolver ${readsManifests}`, create).resolveModuleName(specifier, dirname(importer), mode)
          .resolvedModule,
    );
  }
}
