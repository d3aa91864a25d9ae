import Decimal from 'decimal.js';
import fc from 'fast-check';
import { Data, Field, toPlain } from 'typed-requests';
import { expect, test } from 'vitest';
import { Misfit } from '../../src/output/misfit';
import { responseWriter } from '../../src/output/response';
import { ResponseWalk } from '../../src/output/response-walk';
import { outputRootOf } from '../../src/rule-set/output-root';
import { answers } from '../support/generated-answers';

class OwnDate extends Date {
  override toJSON() {
    return 'own';
  }
}
const ownList = Object.assign([1], { toJSON: () => 'own' });
const ODD = [
  undefined,
  null,
  Number.NaN,
  1.5,
  'x',
  1n,
  new Date(Number.NaN),
  new OwnDate(0),
  ownList,
  {},
  new Map(),
  Promise.resolve(),
];

/** A copy with one value in it replaced. `steps` choose the place. */
function spoil(value, steps, odd) {
  const keys = typeof value === 'object' && value !== null && !(value instanceof Decimal) ? Object.keys(value) : [];
  if (steps.length === 0 || keys.length === 0) return odd;
  const key = keys[steps[0] % keys.length];
  const copy = Object.setPrototypeOf(Array.isArray(value) ? [...value] : { ...value }, Object.getPrototypeOf(value));
  return Object.defineProperty(copy, key, { value: spoil(value[key], steps.slice(1), odd) });
}

const cases = fc.tuple(answers, answers).chain(([own, other]) => {
  const fitting = own.pairs.map(([value]) => value);
  const spoilt = fc
    .tuple(fitting, fc.array(fc.nat(), { maxLength: 4 }), fc.constantFrom<unknown>(...ODD))
    .map(([value, steps, odd]) => spoil(value, steps, odd));
  const values = fc.oneof(
    fitting,
    spoilt,
    spoilt,
    other.pairs.map(([value]) => value),
  );
  return fc.tuple(fc.constant(own.type), fc.array(values, { minLength: 8, maxLength: 8 }));
});

/** The text shows the order of the keys, and the value a key that holds undefined. */
function outcomeOf(write) {
  try {
    const plain = write();
    return { plain, text: JSON.stringify(plain) };
  } catch (error) {
    return { error: String(error instanceof Misfit ? error.toError() : error) };
  }
}

test('the generated writer of a response agrees with the walk, also on values that do not fit', () => {
  const property = fc.property(cases, fc.constantFrom<any>({}, { enums: 'name' }), ([type, values], route) => {
    const write = responseWriter(type, { route, app: {} });
    const { node, enums } = outputRootOf(type, { route, app: {} });
    for (const value of values)
      expect(outcomeOf(() => write(value))).toEqual(outcomeOf(() => new ResponseWalk(route).value(node, value, enums)));
  });
  fc.assert(property, { seed: 31, numRuns: 1000, endOnFailure: true });
});

test('the generated writer of an instance agrees with the walk, which toPlain takes when it is given options', () => {
  const property = fc.property(cases, ([type, values]) => {
    class Holder extends Data {
      @Field(type) held: unknown;
    }
    for (const held of values) {
      const holder = Object.assign(new Holder(), { held });
      expect(outcomeOf(() => toPlain(holder))).toEqual(outcomeOf(() => toPlain(holder, {})));
    }
  });
  fc.assert(property, { seed: 37, numRuns: 1000, endOnFailure: true });
});
