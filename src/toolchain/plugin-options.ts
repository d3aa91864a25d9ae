export interface PluginOptions {
  /** Default: the nearest `tsconfig.json` to each file. */
  readonly tsconfig?: string;
  /** The files to transform. Default: every TypeScript file outside `node_modules`. */
  readonly include?: RegExp;
}
