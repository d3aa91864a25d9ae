import 'typed-requests';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { IsOptional, Length } from 'class-validator';
import fc from 'fast-check';
import {
  Confirmed,
  DefinitionError,
  Field,
  FromParam,
  MapName,
  Max,
  Regex,
  Rule,
  safeParseSync,
  t,
  Unique,
  validateBody,
} from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { classWith, oneField } from '../support/check';
import { CONSTRAINTS, SAMPLE_TEXTS } from '../support/constraints';
import { described } from '../support/generated-types';
import { RULE_SAMPLES } from '../types/rule-samples';

const ajv = addFormats(new Ajv({ strictTypes: false, strictTuples: false, ownProperties: true })).addFormat(
  'binary',
  true,
);

test('describes the input of a class', () => {
  enum Status {
    Draft = 'draft',
    Live = 'live',
  }
  class Tag {
    @IsOptional() @Length(1, 9) name?: string;
  }
  class Post {
    @FromParam() @Field(t.int) id!: number;
    @Unique('posts') @Max(255) @Regex(/^\w/) @Field(String, { description: 'The headline.' }) title!: string;
    @MapName('post_status') @Field(Status) status = Status.Draft;
    @Field([Tag]) tags!: Tag[];
    @Field(() => Post, { nullable: true }) parent!: Post | null;
  }
  expect(jsonSchemaOf(Post)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Post',
    type: 'object',
    properties: {
      title: {
        type: 'string',
        minLength: 1,
        maxLength: 255,
        pattern: '^\\w',
        allOf: [{ pattern: '\\S' }],
        description: 'The headline.\n\nAlso checked: unique.',
      },
      post_status: { type: 'string', enum: ['draft', 'live'], default: 'draft' },
      tags: { type: 'array', items: { $ref: '#/$defs/Tag' } },
      parent: { anyOf: [{ $ref: '#' }, { type: 'null' }] },
    },
    required: ['title', 'tags'],
    $defs: { Tag: { type: 'object', properties: { name: { type: ['string', 'null'], minLength: 1, maxLength: 9 } } } },
  });
});

test('follows the options, and allows a confirmation in a closed object', () => {
  const validate = ajv.compile(
    jsonSchemaOf(classWith({ newPin: [Confirmed(), Field(String)] }), { naming: 'snake_case', unknownKeys: 'reject' }),
  );
  expect([validate({ new_pin: '1', new_pin_confirmation: '1' }), validate({ new_pin: '1', other: 1 })]).toEqual([
    true,
    false,
  ]);
});

test('gives classes of one name, and types that contain themselves, their own definitions', () => {
  const json = t.union(String, [() => json]);
  const schema: any = jsonSchemaOf(
    classWith({ a: Field(oneField(String)), b: Field(oneField(t.int)), c: Field(json) }),
  );
  expect(Object.keys(schema.$defs)).toEqual(['Subject', 'Subject2', 'Value']);
  const validate = ajv.compile(schema);
  expect([[['x']], [[1]]].map((c) => validate({ a: { a: 'x' }, b: { a: 1 }, c }))).toEqual([true, false]);
});

const TYPES = [
  t.string,
  t.int,
  t.number,
  t.boolean,
  t.array(t.string),
  t.array(t.int),
  t.record(t.int),
  t.literal('x', 'b', 1),
  t.unknown,
  t.union(t.string, t.int),
  t.date,
];
const RULES = [
  ...RULE_SAMPLES.map(([, text]) => ({ name: text, make: () => Rule(text) })),
  ...['regex:/^a|b$/', 'not_regex:/b/', 'gte:2', 'lte:2', 'distinct', 'alpha_num', 'uuid'].map((name) => ({
    name,
    make: () => Rule(name),
  })),
  ...CONSTRAINTS.map(({ name, decorator }) => ({ name, make: () => decorator() })),
];
// The limits that docs/openapi.md lists: variation selectors, and dates with a time.
const texts = [...SAMPLE_TEXTS, 'x', 'b', 'bc', '1', '00:1a:2b:3c:4d:5e', '01HZX3V5K8M9N2P4Q6R7S8T9VW'].filter(
  (text) => !text.includes('\ufe0f'),
);
const VALUES = [
  undefined,
  null,
  true,
  false,
  -1,
  0,
  1,
  2,
  3,
  4,
  1.5,
  ...texts,
  [],
  ['x'],
  ['x', 'x'],
  ['x', 'b', 'c', 'd'],
  [1],
  [1, 2],
  [1, 1],
  {},
  { b: 1 },
  { b: 1, c: 2 },
  { z: 1 },
];

function hasRivalObjects(schema) {
  const holdsObject = (member) => /"\$ref"|"object"/.test(JSON.stringify(member));
  if (typeof schema !== 'object' || schema === null) return false;
  return schema.anyOf?.filter(holdsObject).length > 1 || Object.values(schema).some(hasRivalObjects);
}

const isObject = (value) => typeof value === 'object' && value !== null;
const hasKeys = (value) => isObject(value) && (!Array.isArray(value) || value.some(hasKeys));
const hasDeepKeys = (value) => isObject(value) && Object.values(value).some(hasKeys);

/** Whether the schema takes the input only as long as undeclared keys are allowed. */
const dropsKey = (Class, input) =>
  ajv.validate(jsonSchemaOf(Class), input) && !ajv.validate(jsonSchemaOf(Class, { unknownKeys: 'reject' }), input);

/** Compares the verdicts, and tells whether the schema claimed to say everything. */
function agree(Class, values, label) {
  try {
    validateBody(Class);
  } catch (error) {
    if (error instanceof DefinitionError) return false;
    throw error;
  }
  const schema = jsonSchemaOf(Class);
  const validate = ajv.compile(schema);
  if (JSON.stringify(schema).includes('Also checked')) return false;
  for (const input of values.map((a) => JSON.parse(JSON.stringify({ a })))) {
    const { success } = safeParseSync(Class, input);
    // A listed limit: we refuse what a union's member takes only by dropping, deeper inside it, another member's key.
    if (!success && hasRivalObjects(schema) && hasDeepKeys(input.a) && dropsKey(Class, input)) continue;
    expect(validate(input), `${label} ${JSON.stringify(input)} ${JSON.stringify(schema)}`).toBe(success);
  }
  return true;
}

test('Ajv agrees on every rule that the schema claims to express', () => {
  const claimed = RULES.filter(
    ({ name, make }) => TYPES.filter((type) => agree(classWith({ a: [make(), Field(type)] }), VALUES, name)).length > 0,
  );
  expect(claimed.length).toBeGreaterThan(75);

  const presence = fc.record({ optional: fc.boolean(), nullable: fc.boolean() });
  const more = fc.array(
    fc.oneof(fc.string({ unit: 'grapheme-composite', maxLength: 4 }), fc.integer({ min: -9, max: 9 })),
  );
  const property = fc.property(
    fc.constantFrom(...TYPES),
    fc.uniqueArray(fc.constantFrom(...claimed), { maxLength: 3 }),
    presence,
    more,
    (type, rules, options, values) => {
      agree(
        classWith({ a: [...rules.map(({ make }) => make()), Field(type, options)] }),
        [...VALUES, ...values],
        rules.map(({ name }) => name).join('|'),
      );
    },
  );
  fc.assert(property, { seed: 13, numRuns: 1000 });
});

test('Ajv agrees on generated types', () => {
  const cases = fc
    .tuple(described, described)
    .chain(([own, other]) =>
      fc.tuple(fc.constant(own.type), fc.array(fc.oneof(own.inputs, other.inputs), { minLength: 10 })),
    );
  // Integers beyond 2^53 are another listed limit.
  const isSafe = (value) => !/e\+|\d{16}[,\]}]/.test(JSON.stringify([value]));
  fc.assert(
    fc.property(cases, ([type, values]) => agree(oneField(type), values.filter(isSafe), '')),
    { seed: 17, numRuns: 300 },
  );
});

test.each([
  ['password:min=4,max=6,mixed_case,numbers', t.string, ['aB3', 'aB34', 'ab34', 'aBcd', 'äÖ345', 'aB34567']],
  ['contains:1,2', t.array(t.int), [[], [1], [2, 3, 1]]],
  ['doesnt_contain:a,b', t.array(t.string), [[], ['c'], ['c', 'b']]],
])('%s is said in full', (rule, type, values) => {
  expect(agree(classWith({ a: [Rule(rule), Field(type)] }), values, rule)).toBe(true);
});
