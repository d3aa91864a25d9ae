import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareAmounts } from '../../src/values/decimals';

// A shared start makes ties in floating point common.
const amount = fc
  .tuple(
    fc.constantFrom('', '-'),
    fc.constantFrom('0', '00', '9999999999999999', '1'),
    fc.stringMatching(/^\d{0,3}\.\d{0,25}$/),
    fc.constantFrom('', 'e2', 'E-400'),
  )
  .map((parts) => parts.join(''));

test('decimal text is ordered as decimal.js orders it', () => {
  fc.assert(
    fc.property(
      amount,
      amount,
      (left, right) => Math.sign(compareAmounts(left, right)) === new Decimal(left).comparedTo(right),
    ),
    { seed: 3, numRuns: 5000 },
  );
});

test('no amount reaches an open bound', () => {
  expect(compareAmounts(10n ** 400n, Infinity)).toBeLessThan(0);
  expect(compareAmounts(-(10n ** 400n), -Infinity)).toBeGreaterThan(0);
  expect(compareAmounts(Infinity, Infinity)).toBe(0);
});
