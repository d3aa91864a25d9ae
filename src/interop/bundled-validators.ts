/**
 * The class of class-validator's records in each of its builds, as a bundler finds them. Their file imports nothing,
 * so the library stays out of the bundle. The browser build leaves out even that, and answers `undefined`.
 */
export function bundledValidators(): unknown[] | undefined {
  const classes: unknown[] = [];
  try {
    classes.push(require('class-validator/cjs/metadata/ValidationMetadata.js').ValidationMetadata);
    classes.push(require('class-validator/esm5/metadata/ValidationMetadata.js').ValidationMetadata);
    classes.push(require('class-validator/esm2015/metadata/ValidationMetadata.js').ValidationMetadata);
  } catch {
    // It is not installed, or it is external, and then Node can load only the first.
  }
  return classes;
}
