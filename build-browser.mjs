// Writes dist/browser: an ES module for each source file, so that a bundler keeps only what a page uses. It is behind
// the conditions `browser` and `module` together. Node, Jest and Vitest never match both, so they load one build only.
// In package.json, `sideEffects` and `imports` name files of this build.
import { isAbsolute, resolve } from 'node:path';
import MagicString from 'magic-string';
import { build } from 'rolldown';

const source = (name) => resolve(`src/${name}.ts`);
const isPackage = (id) => !id.startsWith('.') && !isAbsolute(id) && !id.startsWith('src/');

/** These lead to a rule by its name, so a page that uses one gets every rule. Other pages get those that they import. */
const NAME_RULES = 'AnyOf, defaultInferrers, defineRule, Rule, Rules, typedRequests, Validate';

const AUDITS = ['audit/audit', 'interop/audit-validator', 'interop/audit-transformer'];

/** Modules that exist only in this build, or that stand in for a source file. */
const MODULES = {
  browser: `
    import 'reflect-metadata';
    export * from './index.js';
    export { ${NAME_RULES} } from './rules/with-every-rule.js';
    export { UploadedFile } from './files/with-file-types.js';`,

  'rules/with-every-rule': `
    import * as own from '../index.js';
    import * as catalogue from './catalogue.js';
    import { definitions } from './define-rule.js';
    const withEveryRule = (value) => Object.assign(definitions, { catalogue }) && value;
    ${NAME_RULES.replace(/(\w+),?/g, 'export const $1 = withEveryRule(own.$1);')}`,

  // What tells a file's type is larger than all the rest. Any class can hold an upload, but only code that names
  // `UploadedFile` can make one, so it comes with that name. It needs `Buffer`, so it loads on first use.
  'files/late-file-content': `
    export let inspectContent;
    export const withInspector = (inspect, value) => (inspectContent = inspect) && value;`,
  'files/with-file-types': `
    import { withInspector } from './late-file-content.js';
    import { UploadedFile as Own } from './uploaded-file.js';
    const inspect = async (upload) => (await import('./file-content.js')).inspectContent(upload);
    export const UploadedFile = withInspector(inspect, Own);`,

  // A Standard Schema can also give its JSON Schema, which a form does not ask for. The writers come with their entry.
  'schema/late-json-schema': `
    import { DefinitionError } from '../errors/definition-error.js';
    export let jsonSchemaOf = () => {
      throw new DefinitionError("In a browser, a Standard Schema's jsonSchema needs import 'typed-requests/openapi'.");
    };
    export const writeSchemasWith = (write) => { jsonSchemaOf = write; };`,
  'browser-openapi': `
    import { jsonSchemaOf } from './schema/json-schema.js';
    import { writeSchemasWith } from './schema/late-json-schema.js';
    export * from './openapi.js';
    writeSchemasWith(jsonSchemaOf);`,

  // What only gives warnings, and the same under the condition `production`.
  'audit/every-audit': AUDITS.map((name) => `export * from '../${name}.js';`).join('\n'),
  'audit/no-audit': `
    const nothing = () => [];
    export {
      nothing as auditRuleSet, nothing as auditRoute, nothing as auditValidator, nothing as auditTransformer,
    };`,

  // A form gains nothing by generated code, and under a Content-Security-Policy each attempt would be reported.
  'compiler/accept': 'export const compileAcceptor = () => undefined;',
  'output/generated': 'export class WriterProgram { forValue() {} forInstance() {} }',

  // The parser is larger than a form's whole bundle. `undefined` says that the source cannot be read.
  'guesses/parse-source': 'export const parseSource = () => undefined;',

  // A bundle's modules have no children.
  'guesses/module-tree': 'export const searchModuleTree = () => {};',

  // `undefined` says that copies of class-validator cannot be compared, so nothing of it is pulled in.
  'interop/bundled-validators': 'export const bundledValidators = () => undefined;',
};
const modules = new Map(Object.entries(MODULES).map(([name, code]) => [source(name), code]));

function resolveId(id, importer = '.') {
  // The same without its stand-ins for Map and Set.
  if (id === 'reflect-metadata') return { id: 'reflect-metadata/lite', external: true };
  if (isPackage(id)) return { id, external: true };
  const file = resolve(importer, '..', id.replace(/\.js$/, '.ts'));
  const isImport = (name, by) => file === source(name) && importer.startsWith(resolve('src', by));
  if (isImport('interop/bundled-stores', 'interop')) return { id: './bundled-stores.cjs', external: 'absolute' };
  if (importer !== source('audit/every-audit') && AUDITS.some((name) => isImport(name, '.')))
    return { id: '#audit', external: true };
  if (isImport('files/file-content', 'files/uploaded-file')) return source('files/late-file-content');
  if (isImport('files/uploaded-file', 'express')) return source('files/with-file-types');
  if (isImport('schema/json-schema', 'data/standard-schema')) return source('schema/late-json-schema');
  return file;
}

/** Takes out of a kind the two methods that only generated code asks for. */
function withoutGenerators(code, { body }) {
  const output = new MagicString(code);
  const calls = body.flatMap(({ declaration }) => declaration?.declarations?.map(({ init }) => init) ?? []);
  for (const { properties } of calls.flatMap((call) => (call?.callee?.name === 'defineKind' ? call.arguments : [])))
    for (const { key, start, end } of properties)
      if (key?.name === 'asSent' || key?.name === 'cases') output.remove(start, code[end] === ',' ? end + 1 : end);
  return output.toString();
}

function transform(code, id) {
  if (id.startsWith(resolve('src/kinds'))) return withoutGenerators(code, this.parse(code, { lang: 'ts' }));
  if (id !== source('files/file-content')) return null;
  // An ES module has no `require`, so a package that Node loads late is imported.
  return `import * as imageSizes from 'image-size';\n${code.replace("require('image-size')", 'imageSizes')}`;
}

/** Lets a bundler drop each constant that a page does not use, such as a rule, although a call makes it. */
function renderChunk(code) {
  const output = new MagicString(code);
  for (const statement of this.parse(code).body) {
    // A bundler ignores an import that is only for its side effects, and warns of it.
    if (statement.specifiers?.length === 0 && statement.source?.value.startsWith('.'))
      output.remove(statement.start, statement.end);
    for (const { init } of statement.declarations ?? []) {
      if (init && !/Literal$|Function/.test(init.type))
        output.appendLeft(init.start, '/* @__PURE__ */ (() => (').appendRight(init.end, '))()');
    }
  }
  return output.toString();
}

await build({
  input: ['browser', 'browser-openapi', 'locales', 'audit/every-audit', 'audit/no-audit'].map(source),
  platform: 'neutral',
  // This build is always in a bundle, also where the bundle is then run as CommonJS.
  transform: { define: { 'typeof module': '"undefined"', 'typeof require': '"undefined"' } },
  plugins: [{ name: 'for-browsers', resolveId, load: (id) => modules.get(id), transform, renderChunk }],
  output: {
    dir: 'dist/browser',
    cleanDir: true,
    entryFileNames: '[name].mjs',
    preserveModules: true,
    preserveModulesRoot: 'src',
    minify: false,
    comments: { annotation: true, jsdoc: false, legal: false },
  },
});

// Its `require` calls stay in CommonJS, where every bundler follows them and lets them fail.
await build({
  input: source('interop/bundled-stores'),
  external: isPackage,
  output: { file: 'dist/browser/interop/bundled-stores.cjs', format: 'cjs', comments: false },
});
