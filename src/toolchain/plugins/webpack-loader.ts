import { resolve } from 'node:path';
import { mayTakeInput } from '../../reflect/analysis.js';
import { normalise } from '../files.js';
import type { Workspace } from '../project/workspace.js';
import { compiled, withoutDecorators, withoutLeftovers, withTypes } from './hand-over.js';
import type { Mapped, SourceMap } from './source-maps.js';

interface LoaderContext {
  readonly resourcePath: string;
  readonly loaders: readonly { path: string }[];
  getOptions(): { enforce: 'pre' | 'post'; workspace(): Workspace };
  addDependency(path: string): void;
  cacheable(isCacheable: boolean): void;
  callback(error: null, code: string, map?: SourceMap): void;
}

function transform(context: LoaderContext, input: Mapped): Mapped {
  const { enforce, workspace } = context.getOptions();
  const fileName = normalise(context.resourcePath);
  const others = context.loaders.filter(({ path }) => path !== __filename);
  const isChecked = others.some(({ path }) => /[\\/]ts-loader[\\/]/.test(path));
  if (enforce === 'post') return isChecked ? withoutLeftovers(workspace().api, fileName, input) : input;

  const project = workspace().projectFor(fileName);
  const isAlone = others.length === 0;
  // An edit elsewhere can make a class a data class, and our own JavaScript depends on what its imports are.
  if (isAlone || mayTakeInput(input.code, project.config.options))
    for (const each of project.dependenciesOf(fileName)) context.addDependency(resolve(each));
  // A new file or a new release of a package can change a type too.
  if (project.changesTo(fileName)) context.cacheable(false);

  if (isAlone) return compiled(project, fileName, 'module');
  return isChecked ? withTypes(project, fileName, input.code, true) : withoutDecorators(project, fileName, input.code);
}

/** Runs before the project's own loaders, and again after them. */
function load(this: LoaderContext, source: string, sourceMap?: SourceMap | string): void {
  const input = { code: source, map: typeof sourceMap === 'string' ? JSON.parse(sourceMap) : sourceMap };
  const { code, map } = transform(this, input);
  this.callback(null, code, map);
}

export = load;
