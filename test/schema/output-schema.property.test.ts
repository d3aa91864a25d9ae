import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import express from 'express';
import fc from 'fast-check';
import request from 'supertest';
import { handle } from 'typed-requests';
import { jsonSchemaOf, openApi } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { responseWriter } from '../../src/output/response';
import { answers, SECRET } from '../support/generated-answers';

const ajv = (options) => addFormats(new Ajv({ ownProperties: true, ...options }));
const options = fc.constantFrom<any>({}, { enums: 'name' }, { naming: 'PascalCase', unknownKeys: 'keep' });
const cases = answers.chain((each) =>
  fc.tuple(fc.constant(each), fc.array(each.pairs, { minLength: 3, maxLength: 3 })),
);

test('an answer has what its type declares and nothing else, and Ajv accepts it by the output schema', () => {
  const validator = ajv({ strictTypes: false, strictTuples: false });
  const property = fc.property(cases, options, ([{ type, isAmbiguous }, pairs], route) => {
    const write = responseWriter(type, { route, app: {} });
    const schema = jsonSchemaOf(type, { ...route, io: 'output' });
    const validate = validator.compile(schema);
    for (const [value, json] of pairs) {
      const text = JSON.stringify(write(value));
      expect(text).not.toContain(SECRET);
      expect(validate(JSON.parse(text)), `${text} ${JSON.stringify(schema)}`).toBe(true);
      if (!isAmbiguous && Object.keys(route).length === 0) expect(text).toBe(JSON.stringify(json));
    }
  });
  fc.assert(property, { seed: 23, numRuns: 800, endOnFailure: true });
});

test("a route's answer fits the schema that the document gives for it", async () => {
  const property = fc.asyncProperty(cases, options, async ([{ type }, [[value]]], route) => {
    const app = express().get(
      '/',
      handle(() => value, { ...route, returns: type }),
    );
    const { paths, components }: any = openApi(app, { title: 'Test', version: '1' });
    const { schema } = paths['/'].get.responses[200].content['application/json'];
    const { text } = await request(app).get('/').expect(200);
    expect(text).not.toContain(SECRET);
    expect(ajv({ strict: false }).validate({ ...schema, components }, JSON.parse(text)), text).toBe(true);
  });
  await fc.assert(property, { seed: 29, numRuns: 150, endOnFailure: true });
});
