/**
 * class-transformer's stores as a bundler finds them. The store is no public export, and the app may have been given
 * any of the three builds. Each `require` stands right inside a `try`, which tells a bundler that it may be missing.
 */
export function bundledStores(): unknown[] {
  const stores: unknown[] = [];
  try {
    stores.push(require('class-transformer/cjs/storage.js').defaultMetadataStorage);
    stores.push(require('class-transformer/esm5/storage.js').defaultMetadataStorage);
    stores.push(require('class-transformer/esm2015/storage.js').defaultMetadataStorage);
  } catch {
    // It is not installed, or it is external, and then Node can load only the first.
  }
  return stores;
}
