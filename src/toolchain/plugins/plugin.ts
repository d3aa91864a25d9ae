import { createUnplugin, type UnpluginInstance } from 'unplugin';
import { normalise } from '../files.js';
import { Workspace } from '../project/workspace.js';
import { withoutDecorators, withTypes } from './hand-over.js';
import { isIncluded, NEVER_TRANSFORMED, type PluginOptions, SOURCE_FILE } from './plugin-options.js';

interface VitestContext {
  experimental_defineCacheKeyGenerator?(keyOf: (module: { id: string }) => string | undefined): void;
}

/** The plugin for Vite, Rollup and esbuild. */
export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options = {}) => {
  const workspace = new Workspace({ tsconfig: options.tsconfig, importsSource: true });

  /** A bundler compiles experimental decorators, provided that the tsconfig which it finds for the file asks for them. */
  function leavesDecorators(fileName: string): boolean {
    const { options: nearest, fileNames } = workspace.configFor(fileName);
    return !(nearest.experimentalDecorators && fileNames.includes(fileName));
  }

  /** A tool's cache goes by a file's text, which stays the same when a type in another file is edited. */
  function addedTo(id: string): string | undefined {
    if (!isIncluded(id, options)) return undefined;
    const project = workspace.projectFor(id);
    return JSON.stringify([project.recordOf(normalise(id))?.changes, project.config.options]);
  }

  const cacheHooks = { shouldTransformCachedModule: ({ id }: { id: string }) => isIncluded(id, options) || null };
  const vitestHooks: object = {
    configureVitest: (context: VitestContext) =>
      context.experimental_defineCacheKeyGenerator?.(({ id }) => addedTo(id)),
  };

  return {
    name: 'typed-requests',
    enforce: 'pre',
    watchChange: () => workspace.close(),
    // esbuild has no hook for a changed file, but starts each rebuild here.
    buildStart: () => workspace.close(),
    buildEnd: () => workspace.close(),
    rollup: cacheHooks,
    vite: { ...cacheHooks, ...vitestHooks },
    transform: {
      filter: { id: { include: options.include ?? SOURCE_FILE, exclude: NEVER_TRANSFORMED } },
      handler(code, id) {
        const fileName = normalise(id);
        const project = workspace.projectFor(fileName);
        if (!project.files.has(fileName)) return undefined;
        if (project.changesTo(fileName)) for (const each of project.dependenciesOf(fileName)) this.addWatchFile(each);
        const handOver = leavesDecorators(fileName) ? withoutDecorators : withTypes;
        const result = handOver(project, fileName, code);
        return result.code === code ? undefined : result;
      },
    },
  };
});
