import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { API } from 'typescript/sync';
import { remembered } from '../../reflect/remembered.js';
import { configPath, findUp, normalise, packageOf } from '../files.js';
import { startApi } from '../typescript/start-api.js';
import { Project } from './project.js';
import { ProjectCache } from './project-cache.js';
import { asMeant, type Config, withoutTsconfig } from './tsconfig.js';

interface WorkspaceOptions {
  /** In place of the nearest one to each file. */
  readonly tsconfig?: string;
  /** Whether added imports name the `.ts` file, for a bundler, or the `.js` file that is built from it. */
  readonly importsSource: boolean;
}

/** Finds the project for a file, and opens each one once. */
export class Workspace {
  private knownApi: API | undefined;
  private readonly configs = new Map<string, Config>();
  private readonly projects = new Map<string, Project>();
  private readonly owners = new Map<string, Project>();

  constructor(private readonly options: WorkspaceOptions) {}

  get api(): API {
    this.knownApi ??= startApi();
    return this.knownApi;
  }

  projectFor(file: string): Project {
    const fileName = normalise(file);
    return remembered(this.owners, fileName, () => this.findProject(fileName));
  }

  private findProject(fileName: string): Project {
    const holders = [...this.projects.values()].filter(({ files }) => files.has(fileName));
    const holder = holders.find(({ config }) => config.fileNames.includes(fileName)) ?? holders[0];
    if (holder && !this.belongsElsewhere(fileName, holder)) return holder;

    const config = this.configFor(fileName, this.options.tsconfig);
    // A file that the tsconfig leaves out, such as a test, joins the project.
    const fileNames = [...new Set([...(this.projects.get(config.path)?.config ?? config).fileNames, fileName])];
    // A reference would lead to the source, while the app's own imports load what was built from it.
    const projectReferences = config.projectReferences?.filter(({ path }) => !this.isBuilt(configPath(path)));
    const { importsSource } = this.options;
    const project = new Project(
      this,
      { ...config, fileNames, projectReferences },
      importsSource,
      new ProjectCache(config, importsSource),
    );
    this.projects.get(config.path)?.dispose();
    this.projects.set(config.path, project);
    this.owners.clear();
    return project;
  }

  /** The source of another package in a workspace is compiled by its own tsconfig, unless the importer has to add to it. */
  private belongsElsewhere(fileName: string, holder: Project): boolean {
    const { path, fileNames } = holder.config;
    if (fileNames.includes(fileName) || packageOf(fileName) === packageOf(path)) return false;
    return (
      !holder.registersClassesOf(fileName) &&
      this.configFor(fileName, this.options.tsconfig).fileNames.includes(fileName)
    );
  }

  private isBuilt(path: string): boolean {
    const outDir = existsSync(path) ? this.read(path).options.outDir : undefined;
    return outDir !== undefined && existsSync(outDir);
  }

  private read(path: string): Config {
    return remembered(this.configs, path, () => asMeant(path, this.api.parseConfigFile(path)));
  }

  configFor(fileName: string, chosen?: string): Config {
    const path = chosen ? normalise(chosen) : findUp(dirname(fileName), 'tsconfig.json');
    if (path === undefined) return withoutTsconfig(fileName);
    const nearest = this.read(path);
    if (nearest.fileNames.includes(fileName)) return nearest;
    // A solution tsconfig has no files of its own, only references.
    const referenced = (nearest.projectReferences ?? []).map((reference) => configPath(reference.path));
    return (
      referenced
        .filter((each) => existsSync(each))
        .map((each) => this.read(each))
        .find(({ fileNames }) => fileNames.includes(fileName)) ?? nearest
    );
  }

  /** For a tool that does not tell of edits. */
  closeIfEdited(): void {
    if (![...this.projects.values()].every((project) => project.isCurrent())) this.close();
  }

  /** Ends the compiler's process and keeps the types. It starts again when a file needs it. */
  rest(): void {
    for (const project of this.projects.values()) project.forgetCompiler();
    try {
      this.knownApi?.close();
    } catch {
      // It has been killed, which must not end the app.
    }
    this.knownApi = undefined;
  }

  /** Forgets every type. The next file opens its project anew. */
  close(): void {
    this.knownApi?.close();
    this.knownApi = undefined;
    for (const known of [this.configs, this.projects, this.owners]) known.clear();
  }
}
