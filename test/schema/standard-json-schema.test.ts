import Ajv from 'ajv';
import { Data, Field, standardSchema, t } from 'typed-requests';
import { expect, test } from 'vitest';

class Basket extends Data {
  @Field([t.int]) ids!: number[];
}

test('a Standard Schema has JSON Schemas for its input and its output, in either draft', () => {
  const { input, output } = standardSchema(t.tuple(Basket, BigInt), { naming: 'PascalCase' })['~standard'].jsonSchema;
  const verdicts = (schema) => [1, '1', 'x'].map((last) => new Ajv().validate(schema, [{ Ids: [1] }, last]));
  expect(verdicts(input({ target: 'draft-07' }))).toEqual([true, true, false]);
  expect(verdicts(output({ target: 'draft-07' }))).toEqual([false, true, false]);
  expect(Basket['~standard'].jsonSchema.input({ target: 'draft-2020-12' })).toMatchObject({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    required: ['ids'],
  });
  expect(() => input({ target: 'draft-04' })).toThrow("'draft-2020-12' or 'draft-07'");
});
