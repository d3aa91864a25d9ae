import express from 'express';
import { Data, handle, type Int, t } from 'typed-requests';
import { jsonSchemaOf, openApi } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { Field } from '../support/field';

/**
 * A search.
 * @example { "zip": "01234" }
 */
class Search extends Data {
  /**
   * Where to look.
   * @example 12345
   * @example "01234"
   */
  @Field(String, { description: 'Where to look.', examples: ['12345', '01234'] }) zip!: string;
  /**
   * @example [1, 2]
   * @deprecated Use `zip`.
   */
  @Field([t.int], { optional: true, examples: [[1, 2]], deprecated: true }) areas?: Int[];
}

test.each(['input', 'output'] as const)('the schema of %s has examples, and says what is deprecated', (io) => {
  expect(jsonSchemaOf(Search, { io }).properties).toMatchObject({
    zip: { description: 'Where to look.', examples: ['12345', '01234'] },
    areas: { examples: [[1, 2]], deprecated: true },
  });
});

test('a deprecated field is a deprecated parameter', () => {
  const app = express().get(
    '/',
    handle(Search, () => {}),
  );
  const { parameters }: any = openApi(app, { title: 'Test', version: '1' }).paths['/'].get;
  expect(parameters.map(({ deprecated }) => deprecated)).toEqual([undefined, true]);
});

test.runIf(process.env.TYPES === 'inferred')("a class's own comment describes its schema", () => {
  expect(jsonSchemaOf(Search)).toMatchObject({ description: 'A search.', examples: [{ zip: '01234' }] });
});
