import { readFileSync } from 'node:fs';
import { Field, Rules, safeParseSync, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, rulesByPath } from '../support/check';

const rows = readFileSync(new URL('../fixtures/laravel-verdicts.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

// PHP's date parser reads a lone "b" as the military time zone B, so Laravel compared these with the current time and
// never looked at the field b. The verdicts here are those of the rule's meaning.
const COMPARED_WITH_NOW = new Map([
  ['date|after_or_equal:b 2024-06-15 2024-06-15', {}],
  ['date|after_or_equal:b 2024-06-16 2024-06-15', {}],
  ['date|before:b 2024-06-16 2024-06-15', { a: ['before'] }],
  ['date|before_or_equal:b 2024-06-16 2024-06-15', { a: ['before_or_equal'] }],
  ['date_format:d/m/Y|after:b 02/03/2024 02/02/2024', {}],
]);
const keyOf = ({ rules, input }) => `${rules.a} ${input.a} ${input.b}`;
const classFor = (rules) => classWith({ a: Field(t.unknown) }, Rules(rules));

test.each(rows.filter((row) => !COMPARED_WITH_NOW.has(keyOf(row))))('$rules on $input', (row) => {
  const result = safeParseSync<any>(classFor(row.rules), row.input);
  expect(rulesByPath(result)).toEqual(row.failed);
  if ('kept' in row) expect('a' in result.data).toBe(row.kept);
});

test('a date rule compares with the field b, where Laravel takes "b" for a time zone', () => {
  const accidents = rows.filter((row) => COMPARED_WITH_NOW.has(keyOf(row)));
  expect(accidents.map((row) => failed(classFor(row.rules), row.input))).toEqual([...COMPARED_WITH_NOW.values()]);
});
