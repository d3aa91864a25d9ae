import { Cast, Data, MapName, safeParseSync } from 'typed-requests';
import { expect, test } from 'vitest';

test('an instance that is given for a type made from its class keeps its renamed and cast fields', () => {
  class Line extends Data {
    @MapName({ input: 'label' }) name?: string;
    @Cast({ in: (cents) => cents / 100 }) price!: number;
  }
  class Draft extends Data {
    line!: Partial<Line>;
  }
  const line = Line.from({ label: 'Tea', price: 250 });
  expect(Draft.from({ line }).line).toEqual({ name: 'Tea', price: 2.5 });
  expect(safeParseSync(Draft, { line }).data?.line).toEqual({ name: 'Tea', price: 2.5 });
});
