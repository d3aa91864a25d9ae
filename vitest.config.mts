import { defineConfig } from 'vitest/config';

const source = (file: string): string => new URL(`./src/${file}.ts`, import.meta.url).pathname;

export default defineConfig({
  resolve: {
    alias: [
      { find: /^typed-requests$/, replacement: source('index') },
      { find: /^typed-requests\/(locales|openapi)$/, replacement: source('$1') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/fixtures/**', 'test/.scratch/**'],
    testTimeout: 60_000,
    // Far from UTC, so that a date read in the server's zone shows.
    env: { TZ: 'Pacific/Auckland' },
  },
});
