export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
/** TypeScript's own declarations, such as `lib.es2022.d.ts`. */
export const LIB_FILE = /[\\/]lib\.[\w.]+\.d\.ts$/;
