import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Cast, Clean, casts, Field, Lowercase, PartialOf, safeParseSync, t } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { classWith, oneField } from '../support/check';

const ajv = addFormats(new Ajv({ strictTypes: false, strictTuples: false }));

enum Tier {
  Free,
  Pro,
}
const Prefs = classWith({ theme: Field(String), emails: Field(Boolean), note: Field(String, { nullable: true }) });
const tagged = (kind) => t.object({ kind: t.literal(kind), [kind]: t.int });

test.each<any>([
  ['a list as the whole input', [Prefs], [[], [{ theme: 'a' }]], [{}, [{}]]],
  ['a tagged union', t.union(tagged('a'), tagged('b')), [{ kind: 'b', b: 1 }], [{ kind: 'b', a: 1 }, null]],
  [
    'a union without a tag',
    t.union(t.object({ id: t.int }), Prefs),
    [{ id: 1, other: 1 }, { theme: 'a' }],
    [
      { id: 1, theme: 'a' },
      { id: 1, emails: true },
    ],
  ],
  [
    'a member that has all keys of another',
    t.union(t.object({ id: t.int }), t.object({ id: t.int, coupon: String })),
    [{ id: 1 }, { id: 1, coupon: 'a' }],
    [{ id: 1, coupon: 5 }],
  ],
  [
    'an object beside a record',
    t.union(t.object({ id: t.int }), t.record(String)),
    [{ id: 1 }, { b: 'a' }],
    [{ id: 1, b: 'a' }],
  ],
  [
    'a tag that two members share',
    t.union(tagged('a'), t.object({ kind: t.literal('a'), c: t.int }), tagged('b')),
    [
      { kind: 'a', a: 1, b: 1 },
      { kind: 'b', a: 1, b: 1 },
    ],
    [{ kind: 'a', a: 1, c: 1 }],
  ],
  [
    'a tag that may be left out',
    PartialOf(oneField(t.union(tagged('a'), tagged('b'))), { deep: true }),
    [{ a: { a: 1 } }, { a: { kind: 'a', b: 'x' } }],
    [{ a: { b: 'x' } }, { a: { a: 1, b: 1 } }],
  ],
  ['a class that may be null', t.nullable(Prefs), [null, { theme: 'a' }], [{}]],
  ['a date that may be null', [t.nullable(Date)], [[null, '2026-01-15']], [['soon']]],
  ['a pattern', t.template('usr_', t.int), ['usr_1'], ['usr_x', 'org_1']],
  ['a pattern in a union', t.union(t.pattern(/^a/), t.int), ['ab', 1], ['b']],
  ['a URL', URL, ['https://example.com/'], ['no url', 1]],
  ['any JSON', t.json, [null, { a: [1, { b: null }] }], []],
  ['keys with a pattern', t.record(t.int, { key: t.pattern(/^x-/) }), [{ 'x-a': 1 }], [{ a: 1 }, { 'x-a': 'b' }]],
  ['keys that are numbers', t.map(t.int, { key: t.number }), [{ '-1.5': 1, '1e3': 1 }], [{ a: 1 }]],
  ['keys that are cases', t.map(t.int, { key: Tier }), [{ 1: 1 }], [{ 2: 1 }, { Pro: 1 }]],
  ['an index signature', t.object({ id: String }, { rest: t.int }), [{ id: 'a', b: 1 }], [{ id: 'a', b: 'c' }, {}]],
  ['a deep partial', PartialOf(oneField(Prefs), { deep: true }), [{}, { a: {} }], [{ a: { theme: 1 } }]],
  [
    'a value that is cleaned',
    classWith({ a: [Clean((text) => text.toLowerCase()), Lowercase(), Field(String)] }),
    [{ a: 'A' }],
    [{ a: 1 }],
  ],
  [
    'a cast that splits',
    classWith({ a: Cast(casts.collection(String, { separator: ',' })) }),
    [{ a: '1,2' }, { a: ['1'] }],
    [{ a: [1] }],
  ],
  [
    "absent: 'refuse'",
    Prefs,
    [{ theme: 'a', emails: false, note: null }],
    [
      { theme: 'a', emails: false },
      { theme: 'a', note: null },
    ],
    { absent: 'refuse' },
  ],
])('Ajv and we agree on %s', (_name, type, good, bad, options) => {
  const validate = ajv.compile(jsonSchemaOf(type, options));
  const verdicts = (input) => [input, validate(input), safeParseSync(type, input, options).success];
  expect([...good, ...bad].map(verdicts)).toEqual([
    ...good.map((input) => [input, true, true]),
    ...bad.map((input) => [input, false, false]),
  ]);
});

test('a pattern that a schema cannot say is named', () => {
  expect(jsonSchemaOf(t.pattern(/^a$/i))).toMatchObject({ type: 'string', description: 'Also checked: regex:/^a$/i.' });
});

test('refuses a direction that it does not know', () => {
  expect(() => jsonSchemaOf(Prefs, { io: 'out' as any })).toThrow("'input' or 'output'");
});

test.each(['input', 'output'] as const)(
  'any JSON is any value in %s, and a type that is nearly that is spelt out',
  (io) => {
    const own = t.nullable(
      t.union(
        String,
        Number,
        Boolean,
        [() => own],
        t.record(() => own),
      ),
    );
    const nearly = t.nullable(
      t.union(
        String,
        Number,
        Boolean,
        [String],
        t.record(() => nearly),
      ),
    );
    const { properties, $defs }: any = jsonSchemaOf(t.object({ json: t.json, own, nearly }), { io });
    expect([properties.json, properties.own, Object.keys($defs)]).toEqual([{}, {}, ['Value']]);
  },
);
