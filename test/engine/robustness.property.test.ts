import fc from 'fast-check';
import { DefinitionError, Field, Rule, safeParseSync, t, validateBody } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';
import { CONSTRAINTS, SAMPLE_TEXTS } from '../support/constraints';
import { described, KEYS } from '../support/generated-types';
import { RULE_SAMPLES } from '../types/rule-samples';

const scalar = fc.oneof(
  fc.constantFrom(...SAMPLE_TEXTS, null, true, false, 0, 1, 2, 1.5, 1e300, 'x', 'on'),
  fc.string({ unit: 'binary' }),
  fc.double({ noNaN: true }),
);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...KEYS, 'a[b]', 'a[]', '0'), tie('json'), { maxKeys: 3 }),
  ),
}));

const NEEDS_THE_APP = /^(?:exists|unique|can|current_password|active_url)/;
const decorators = [
  ...RULE_SAMPLES.filter(([, text]) => !NEEDS_THE_APP.test(text)).map(([, text]) => ({
    name: text,
    make: (each) => Rule(text, { each }),
  })),
  ...CONSTRAINTS.map(({ name, decorator }) => ({ name, make: (each) => decorator({ each }) })),
];

const COLLECTIONS = ['array', 'set', 'map', 'record', 'tuple'];

function deepFreeze(value) {
  if (typeof value === 'object' && value !== null)
    for (const child of Object.values(Object.freeze(value))) deepFreeze(child);
  return value;
}

/** Undefined where the rules do not suit the type, which is reported before any input is seen. */
function classFor(type, chosen) {
  const Class = classWith({
    a: [...chosen.map(({ rule, each }) => rule.make(each && COLLECTIONS.includes(type.kind))), Field(type)],
  });
  try {
    validateBody(Class);
    return Class;
  } catch (error) {
    if (error instanceof DefinitionError) return undefined;
    throw error;
  }
}

/** The input is frozen, so changing it would throw. */
function check(Class, hasType, input, from) {
  const { success, data, error } = safeParseSync<any>(Class, deepFreeze(input), { from });
  if (!success)
    expect(error.issues.map(({ message }) => message).join()).not.toMatch(
      /undefined|\[object|:(?:min|max|values?|other|date|size)\b/,
    );
  else expect(Object.keys(data).every((key) => key === 'a' && hasType(data.a))).toBe(true);
  return success;
}

test.each(decorators)('$name never throws, whatever the input', (rule) => {
  const Class = classFor(t.unknown, [{ rule, each: false }]);
  fc.assert(
    fc.property(
      json,
      json,
      fc.constantFrom('body', 'form'),
      (a, b, from) => void check(Class, () => true, { a, b }, from),
    ),
    { seed: 7, numRuns: 60 },
  );
});

test('a success has the declared type, over generated classes and rules', () => {
  const rules = fc.array(fc.record({ rule: fc.constantFrom(...decorators), each: fc.boolean() }), { maxLength: 2 });
  const cases = described.chain((type) =>
    fc.tuple(fc.constant(type), rules, fc.array(fc.tuple(fc.oneof(type.inputs, json), json), { minLength: 8 })),
  );
  let successes = 0;
  const property = fc.property(cases, fc.constantFrom('body', 'form'), ([{ type, holds }, chosen, inputs], from) => {
    const Class = classFor(type, chosen) ?? classFor(type, []);
    const mayBeNull = chosen.some(({ rule }) => rule.name === 'nullable');
    for (const [a, b] of inputs)
      successes += Number(check(Class, (value) => mayBeNull || holds(value), { a, b }, from));
  });
  fc.assert(property, { seed: 11, numRuns: 1200 });
  expect(successes).toBeGreaterThan(2000);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
