import { DECLARATION_FILE } from '../../reflect/questions/file-kinds.js';

export interface PluginOptions {
  /** Default: the nearest `tsconfig.json` to each file. */
  readonly tsconfig?: string;
  /** The files to transform. Default: every TypeScript file outside `node_modules`. */
  readonly include?: RegExp;
}

export const SOURCE_FILE = /^[^\0?]+\.[cm]?tsx?$/;
export const NEVER_TRANSFORMED = [/[\\/]node_modules[\\/]/, DECLARATION_FILE];

export const isIncluded = (path: string, { include = SOURCE_FILE }: PluginOptions): boolean =>
  path.search(include) >= 0 && !NEVER_TRANSFORMED.some((pattern) => pattern.test(path));
