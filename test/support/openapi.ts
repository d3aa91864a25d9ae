import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Validator } from '@seriousme/openapi-schema-validator';
import { openApi } from 'typed-requests/openapi';
import { expect } from 'vitest';

export const end: any = () => undefined;
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** The document, once a schema validator and Redocly's recommended rules have found no error in it. */
export async function documentOf(app, options?): Promise<any> {
  const document = openApi(app, { title: 'Test', version: '1' }, options);
  const config = await createConfig({ extends: ['recommended'] });
  const problems = await lintFromString({ source: JSON.stringify(document), config });
  expect(problems.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  expect(await new Validator().validate(structuredClone(document) as any)).toEqual({ valid: true });
  return document;
}
