import { readFileSync } from 'node:fs';
import { Field, Rules, safeParseSync, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, rulesByPath } from '../support/check';

const rows = readFileSync(new URL('../fixtures/laravel-verdicts.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(rows)('$rules on $input', (row) => {
  const result = safeParseSync<any>(classWith({ a: Field(t.unknown) }, Rules(row.rules)), row.input);
  expect(rulesByPath(result)).toEqual(row.failed);
  if ('kept' in row) expect('a' in result.data).toBe(row.kept);
});
