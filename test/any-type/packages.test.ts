import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { built, IS_WHOLE, library, schemas } from './program';

/** The exported types without parameters whose names match, as import types. */
function typesIn(folder, names) {
  const files = readdirSync(`node_modules/${folder}`, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  return files.sort().flatMap((file) => {
    const text = readFileSync(`node_modules/${folder}/${file}`, 'utf8');
    return [...text.matchAll(/^export (?:declare )?(?:interface|type) (\w+)\b(?!<)/gm)]
      .filter(([, name]) => names.test(name))
      .map(([, name]) => `import('./node_modules/${folder}/${file.replace('.d.ts', '.js')}').${name}`);
  });
}

const DECIMAL = `import Stripe from 'stripe'; const sample = Stripe.Decimal.zero;
  defineType(sample.constructor as new () => typeof sample, { wire: t.string, in: Stripe.Decimal.from, out: String });`;

/** The keys that take a file or a stream. The error names the key and the way out. */
const NOT_JSON =
  /, at `(?:files?|image|input_reference|video|data)`, .* Use a type that JSON can hold|file\.data: .* defineType/;

test.each([
  ['@octokit/webhooks-types', '', /./, ''],
  ['@slack/types', '/dist', /./, ''],
  ['stripe', '/cjs/resources', /Params$/, DECIMAL],
  ['openai', '/resources', /Params(?:Base|Streaming|NonStreaming)?$/, ''],
])('the types of %s can be declared', (name, folder, names, setUp) => {
  const all = typesIn(name + folder, names);
  const types = all.filter((_, index) => IS_WHOLE || index % 12 === 0);
  const head = `import { defineType, t } from 'typed-requests'; ${setUp.replace(/\n/g, '')} export const types: any[] = [];`;
  const lines = types.map((type, index) => `types[${index}] = () => t.of<${type}>();`);
  const program = built({ types: [head, ...lines] }, [name]);
  onTestFinished(program.remove);
  const made = program.load('types').types;
  const problems = types.flatMap((type, index) => {
    const atBuild = program.errors.types.get(index + 1);
    if (atBuild) return [[type, atBuild]];
    try {
      library.safeParseSync(made[index](), {}, { exact: true, warnings: 'throw' });
      schemas.jsonSchemaOf(made[index](), { exact: true, refs: true });
      return [];
    } catch (error) {
      return [[type, error.message]];
    }
  });
  console.info(`${name}: ${types.length - problems.length} of ${types.length} can be declared`, problems);
  expect(types.length).toBeGreaterThan(10);
  expect(problems.filter(([, message]) => !NOT_JSON.test(message))).toEqual([]);
});
