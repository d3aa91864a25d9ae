import MagicString from 'magic-string';
import { createUnplugin, type UnpluginInstance } from 'unplugin';
import { DECLARATION_FILE } from '../reflect/file-kinds.js';
import type { PluginOptions } from './plugin-options.js';
import type * as Projects from './project.js';
import { requireTypeScriptApi } from './typescript-version.js';

const withoutMark = (text: string): string => text.replace(/^\uFEFF/, '');

export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options = {}) => {
  requireTypeScriptApi();
  const { Workspace, normalise }: typeof Projects = require('./project.js');
  const workspace = new Workspace({ tsconfig: options.tsconfig, importsSource: true });

  return {
    name: 'typed-requests',
    enforce: 'pre',
    watchChange: () => workspace.close(),
    // esbuild has no hook for a changed file, but starts each rebuild here.
    buildStart: () => workspace.close(),
    buildEnd: () => workspace.close(),
    transform: {
      filter: {
        id: {
          include: options.include ?? /^[^\0?]+\.[cm]?tsx?$/,
          exclude: [/[\\/]node_modules[\\/]/, DECLARATION_FILE],
        },
      },
      handler(code, id) {
        const fileName = normalise(id);
        const { analysis } = workspace.projectFor(fileName);
        const changes = analysis.changesTo(fileName);
        if (changes === undefined) return undefined;
        // A type alias leaves no import behind for the bundler to watch.
        for (const dependency of analysis.graph.reachableFrom(fileName).slice(1)) this.addWatchFile(dependency);
        if (changes.problems.length > 0) throw new Error(changes.problems.join('\n'));
        if (withoutMark(code) !== withoutMark(changes.source)) {
          throw new Error(
            `${id} was changed before typed-requests could read its types. Put typed-requests first among the plugins.`,
          );
        }
        const edited = new MagicString(code);
        const shift = code.length - changes.source.length;
        for (const { position, text } of changes.insertions) edited.appendLeft(position + shift, text);
        return {
          code: edited.toString(),
          map: edited.generateMap({ source: id, includeContent: true, hires: 'boundary' }),
        };
      },
    },
  };
});
