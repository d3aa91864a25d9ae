import 'typed-requests';
import { Type } from 'class-transformer';
import { ArrayMaxSize, ArrayUnique, IsString, ValidateNested } from 'class-validator';
import { Field, MapName, Rule, Rules, safeParse, safeParseSync, t, toPlain } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, oneField, valid } from '../support/check';
import { post, serve } from '../support/http';

const nest = (levels, wrap = (inner) => ({ next: inner })) =>
  Array.from({ length: levels - 1 }).reduce((inner) => wrap(inner), {});

/** Counts how often anything is read from the object. */
function watched(object) {
  const watch = { reads: 0, value: undefined };
  const count =
    (name) =>
    (...args) => {
      watch.reads++;
      return Reflect[name](...args);
    };
  watch.value = new Proxy(object, { get: count('get'), ownKeys: count('ownKeys') });
  return watch;
}

class Chain {
  @Field(() => Chain, { optional: true }) next?: Chain;
}

describe('depth', () => {
  test('1,000 levels are refused by name', async () => {
    const response = await post(Chain, nest(1000));
    expect(response.status).toBe(422);
    expect(response.body.message).toMatch(/depth limit of 64/);
  });

  test('the limit is exact, and an option', () => {
    expect(failed(Chain, nest(64))).toEqual({});
    expect(Object.values(failed(Chain, nest(65)))).toEqual([['max_depth']]);
    expect(failed(Chain, nest(3), { maxDepth: 2 })).toEqual({ 'next.next': ['max_depth'] });
  });

  test('holds for values of unknown type, and inside unions', () => {
    expect(failed(oneField(t.unknown), { a: nest(50_000) })).toEqual({ a: ['max_depth'] });
    expect(Object.values(failed(oneField(t.union(Chain, t.record(Chain))), { a: nest(100) }))).toEqual([['max_depth']]);
  });

  class Linked {
    @Field(() => t.union(Linked, Chain, String), { optional: true }) next?: Linked | Chain | string;
  }
  class Awaited {
    @Rule(async () => true) @Field(() => Awaited, { optional: true }) next?: Awaited;
  }
  class Loose {
    @Field(t.unknown) next: unknown;
  }

  test.each([Chain, Linked, Awaited, Loose])('more levels than the stack holds are a 422 too: %o', async (target) => {
    const { error } = await safeParse<object>(target, nest(100_000), { maxDepth: Infinity });
    expect(error?.issues).toMatchObject([
      { rule: 'max_depth', message: 'The input is nested too deeply to be checked.' },
    ]);
  });

  test("a rule that recurses without end is the app's fault, whatever the limit", () => {
    const endless = () => !endless();
    const target = oneField(String, [endless]);
    expect(() => safeParseSync(target, { a: 'x' }, { maxDepth: Infinity })).toThrow(RangeError);
  });
});

test('undeclared keys are never walked', async () => {
  const deep = `{"extra":${'{"a":'.repeat(5000)}1${'}'.repeat(5000)}}`;
  await serve(Chain).post('/').type('json').send(deep).expect(200);

  const wide = watched(Object.fromEntries(Array.from({ length: 50_000 }, (_, index) => [`k${index}`, index])));
  valid(Chain, wide.value);
  expect(wide.reads).toBe(1);
});

test('the items of a list that is too long are not checked', () => {
  class A {
    @IsString() city!: string;
  }
  const item = watched({});
  const items = Array(30_000).fill(item.value);
  expect(
    failed(classWith({ items: [ArrayMaxSize(100), ValidateNested({ each: true }), Type(() => A)] }), { items }),
  ).toEqual({ items: ['arrayMaxSize'] });
  expect(failed(oneField([A], 'max:100'), { a: items })).toEqual({ a: ['max'] });
  expect(item.reads).toBe(0);
});

test('other classes are never looked at', () => {
  const others = Array.from({ length: 1000 }, () => watched(class {}));
  for (const other of others) {
    IsString()({ constructor: other.value }, 'name');
    Field(String)({ constructor: other.value }, 'name');
  }
  valid(classWith({ name: IsString() }), { name: 'x' });
  expect(others.reduce((sum, { reads }) => sum + reads, 0)).toBe(0);
});

test.each([
  ['list', [t.int], [1, 2, 3]],
  ['set', t.set(t.int), [1, 2, 3]],
  ['record', t.record(t.int), { a: 1, b: 2, c: 3 }],
  ['unknown', t.unknown, { inner: [1, 2, 3] }],
])('a %s has an item limit', (_, type, a) => {
  expect(failed(oneField(type), { a }, { maxItems: 3 })).toEqual({});
  expect(failed(oneField(type), { a }, { maxItems: 2 })).toEqual({ a: ['max_items'] });
});

test('the default item limit is 100,000', () => {
  expect(failed(oneField([t.int]), { a: Array(100_000).fill(1) })).toEqual({});
  expect(safeParseSync(oneField([t.int]), { a: Array(100_001).fill(1) }).error?.message).toMatch(/100000 items/);
});

test('an answer holds 100 errors, says that it was cut, and the walk stops', async () => {
  let calls = 0;
  const Class = classWith({ a: [Rule(() => ++calls < 0, { each: true }), Field([t.int])] });
  const { body } = await post(Class, { a: Array(5000).fill(1) });
  expect(Object.keys(body.errors)).toHaveLength(100);
  expect(body).toMatchObject({ truncated: true, message: expect.stringContaining('cut at 100') });
  expect(calls).toBe(101);
  expect((await post(Class, { a: Array(100).fill(1) })).body.truncated).toBeUndefined();
});

describe('work is linear', () => {
  test('in a recursive union of lists, read from text', () => {
    let calls = 0;
    const fields = () => ({ id: [Rule(() => ++calls < 0), Field(t.int)], next: Field(() => t.union([Left], [Right])) });
    const [Left, Right] = [classWith(fields()), classWith(fields())];
    failed(
      Left,
      nest(16, (inner) => ({ id: '1', next: [inner] })),
      { from: 'form' },
    );
    expect(calls).toBeLessThan(4 * 16);
  });

  test('in writing out a recursive union of inline objects', () => {
    const tree = t.union(
      t.object({ left: () => tree, value: String }),
      t.object({ left: () => tree, value: Number }),
      String,
    );
    const leaf = watched({ left: 'x', value: 1 });
    const a = Array.from({ length: 18 }).reduce((left) => ({ left, value: 1 }), leaf.value);
    toPlain(Object.assign(new (oneField(tree))(), { a }));
    expect(leaf.reads).toBeLessThan(18 * 20);
  });

  test('in a union inside recursive classes', () => {
    let calls = 0;
    const next = () => Field(() => t.union(Left, Right), { optional: true });
    const counted = Rule(() => ++calls > 0);
    const Left = classWith({ id: [counted, Field(t.int)], next: next(), left: Field(String) });
    const Right = classWith({ id: [counted, Field(t.int)], next: next(), right: Field(String) });
    failed(
      Left,
      nest(60, (inner) => ({ id: 1, next: inner })),
    );
    expect(calls).toBeLessThan(4 * 60);
  });

  test.each([
    ['distinct', { 'a.*': 'distinct' }],
    ['in_array', { 'a.*': 'in_array:a.*' }],
    ['a comparison with a large field', { 'a.*': 'required_with:a|different:a' }],
  ])('in %s', (_, rules) => {
    const list = watched(Array.from({ length: 2000 }, (_, index) => index));
    valid(classWith({ a: Field([t.int]) }, Rules(rules)), { a: list.value });
    expect(list.reads).toBeLessThan(2000 * 10);
  });

  test("in class-validator's @ArrayUnique", () => {
    const { indexOf } = Array.prototype;
    let scans = 0;
    const Class = classWith({ a: ArrayUnique() });
    valid(Class, { a: [] });
    Array.prototype.indexOf = function (...args) {
      scans++;
      return indexOf.apply(this, args);
    };
    try {
      valid(Class, { a: Array.from({ length: 2000 }, (_, index) => index) });
    } finally {
      Array.prototype.indexOf = indexOf;
    }
    expect(scans).toBe(0);
  });
});

describe.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'a"]; throw 1; //', '\u2028`\u0024{x}`\\'])(
  'the key %j',
  (key) => {
    const holding = (value) => JSON.parse(`{${JSON.stringify(key)}:${JSON.stringify(value)}}`);

    test('is plain data in records, maps and unknown values', () => {
      for (const type of [t.record(t.unknown), t.unknown]) {
        const { a } = valid(oneField(type), { a: holding({ polluted: true }) });
        expect(Object.entries(a)).toEqual([[key, { polluted: true }]]);
        expect(a.polluted).toBeUndefined();
      }
      expect([...valid(oneField(t.map(t.int)), { a: holding(1) }).a]).toEqual([[key, 1]]);
    });

    test('can name a field, an input name and an error path', () => {
      for (const Class of [classWith({ [key]: Field(t.int) }), classWith({ a: [MapName(key), Field(t.int)] })]) {
        expect(Object.values(valid(Class, holding(5)))).toEqual([5]);
        expect(Object.entries(JSON.parse(JSON.stringify(safeParseSync(Class, {}).error)).errors)).toEqual([
          [key, [`The ${key} field is required.`]],
        ]);
      }
    });

    test("can be a rule's argument", () => {
      expect(valid(oneField(t.literal(key)), { a: key }).a).toBe(key);
    });
  },
);
