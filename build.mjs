import { createHash } from 'node:crypto';
import { basename, isAbsolute, relative } from 'node:path';
import { build } from 'rolldown';

// These need TypeScript or install hooks, so they are loaded by a `require` call, only once that is wanted.
const LOADED_LATE = ['typescript/compiler', 'loader/on-demand', 'command/build', 'loader/register'];
const PLUGINS = ['vite', 'esbuild', 'rollup', 'webpack', 'webpack-loader', 'bun', 'jest'];
const TOOLS = ['command/cli', 'loader/import-hooks', ...PLUGINS.map((name) => `plugins/${name}`), ...LOADED_LATE];

// What the main entry does not need. The paths are from `src`.
const APART =
  /^[^\\/]+$|^(?:reflect|toolchain|openapi|nest|\.\.)|locales(?!.en\b)|route-(?:table|paths)|generated-names/;

/** Copies of one build, as a shared package with its own `node_modules` brings, all use the core that was loaded first. */
function shareCore(code, { name }) {
  if (name !== 'core') return null;
  const key = `Symbol.for("typed-requests.core.${createHash('sha256').update(code).digest('hex').slice(0, 16)}")`;
  return `"use strict";
if (globalThis[${key}]) module.exports = globalThis[${key}]; else {
${code}
Object.defineProperty(globalThis, ${key}, { value: exports, configurable: true });
}`;
}

// Loading a hundred small files would take longer than all the rest of the import.
await build({
  input: Object.fromEntries([
    ...['index', 'locales', 'openapi', 'nest'].map((name) => [name, `src/${name}.ts`]),
    ...TOOLS.map((path) => [basename(path), `src/toolchain/${path}.ts`]),
  ]),
  platform: 'node',
  preserveEntrySignatures: 'allow-extension',
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.startsWith('src/'),
  plugins: [
    {
      name: 'keep-late-requires',
      resolveId: (id, _importer, { kind }) =>
        kind === 'require-call' && id.startsWith('.') ? { id: `./${basename(id)}`, external: 'absolute' } : null,
    },
    {
      // Whether that is the project's TypeScript or ours is known only at run time.
      name: 'choose-typescript',
      renderChunk: (code) => code.replace(/require\(("typescript\/[\w/]+")\)/g, 'require("./compiler.js").loadApi($1)'),
    },
    { name: 'share-core', renderChunk: shareCore },
  ],
  output: {
    dir: 'dist',
    format: 'cjs',
    cleanDir: true,
    strict: true,
    chunkFileNames: '[name]-[hash].js',
    comments: false,
    // An `import` of CommonJS has Node scan the entry file for its exports, so the entry holds little else.
    codeSplitting: {
      groups: [{ name: 'core', test: (id) => !APART.test(relative('src', id)) }],
      includeDependenciesRecursively: false,
    },
  },
});

await import('./build-browser.mjs');
