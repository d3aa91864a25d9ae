import fc from 'fast-check';
import { columnCast, Data, Field, MapName, t, Validate } from 'typed-requests';
import { expect, test } from 'vitest';
import { described } from '../support/generated-types';

test('from(to(x)) equals x for every field type', () => {
  const cases = described.chain((type) =>
    fc.tuple(fc.constant(type), fc.array(type.inputs, { minLength: 4, maxLength: 4 })),
  );
  const property = fc.property(cases, fc.jsonValue(), ([{ type, holds }, inputs], extra) => {
    @Validate({ enums: 'name', naming: 'snake_case' })
    class Stored extends Data {
      @MapName({ input: 'in', output: 'out' }) @Field(type) someField: unknown;
      @Field(t.unknown) extra: unknown;
    }
    const cast = columnCast(Stored);
    for (const input of inputs) {
      const original = Stored.from(JSON.stringify({ in: input, extra }));
      const restored = cast.from(cast.to(original));
      expect(holds(restored.someField)).toBe(true);
      expect(restored.equals(original), cast.to(original)).toBe(true);
      expect(original.clone().equals(original)).toBe(true);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
