import { readFileSync } from 'node:fs';
import * as api from 'typed-requests';
import * as locales from 'typed-requests/locales';
import { expect, test } from 'vitest';
import { definitions } from '../../src/rules/define-rule';
import { oneField } from '../support/check';
import { RULE_SAMPLES } from '../types/rule-samples';

const NAMES = `
  bail nullable sometimes required required_if required_if_accepted required_if_declined required_unless required_with
  required_with_all required_without required_without_all filled present present_if present_unless present_with present_with_all
  missing missing_if missing_unless missing_with missing_with_all prohibited prohibited_if prohibited_if_accepted
  prohibited_if_declined prohibited_unless prohibits exclude exclude_if exclude_unless exclude_with exclude_without
  boolean accepted accepted_if declined declined_if string alpha alpha_dash alpha_num ascii lowercase uppercase starts_with
  ends_with doesnt_start_with doesnt_end_with regex not_regex email url active_url uuid ulid ip ipv4 ipv6 mac_address hex_color
  json base64 encoding numeric integer decimal digits digits_between min_digits max_digits multiple_of size min max between
  gt gte lt lte same different confirmed in not_in array array_keys list required_array_keys in_array in_array_keys contains
  doesnt_contain distinct date date_format date_equals after after_or_equal before before_or_equal timezone exists unique
  current_password enum any_of password can file image mimes mimetypes extensions dimensions object
`
  .trim()
  .split(/\s+/);

const NEVER_FAILS = /^(?:bail|nullable|sometimes|exclude.*)$/;
const docs = readFileSync('docs/rules.md', 'utf8');

test('the list is complete', () => {
  expect([...definitions.keys()].sort()).toEqual(NAMES.toSorted());
});

test.each(NAMES)('%s has its decorator, its string form, its messages and its row in the docs', (name) => {
  const pascal = name.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());
  const exported = pascal in globalThis ? `${pascal}Type` : pascal;
  expect(api).toHaveProperty(exported);

  const [decorator, text] = RULE_SAMPLES.find(([, sample]) => sample.split(':')[0] === name) ?? [];
  expect(api.rulesOf(oneField(api.t.unknown, decorator)).a).toContain(text);
  expect(api.rulesOf(oneField(api.t.unknown, text)).a).toContain(text);

  for (const locale of NEVER_FAILS.test(name) ? [] : Object.values(locales)) {
    expect(Object.keys(locale).filter((key) => key.split('.')[0] === name)).not.toEqual([]);
  }
  expect(docs).toMatch(new RegExp(`^\\| \`${name}[:\`].*\`@${exported}\\(`, 'm'));
});
