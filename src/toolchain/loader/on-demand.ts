import { isBuiltin } from 'node:module';
import { remembered } from '../../reflect/remembered.js';
import { normalise } from '../files.js';
import { compile } from '../project/emit.js';
import type { Project } from '../project/project.js';
import { Workspace } from '../project/workspace.js';
import { facadeOf } from './commonjs-facade.js';
import { type Choice, Resolver } from './resolver.js';

/** Compiles a project's files as Node asks for them. */
export class OnDemandCompiler {
  private readonly workspace = new Workspace({ tsconfig: process.env.TYPED_REQUESTS_TSCONFIG, importsSource: false });
  private readonly opened = new WeakSet<Project>();
  private readonly resolvers = new Map<Project, Resolver>();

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

  resolverFor(importer: string): Resolver {
    const project = this.workspace.projectFor(importer);
    return remembered(this.resolvers, project, () => new Resolver(project));
  }

  /** The path for a `require` in a TypeScript file. */
  resolve(specifier: string, importer: string, askNode: (specifier: string) => string): string {
    if (isBuiltin(specifier)) return askNode(specifier);
    const resolver = this.resolverFor(importer);
    const own = resolver.beforeNode(specifier, importer);
    if (own) return askNode(own);
    let choice: Choice;
    try {
      choice = { path: askNode(specifier) };
    } catch (error) {
      choice = { error };
    }
    return askNode(resolver.afterNode(specifier, importer, choice) ?? specifier);
  }
}
