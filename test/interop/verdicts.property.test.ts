import 'typed-requests';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { plainToInstance } from 'class-transformer';
import { IsOptional, validateSync } from 'class-validator';
import fc from 'fast-check';
import { safeParseSync } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';
import { CONSTRAINTS, SAMPLE_TEXTS } from '../support/constraints';
import {
  asInheritedHere,
  documentedResult,
  ROWS,
  repeatsConstraint,
  rowsUsed,
} from '../support/documented-differences';
import { dtoFrom, dtoPlans, KINDS, valuesFor } from '../support/drawn-dtos';
import { forgettingClasses } from '../support/forget-classes';
import { ours } from '../support/pair';

// For a longer search: SEED=1 SCALE=20 npx vitest run --project unit test/interop/verdicts
const runs = (count) => ({ seed: Number(process.env.SEED ?? 2026), numRuns: count * Number(process.env.SCALE ?? 1) });

const SCALARS = [...SAMPLE_TEXTS, 0, 1, 2, 3, -1, 1.5, 1.25, 1e-7, 2 ** 53, true, false, null, 'Pro'];
const VALUES = [...SCALARS, undefined, [], ['x'], ['x', 'x'], [1, 2, 3], {}, { a: 1 }, { hasOwnProperty: 1 }];

function theirs(Class, input) {
  try {
    const instance: any = plainToInstance(Class, input);
    const errors = validateSync(instance);
    return {
      value: instance.a,
      success: errors.length === 0,
      messages: errors.flatMap((error) => Object.values(error.constraints ?? {})),
    };
  } catch {
    return undefined;
  }
}

/** The rows of the table in docs/class-validator.md that change a verdict here, each with the verdict that we then give. */
function documentedVerdict({ names, each, value }) {
  const items = each && Array.isArray(value) ? value : [value];
  const has = (...some) => names.some((name) => some.includes(name));
  if (each && !Array.isArray(value)) return false;
  if (value === undefined && has('IsBoolean')) return true;
  if (has('IsInt') && items.some((item) => Number.isInteger(item) && !Number.isSafeInteger(item))) return false;
  if (has('IsEnum') && items.some((item) => item === 'Pro' || item === 'Free')) return false;
  if (has('IsDate', 'MinDate', 'MaxDate') && items.some((item) => /^\d{4}-\d\d-\d\d/.test(String(item)))) return true;
  return undefined;
}

/** The table's row on keys such as `toString`, which class-transformer drops. */
const hasMethodKey = (value) =>
  typeof value === 'object' &&
  Object.entries(value ?? {}).some(([key, inner]) => key in Object.prototype || hasMethodKey(inner));

function compare(constraints, { each, optional }) {
  const Class = classWith({
    a: [...(optional ? [IsOptional()] : []), ...constraints.map(({ decorator }) => decorator({ each }))],
  });
  return (input) => {
    const expected = theirs(Class, input);
    const result: any = safeParseSync(Class, input);
    const names = constraints.map(({ name }) => name);
    const situation = JSON.stringify({ names, each, optional, input });
    // Where the pair throws, we only have to answer.
    if (expected === undefined) return result.success;
    if (result.success !== expected.success)
      expect(result.success, situation).toBe(documentedVerdict({ names, each, value: input.a }));
    else if (result.success) {
      const value = hasMethodKey(input.a) ? input.a : expected.value;
      if (!isDeepStrictEqual(result.data.a, value)) expect(result.data.a, situation).toEqual(value);
    } else if (input.a !== undefined && !each && documentedVerdict({ names, each, value: input.a }) === undefined) {
      expect(expected.messages, situation).toEqual(
        expect.arrayContaining(result.error.issues.map(({ message }) => message)),
      );
    }
    return result.success;
  };
}

test('covers all the built-in decorators', () => {
  expect(CONSTRAINTS.length).toBeGreaterThan(100);
});

test.each(CONSTRAINTS)('@$name gives the same verdicts and messages', (constraint) => {
  const check = compare([constraint], { each: false, optional: false });
  const verdicts = [...VALUES, ...constraint.samples].map((a) => check({ a }));
  expect(new Set(verdicts)).toEqual(new Set([true, false]));
});

test('combinations differ only as the docs say', () => {
  const scalar = fc.oneof(
    fc.constantFrom(...SCALARS),
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.emailAddress(),
    fc.integer({ min: -3, max: 5 }),
  );
  const value = fc.oneof(
    fc.constantFrom(...VALUES),
    scalar,
    fc.array(scalar, { maxLength: 3 }),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const constraints = fc.uniqueArray(fc.constantFrom(...CONSTRAINTS), { minLength: 1, maxLength: 2 });
  const property = fc.property(
    constraints,
    fc.record({ each: fc.boolean(), optional: fc.boolean() }),
    fc.array(value, { minLength: 10 }),
    forgettingClasses((chosen, flags, values) => {
      const check = compare(chosen, flags);
      for (const a of values) check({ a });
    }),
  );
  fc.assert(property, runs(600));
});

test('subclasses, mapped types, conditions and queries give the same values, apart from the rows of the table', () => {
  const settings = fc.record({ from: fc.constantFrom('body', 'query'), unknownKeys: fc.constantFrom('strip', 'keep') });
  const verdicts = { passed: 0, failed: 0 };
  const compareAll = (plan, options) => {
    const Class = dtoFrom(plan);
    const Reference = asInheritedHere(Class);
    // Inside a nested class, the constraints have no messages of their own.
    const isWorded = plan.hasMessages && !KINDS[plan.kind].isNested && !repeatsConstraint(Reference);
    for (const a of valuesFor(plan.kind, options.from)) {
      for (const others of [{ mode: 'on' }, { undeclared: 'x' }]) {
        const input: any = a === undefined ? others : { ...others, a };
        const expected = documentedResult(plan, Reference, input, options);
        const { data, messages } = ours(Class, input, options);
        if (!isDeepStrictEqual(data, expected.data)) expect(data, JSON.stringify(input)).toStrictEqual(expected.data);
        verdicts[data ? 'passed' : 'failed']++;
        if (isWorded && expected.messages && !messages?.every((message) => expected.messages.includes(message)))
          expect(expected.messages, JSON.stringify(input)).toEqual(expect.arrayContaining(messages ?? []));
      }
    }
  };
  fc.assert(fc.property(dtoPlans, settings, forgettingClasses(compareAll)), runs(400));

  expect(Math.min(verdicts.passed, verdicts.failed)).toBeGreaterThan(2000);
  expect([...rowsUsed].sort()).toEqual(Object.values(ROWS).sort());
  const table = readFileSync('docs/class-validator.md', 'utf8').split('\n');
  expect(table.map((line) => line.split('|')[1]?.trim())).toEqual(expect.arrayContaining([...rowsUsed]));
});
