import { isBuiltin } from 'node:module';
import { setTimeout } from 'node:timers';
import { remembered } from '../../reflect/remembered.js';
import { normalise } from '../files.js';
import { compile } from '../project/emit.js';
import type { Project } from '../project/project.js';
import { Workspace } from '../project/workspace.js';
import { facadeOf } from './commonjs-facade.js';
import { type Choice, Resolver } from './resolver.js';

/** Milliseconds without a new file, after which the app has started, and the compiler's memory is given back. */
const IDLE = 3000;

/** Compiles a project's files as Node asks for them. */
export class OnDemandCompiler {
  private readonly workspace = new Workspace({ tsconfig: process.env.TYPED_REQUESTS_TSCONFIG, importsSource: false });
  private readonly opened = new WeakSet<Project>();
  private readonly resolvers = new Map<Project, Resolver>();
  private readonly idling = setTimeout(() => this.workspace.rest(), IDLE).unref();

  /** `onOpen` gets each project's files, including those that hold only types and are never loaded. */
  constructor(private readonly onOpen: (files: string[]) => void) {}

  private inProjectOf<T>(path: string, work: (project: Project) => T): T {
    try {
      return work(this.workspace.projectFor(path));
    } finally {
      this.idling.refresh();
    }
  }

  compile(path: string): string {
    return this.inProjectOf(path, (project) => {
      if (!this.opened.has(project)) this.onOpen([...project.files]);
      this.opened.add(project);
      return compile(project, normalise(path), 'native');
    });
  }

  facadeOf(path: string): string {
    return facadeOf(this, path);
  }

  resolverFor(importer: string): Resolver {
    return this.inProjectOf(importer, (project) => remembered(this.resolvers, project, () => new Resolver(project)));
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
