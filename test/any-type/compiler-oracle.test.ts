import Ajv from 'ajv/dist/2020';
import { expect, test } from 'vitest';
import { randomOf } from '../promise/drawn/random';
import { declaredPart, drawType, drawUnion, drawValue, printType, printValue } from './drawn-types';
import { built, IS_WHOLE, leavesOf, library, schemas, withLeaf } from './program';

const MARK = 'mark?: never';
const TYPES_IN_A_ROUND = 250;
const rounds = Array.from({ length: IS_WHOLE ? 40 : 1 }, (_, index) => index);

/** Each type as the transform reads it, and the compiler's verdict on each of its values. */
function compiled(cases) {
  const pairs = cases.flatMap(({ values }, index) => values.map((value) => [value, index]));
  const program = built(
    {
      types: [
        "import { t } from 'typed-requests'; export const types: unknown[] = [];",
        ...cases.map(({ type }) => `types.push(t.of<${printType(type)}>());`),
      ],
      verdicts: [
        ...pairs.map(([value, index]) => `null! as ${printValue(value, MARK)} satisfies T${index};`),
        ...cases.map(({ type }, index) => `type T${index} = ${printType(type, MARK)};`),
      ],
    },
    [],
    { exactOptionalPropertyTypes: true },
  );
  expect([...program.errors.types.values()]).toEqual([]);
  const { types } = program.load('types');
  program.remove();
  return pairs.map(([value, index], line) => ({
    ...cases[index],
    value,
    read: types[index],
    fits: !program.errors.verdicts.has(line),
    shown: `${printType(cases[index].type)} with ${JSON.stringify(value)}`,
  }));
}

test.each(rounds)('under exact, a value passes where TypeScript takes it, and keeps what is declared (%i)', (round) => {
  const random = randomOf(`oracle ${round}`);
  const cases = random.several(TYPES_IN_A_ROUND, TYPES_IN_A_ROUND, () => {
    const type = (random.chance(0.5) ? drawUnion : drawType)(random, 3);
    return { type, values: random.several(20, 20, () => drawValue(random, type, 0.06)) };
  });
  const all = compiled(cases);
  const ajv = new Ajv({ strict: false });
  const validators = new Map();
  for (const { type, read, value, fits, shown } of all) {
    const { success, data } = library.safeParseSync(read, value, { exact: true });
    expect(success, shown).toBe(fits);
    if (success) expect(data, shown).toEqual(declaredPart(type, value));
    if (!validators.has(read))
      validators.set(read, ajv.compile(schemas.jsonSchemaOf(read, { exact: true, refs: true })));
    expect(validators.get(read)(value), `The schema of ${shown}`).toBe(fits);
  }
  const share = all.filter(({ fits }) => fits).length / all.length;
  expect(share > 0.4 && share < 0.9).toBe(true);
});

test('the error for a union with one wrong leaf names that leaf', () => {
  const [named, refused] = [
    { exact: 0, default: 0 },
    { exact: 0, default: 0 },
  ];
  for (const round of rounds.slice(0, 8)) {
    const random = randomOf(`leaves ${round}`);
    const cases = random.several(TYPES_IN_A_ROUND, TYPES_IN_A_ROUND, () => ({
      type: drawUnion(random, 3),
      values: [null],
    }));
    for (const { type, read } of compiled(cases))
      for (const value of random.several(20, 20, () => drawValue(random, type, 0))) {
        const [path, leaf] = random.pick(leavesOf(value)) ?? [[]];
        const wrong = withLeaf(value, path, typeof leaf === 'string' ? 77 : 'wrong');
        for (const mode of ['exact', 'default']) {
          const options = { exact: mode === 'exact' };
          const { error } = library.safeParseSync(read, wrong, options);
          if (path.length === 0 || !error || !library.safeParseSync(read, value, options).success) continue;
          refused[mode]++;
          if (path.join('.') in error.errors) named[mode]++;
        }
      }
  }
  console.info({ named, refused });
  for (const mode of ['exact', 'default']) expect(named[mode] / refused[mode]).toBeGreaterThanOrEqual(0.99);
});
