import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { RULE_SAMPLES } from './types/rule-samples';

// The built package, not the source. A name on this page is a promise: add to it, and never remove one.
const require = createRequire(import.meta.url);
const exportsOf = (entry) => Object.keys(require(entry)).sort();

const BESIDE_THE_RULES = `
  BackedEnum Cast Clean Computed Split defineType sibling Data DefinitionError EnumsBy Field FromCookie FromHeader FromParam FromQuery FromRequest FromServer Load Hidden Ignore MapName
  NotNullableError OmitOf Optional PartialOf PickOf Rule Rules TypedRequest UnitEnum UploadedFile Validate ValidationError
  casts columnCast defaultInferrers defineRule enumOf errorHandler handle param reply rulesOf safeParse safeParseSync sqlLookup
  standardSchema t toPlain typedRequests validateBody validateParams validateQuery verifyEncoding
`
  .trim()
  .split(/\s+/);

test('the main entry exports these names and the rule decorators', () => {
  const pascal = RULE_SAMPLES.map(([, text]) =>
    text.split(':')[0].replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase()),
  );
  const decorators = pascal.map((name) => (name in globalThis ? `${name}Type` : name));
  expect(exportsOf('typed-requests')).toEqual([...BESIDE_THE_RULES, ...decorators].sort());
});

test('the other entries export these', () => {
  expect(Object.keys(require('typed-requests/package.json').exports)).toEqual([
    '.',
    './locales',
    './openapi',
    './nest',
    './register',
    './vite',
    './esbuild',
    './rollup',
    './webpack',
    './bun',
    './jest',
    './package.json',
  ]);
  expect(exportsOf('typed-requests/locales')).toEqual(['de', 'en', 'es', 'fr']);
  expect(exportsOf('typed-requests/openapi')).toEqual(['jsonSchemaOf', 'openApi']);
  expect(exportsOf('typed-requests/nest')).toEqual(['TypedRequestPipe']);
  expect(exportsOf('typed-requests/jest')).toEqual(['createTransformer']);
  expect(Object.keys(require('typed-requests/webpack')())).toEqual(['apply']);
  for (const bundler of ['vite', 'esbuild', 'rollup', 'bun'])
    expect(require(`typed-requests/${bundler}`)().name).toBe('typed-requests');
});
