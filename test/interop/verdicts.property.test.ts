import 'typed-requests';
import { plainToInstance } from 'class-transformer';
import { IsOptional, validateSync } from 'class-validator';
import fc from 'fast-check';
import { safeParseSync } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';
import { CONSTRAINTS, SAMPLE_TEXTS } from '../support/constraints';

const SCALARS = [...SAMPLE_TEXTS, 0, 1, 2, 3, -1, 1.5, 1.25, 1e-7, 2 ** 53, true, false, null, 'Pro'];
const VALUES = [...SCALARS, undefined, [], ['x'], ['x', 'x'], [1, 2, 3], {}, { a: 1 }, { hasOwnProperty: 1 }];

function theirs(Class, input) {
  try {
    const errors = validateSync(plainToInstance(Class, input) as object);
    return {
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

function compare(constraints, { each, optional }) {
  const Class = classWith({
    a: [...(optional ? [IsOptional()] : []), ...constraints.map(({ decorator }) => decorator({ each }))],
  });
  return (input) => {
    const expected = theirs(Class, input);
    const ours = safeParseSync(Class, input);
    const names = constraints.map(({ name }) => name);
    const situation = JSON.stringify({ names, each, optional, input });
    // Where the pair throws, we only have to answer.
    if (expected === undefined) return ours.success;
    if (ours.success !== expected.success)
      expect(ours.success, situation).toBe(documentedVerdict({ names, each, value: input.a }));
    else if (
      !ours.success &&
      input.a !== undefined &&
      !each &&
      documentedVerdict({ names, each, value: input.a }) === undefined
    ) {
      expect(expected.messages, situation).toEqual(
        expect.arrayContaining(ours.error.issues.map(({ message }) => message)),
      );
    }
    return ours.success;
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
    (chosen, flags, values) => {
      const check = compare(chosen, flags);
      for (const a of values) check({ a });
    },
  );
  fc.assert(property, { seed: 2026, numRuns: 1500 });
});
