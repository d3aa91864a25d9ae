import {
  Bail,
  Data,
  DefinitionError,
  defineRule,
  Field,
  Max,
  Min,
  Rule,
  rulesOf,
  safeParse,
  safeParseSync,
  t,
  ValidationError,
} from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { classWith, failed, failedAsync, messages, oneField, passes, valid } from '../support/check';
import { serve } from '../support/http';

const Prefixed = defineRule('prefixed', {
  type: t.string,
  check:
    (...prefixes: string[]) =>
    (value) =>
      prefixes.some((prefix) => value.startsWith(prefix)),
  params: (...prefixes) => ({ prefixes }),
  message: ':attribute needs one of :prefixes.',
});

test('defineRule gives a decorator, a string form, a type and a message', () => {
  class Code {
    @Prefixed('A', 'B') one!: string;
    @Rule('prefixed:C') two!: string;
  }
  expect(rulesOf(Code)).toEqual({
    one: ['required', 'string', 'prefixed:A,B'],
    two: ['required', 'string', 'prefixed:C'],
  });
  expect(safeParseSync(Code, { one: 'x', two: 'C1' }).error?.issues).toEqual([
    { path: 'one', rule: 'prefixed', message: 'one needs one of A, B.', params: { prefixes: ['A', 'B'] } },
  ]);
  expect(passes('prefixed:A', 5)).toBe(false);
});

test('a rule can be a function, an object or a class', () => {
  const lowercase = (value) => value === value.toLowerCase();
  class NoDigits {
    message = 'No digits in :attribute.';
    validate(value) {
      return !/\d/.test(value);
    }
  }
  class Form {
    @Rule(['required', lowercase, () => 'Never.', Max(1)]) @Rule(new NoDigits()) @Field(String) a!: string;
    @Rule(NoDigits) @Field(String) b!: string;
  }
  expect(failed(Form, { a: 'A1', b: '1' })).toEqual({
    a: ['lowercase', 'custom', 'max', 'no_digits'],
    b: ['no_digits'],
  });
  expect(messages(Form, { a: 'a', b: '1' })).toEqual({ a: ['Never.'], b: ['No digits in b.'] });
});

test('a check that forgets to return does not pass', () => {
  expect(passes(() => undefined, 'x')).toBe(false);
});

test('a rule class with options gets a hydrated list', () => {
  class Tag extends Data {
    @Field(String) name!: string;
  }
  class Other {}
  class CollectionRule {
    constructor(readonly options) {}
    validate(items) {
      return items.every((item) => item instanceof this.options.type);
    }
  }
  const input = { tags: [{ name: 'a' }] };
  expect(failed(classWith({ tags: [Rule(CollectionRule, { type: Tag }), Field([Tag])] }), input)).toEqual({});
  expect(failed(classWith({ tags: [Rule(CollectionRule, { type: Other }), Field([Tag])] }), input)).toEqual({
    tags: ['collection_rule'],
  });
});

test('a rule gets the value, the raw input, the path, the request and the context', async () => {
  const seen: unknown[] = [];
  const spy = (value, { input, path, req, context, other, sent }) =>
    seen.push([value, input, path, req.method, context, other('at'), sent('at')]) > 0;
  const Class = classWith({ at: Field(Date), days: [Rule(spy, { each: true }), Field([Date])] });
  const body = { at: '2024-01-01', days: ['2024-01-02'], extra: 1 };
  await serve(Class, { options: { context: 'db' } })
    .put('/')
    .send(body)
    .expect(200);
  expect(seen).toEqual([[new Date('2024-01-02'), body, 'days.0', 'PUT', 'db', new Date('2024-01-01'), '2024-01-01']]);
});

describe('async rules', () => {
  test('run last, and only on fields without an error', async () => {
    const asked: string[] = [];
    const taken = async (value) => asked.push(value) < 0;
    const Class = classWith({ a: [Rule(taken), Min(3), Field(String)], b: [Rule(taken), Field(String)] });
    expect(await failedAsync(Class, { a: 'x', b: 'y' })).toEqual({ a: ['min'], b: ['taken'] });
    expect(asked).toEqual(['y']);
  });

  test('take turns under `bail`', async () => {
    const second = vi.fn(async () => false);
    expect(
      await failedAsync(
        classWith({ a: [Bail(), Rule([async () => false, async (value) => second(value)]), Field(String)] }),
        { a: 'x' },
      ),
    ).toEqual({ a: ['custom'] });
    expect(second).not.toHaveBeenCalled();
  });

  test('are awaited when a plain function returns a promise', async () => {
    const Class = oneField(String, () => Promise.resolve(false));
    expect((await safeParse(Class, { a: 'x' })).success).toBe(false);
    expect((await safeParse(Class, { a: 'x' })).success).toBe(false);
    expect(() =>
      safeParseSync(
        oneField(String, () => Promise.reject(new Error('late'))),
        { a: 'x' },
      ),
    ).toThrow(DefinitionError);
  });

  test('make safeParseSync throw, whatever the input', () => {
    expect(() =>
      safeParseSync(
        oneField(String, async () => true),
        {},
      ),
    ).toThrow(/Subject\.a.*async.*safeParse/);
  });

  test('of a union member that lost do not run', async () => {
    const never = vi.fn(async () => false);
    const Loser = classWith({ id: [Rule(async (value) => never(value)), Field(t.int)], name: Field(String) });
    expect(await failedAsync(oneField(t.union(Loser, t.object({ id: t.int }))), { a: { id: 1 } })).toEqual({});
    expect(never).not.toHaveBeenCalled();
  });

  test('run at most 100 at a time', async () => {
    let [open, most] = [0, 0];
    const slow = async () => {
      most = Math.max(most, ++open);
      await null;
      return --open >= 0;
    };
    await safeParse(classWith({ a: [Rule(slow, { each: true }), Field([t.int])] }), { a: Array(1000).fill(1) });
    expect(most).toBe(100);
  });
});

describe('hooks', () => {
  class Range {
    @Field(t.int) from!: number;
    @Field(t.int) to!: number;
    static prepare(input) {
      input.to ??= 10;
    }
    static after(range, { fail }) {
      if (range.from > range.to) fail('to', 'Must not be before from.');
    }
  }

  test('`prepare` works on a copy', () => {
    const input = Object.freeze({ from: 1 });
    expect(valid(Range, input).to).toBe(10);
  });

  test('`after` runs on valid data only, also for a nested class', () => {
    expect(failed(Range, { from: 'x' })).toEqual({ from: ['integer'] });
    expect(messages(oneField([Range]), { a: [{ from: 1 }, { from: 11 }] })).toEqual({
      'a.1.to': ['Must not be before from.'],
    });
  });

  test('can be async, and `after` can throw a ValidationError', async () => {
    class Slug {
      @Field(String) slug!: string;
      static async prepare(input) {
        return { slug: input.title };
      }
      static async after({ slug }) {
        throw ValidationError.withMessages({ slug: `Taken: ${slug}` });
      }
    }
    expect((await safeParse(Slug, { title: 'a' })).error?.errors).toEqual({ slug: ['Taken: a'] });
    expect(() => safeParseSync(Slug, {})).toThrow(DefinitionError);
  });
});
