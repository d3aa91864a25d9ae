import { posix } from 'node:path';
import {
  type CompilerOptions,
  ModuleKind,
  ModuleResolutionKind,
  type ParsedCommandLine,
  ScriptTarget,
} from 'typescript/sync';
import { compilerAt } from '../typescript/compiler.js';

/** TypeScript 7 parses these and does not act on them. */
interface OldOptions extends CompilerOptions {
  baseUrl?: string;
  esModuleInterop?: boolean;
}

export interface Config {
  /** The tsconfig, or the one file of a project that has none. */
  readonly path: string;
  readonly fileNames: readonly string[];
  readonly options: CompilerOptions;
  readonly projectReferences?: ParsedCommandLine['projectReferences'];
  /** Without `esModuleInterop`, `import * as express` is the module itself, and can be called. */
  readonly lacksInterop?: boolean;
}

export const followsNode = (module: ModuleKind | undefined): boolean =>
  module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;

/** What TypeScript 5 assumes for the options that a tsconfig leaves out. */
function defaultsOf5({ module, target }: CompilerOptions): OldOptions {
  const nodeTarget = module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const isModern = followsNode(module) || module === ModuleKind.Preserve;
  return {
    strict: false,
    types: ['*'],
    target: followsNode(module) ? nodeTarget : ScriptTarget.ES2015,
    module: target === undefined || target < ScriptTarget.ES2015 ? ModuleKind.CommonJS : ModuleKind.ES2015,
    esModuleInterop: isModern,
    ...(isModern ? {} : { moduleResolution: ModuleResolutionKind.Node10 }),
  };
}

/** `baseUrl` is where `paths` start, and where any bare name is looked for. */
function pathsFrom(baseUrl: string, paths: CompilerOptions['paths']): CompilerOptions['paths'] {
  const rooted = (target: string): string => (/^(?:\w:)?\//.test(target) ? target : posix.join(baseUrl, target));
  return Object.fromEntries(Object.entries({ '*': ['*'], ...paths }).map(([name, all]) => [name, all.map(rooted)]));
}

/** Says in TypeScript 7's terms what a tsconfig means to the project's own TypeScript. */
export function asMeant(path: string, parsed: Pick<Config, 'fileNames' | 'options' | 'projectReferences'>): Config {
  const owner = compilerAt(posix.dirname(path))?.major ?? 7;
  const written: OldOptions = { ...(owner < 6 ? defaultsOf5(parsed.options) : {}), ...parsed.options };
  const { baseUrl, esModuleInterop, ...options } = written;
  if (baseUrl !== undefined) options.paths = pathsFrom(baseUrl, options.paths);
  if (options.target !== undefined) options.target = Math.max(options.target, ScriptTarget.ES2015);
  if (options.moduleResolution !== undefined && options.moduleResolution <= ModuleResolutionKind.Node10) {
    options.moduleResolution = ModuleResolutionKind.Bundler;
    if (owner < 7) options.resolvePackageJsonExports = false;
  }
  const { fileNames, projectReferences } = parsed;
  return { path, fileNames, options, projectReferences, lacksInterop: owner < 7 && esModuleInterop === false };
}

export const withoutTsconfig = (path: string): Config => ({
  path,
  fileNames: [],
  options: {
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    allowImportingTsExtensions: true,
  },
});
