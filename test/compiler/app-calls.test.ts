import { Transform, Type } from 'class-transformer';
import { IsString, ValidateIf, ValidateNested } from 'class-validator';
import {
  Cast,
  Clean,
  Data,
  defineType,
  Field,
  FromParam,
  Max,
  RequiredIf,
  safeParse,
  safeParseSync,
  t,
  Validate,
} from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { classWith, failed, valid } from '../support/check';

/** Whether generated code read the whole input, and the engine none of it. */
function isGenerated(Class, input, options?) {
  const readers = new Set();
  const get = (target, key) => {
    readers.add(new Error().stack?.split('\n')[2].includes('eval at'));
    return target[key];
  };
  valid(Class, input, options);
  valid(Class, new Proxy(input, { get }), options);
  return readers.has(true) && !readers.has(false);
}

class Code {
  constructor(readonly text: string) {}
}
const makeCode = vi.fn((text: string) => new Code(text));
defineType(Code, { wire: t.string, in: makeCode, out: ({ text }) => text });

const tagged = t.union(t.object({ kind: t.literal('a'), n: t.int }), t.object({ kind: t.literal('b') }), t.string);

test.each([
  ['a tagged union', { a: Field(tagged) }, { a: { kind: 'a', n: 1 } }],
  ['a cast', { a: [Field(t.int), Cast({ in: Number })] }, { a: '1' }],
  ['a defined type', { a: Field(Code) }, { a: 'x' }],
  ['a clean', { a: [Field(String), Clean((text) => text.trim())] }, { a: ' x' }],
  ['a transform', { a: [IsString(), Transform(({ value }) => `${value}`)] }, { a: 1 }],
  ['a condition', { a: [IsString(), ValidateIf(({ b }) => b === 'on')], b: IsString() }, { b: 'off' }],
  [
    'a demand',
    { a: [Field(String, { optional: true }), RequiredIf('b', 'on')], b: Field(String) },
    { a: 'x', b: 'on' },
  ],
  ['a parameter', { a: [Field(t.int), FromParam()], b: Field(String) }, { b: 'x' }, { given: { a: '1' } }],
])('generated code takes a class with %s', (_, fields, input, options?) => {
  expect(isGenerated(classWith(fields), input, options)).toBe(true);
});

test('hooks run once, around generated code, and kept keys are copied', () => {
  const Class = classWith({ a: Field(t.int) }, Validate({ unknownKeys: 'keep' }));
  Class.prepare = vi.fn((input) => ({ ...input, a: input.a + 1 }));
  Class.after = vi.fn(({ a }, { fail }) => a > 2 && fail('a', 'Too large.'));
  const more = { deep: [1] };
  const data = valid(Class, { a: 1, more });
  expect([{ ...data }, data.more === more]).toEqual([{ a: 2, more }, false]);
  expect(failed(Class, { a: 2 })).toEqual({ a: ['custom'] });
  expect([Class.prepare.mock.calls.length, Class.after.mock.calls.length]).toEqual([2, 2]);
});

test("none of the app's functions runs twice where the engine takes over, and each result is in its place", () => {
  const [cast, clean, transform] = [1, 2, 3].map(() => {
    const numbered = vi.fn((value) => `${value.value ?? value}${numbered.mock.calls.length}`);
    return numbered;
  });
  const condition = vi.fn(() => false);
  const Item = classWith({
    cast: [Field(String), Cast({ in: cast })],
    clean: [Field(String), Clean(clean)],
    changed: [IsString(), Transform(transform)],
    absent: [IsString(), ValidateIf(condition)],
    code: Field(Code),
  });
  const Class = classWith({
    items: [ValidateNested({ each: true }), Type(() => Item)],
    // Generated code leaves a value that is switched off, and has the wrong type, to the engine.
    off: [IsString(), ValidateIf(() => false)],
    last: [Field(t.int), Max(1)],
  });
  const item = () => ({ cast: 'a', clean: 'b', changed: 'c', code: 'd' });
  for (const last of [1, 2]) {
    vi.clearAllMocks();
    const { data } = safeParseSync<any>(Class, { items: [item(), item()], off: 1, last });
    expect([cast, clean, transform, condition, makeCode].map(({ mock }) => mock.calls.length)).toEqual([2, 2, 2, 2, 2]);
    const texts = data?.items.flatMap((each) => [each.cast, each.clean, each.changed]);
    expect(texts).toEqual(last === 1 ? ['a1', 'b1', 'c1', 'a2', 'b2', 'c2'] : undefined);
  }
});

test("a mistake in the app's function is thrown, after one call", () => {
  const broken = vi.fn(() => {
    throw new ReferenceError('typo is not defined');
  });
  expect(() => valid(classWith({ a: [Field(String), Cast({ in: broken })] }), { a: 'x' })).toThrow('typo');
  expect(broken).toHaveBeenCalledOnce();
});

test('an object with a key named constructor is read and written like any other', () => {
  class Holder extends Data {}
  Field(tagged)(Holder.prototype, 'a');
  Field(String)(Holder.prototype, 'constructor');
  const data = valid(Holder, { a: { kind: 'a', n: 1, constructor: 'x' }, constructor: 'y' });
  const written = () => JSON.stringify(data);
  expect([written(), written()]).toEqual(Array(2).fill('{"a":{"kind":"a","n":1},"constructor":"y"}'));
});

test.each([
  ['at once', (report) => report()],
  ['later', (report) => Promise.resolve().then(report)],
])('a hook after generated code may fail %s, and that does not reach the next input', async (_, when) => {
  const Range = classWith({ low: Field(t.int) });
  Range.after = ({ low }, { fail, input }) => when(() => low > 1 && fail('low', `${input.low} is too high.`));
  const results = [];
  for (const low of [2, 1, 3]) results.push((await safeParse(Range, { low })).error?.errors);
  expect(results).toEqual([{ low: ['2 is too high.'] }, undefined, { low: ['3 is too high.'] }]);
});
