import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isoText } from '../../src/dates/iso-text';

const differs = (time) => isoText(time) !== new Date(time).toISOString();

test('equals toISOString on every day of a whole cycle of leap years, and at its limits', () => {
  const lastMoments = Array.from({ length: 146_097 + 366 }, (_, day) => day * 86_400_000 - 1);
  expect([...lastMoments, 0, Date.UTC(10_000, 0) - 1, Date.UTC(10_000, 0)].filter(differs)).toEqual([]);
});

test('equals toISOString at any time', () => {
  const dates = fc.oneof(
    fc.date({ noInvalidDate: true }),
    fc.date({ noInvalidDate: true, min: new Date(0), max: new Date('9999-12-31') }),
  );
  fc.assert(
    fc.property(dates, (date) => !differs(date.getTime())),
    { seed: 3, numRuns: 20_000 },
  );
});
