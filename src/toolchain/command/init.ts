import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatOf } from '../files.js';

/** Makes the tsconfig that `tsc --init` has just written fit its package. */
export function adaptNewConfig(): void {
  const path = resolve('tsconfig.json');
  const written = readFileSync(path, 'utf8');
  // In a CommonJS package, as `npm init` makes one, this option refuses every `import`.
  const forFormat =
    formatOf(resolve('index.ts')) === 'commonjs'
      ? written.replace('"verbatimModuleSyntax": true', '"verbatimModuleSyntax": false')
      : written;
  const decorators = `$&
    // Vitest cannot parse standard decorators by itself, and class-validator needs these.
    "experimentalDecorators": true,
`;
  const hasChosen = /^\s*"experimentalDecorators"/m.test(written);
  writeFileSync(path, hasChosen ? forFormat : forFormat.replace(/"compilerOptions": \{/, decorators));
}
