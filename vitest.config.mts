import { fileURLToPath } from 'node:url';
import typedRequests from 'typed-requests/vite';
import { defineConfig } from 'vitest/config';

const source = (file: string): string => fileURLToPath(new URL(`./src/${file}.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^typed-requests$/, replacement: source('index') },
      { find: /^typed-requests\/(locales|openapi|nest)$/, replacement: source('$1') },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 600_000,
    // Far from UTC, so that a date read in the server's zone shows.
    env: { TZ: 'Pacific/Auckland' },
    // Laravel's rows name undeclared keys on purpose.
    execArgv: ['--disable-warning=TypedRequestsWarning'],
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{browser,package,fixtures,.scratch}/**', '**/*.inferred.test.ts'],
        },
      },
      // The data tests run a second time with their types read from the source, and with @Field doing nothing.
      {
        extends: true,
        plugins: [typedRequests({ include: /test[\\/]data[\\/].*\.ts$|\.inferred\.test\.ts$/ })],
        test: {
          name: 'inferred',
          include: ['test/data/*.test.ts', 'test/reflect/*.inferred.test.ts'],
          exclude: ['**/*.property.test.ts'],
          env: { TYPES: 'inferred' },
        },
      },
      // And again where code generation is forbidden, so that the engine alone gives every answer.
      {
        extends: true,
        plugins: [typedRequests({ include: /\.inferred\.test\.ts$/ })],
        test: {
          name: 'interpreted',
          include: ['test/{engine,rules,data,interop}/**/*.test.ts', 'test/promise/combinations/*.test.ts'],
          setupFiles: ['test/promise/forbid-code-generation.ts'],
        },
      },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          globalSetup: 'test/package/pack-once.ts',
          fileParallelism: false,
          testTimeout: 600_000,
        },
      },
    ],
  },
});
