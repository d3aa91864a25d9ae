// The other files' tests again, on the oldest class-validator in the peer range. All copies share one store, so it has a file to itself.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { getMetadataStorage, IsOptional } from 'class-validator';
import { describe, expect, test, vi } from 'vitest';
import { classWith } from '../support/check';

vi.mock('class-validator', () => import('class-validator-oldest'));

// @nestjs/mapped-types asks Node for it.
const require = createRequire(import.meta.filename);
require('class-validator-oldest');
require.cache[require.resolve('class-validator')] = require.cache[require.resolve('class-validator-oldest')];

test('runs on the oldest version in the peer range', async () => {
  const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { version } = require('class-validator-oldest/package.json');
  expect(peerDependencies['class-validator'].split(' ')[0]).toBe(`^${version}`);
  const { PartialType } = await import('@nestjs/mapped-types');
  const Class = PartialType(classWith({ a: IsOptional() }));
  const records = getMetadataStorage().getTargetValidationMetadatas(Class, '', false, false);
  expect(records.map(({ name }) => name)).toEqual([undefined, undefined]);
});

describe('conditions', () => import('./conditions.test'));
describe('custom constraints', () => import('./custom-constraints.test'));
describe('class-transformer', () => import('./transformer.test'));
describe('verdicts', () => import('./verdicts.property.test'));
