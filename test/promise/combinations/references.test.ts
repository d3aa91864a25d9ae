import * as api from 'typed-requests';
import { Field, MapName, PartialOf, Rule, t, Validate } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, messages, valid } from '../../support/check';
import { optional, paths } from '../answers';

describe('in a partial class, a rule that depends on a field which was not sent does not run', () => {
  const patchWith = (rule) => PartialOf(classWith({ min: Field(t.int), max: [Rule(rule), optional(t.int)] }));

  test.each(['gte:min', 'gt:min', 'lt:min', 'lte:min', 'same:min', 'prohibited_unless:min,1', 'missing_unless:min,1'])(
    '%s',
    (rule) => expect(valid(patchWith(rule), { max: 9 })).toEqual({ max: 9 }),
  );

  test.each(['exclude_unless:min,1', 'exclude_without:min'])('%s drops nothing', (rule) => {
    expect(valid(patchWith(rule), { max: 9 })).toEqual({ max: 9 });
  });

  test('it runs when both were sent, and so do the rules beside it', () => {
    expect(failed(patchWith('gte:min'), { min: 10, max: 9 })).toEqual({ max: ['gte'] });
    expect(failed(patchWith('gte:min|max:5'), { max: 9 })).toEqual({ max: ['max'] });
  });

  test("the other field's default does not count, as the stored value may differ", () => {
    class Range {
      @Field(t.int) min = 10;
      @api.Gte('min') @Field(t.int) max!: number;
    }
    expect(paths(Range, { max: 9 })).toEqual(['max']);
    expect(paths(PartialOf(Range), { max: 9 })).toEqual([]);
  });

  test('from a nested object or a list that is whole', () => {
    const Line = classWith({ price: [api.Lte('limit'), Field(t.int)], sku: [api.InArray('skus.*'), Field(String)] });
    const Patch = PartialOf(classWith({ limit: Field(t.int), skus: Field([String]), lines: Field([Line]) }));
    expect(paths(Patch, { lines: [{ price: 9, sku: 'a' }] })).toEqual([]);
    expect(paths(Patch, { limit: 5, skus: [], lines: [{ price: 9, sku: 'a' }] })).toEqual([
      'lines.0.price',
      'lines.0.sku',
    ]);
  });

  test('in a deep one', () => {
    const range = classWith({ min: Field(t.int), max: [api.Gte('min'), Field(t.int)] });
    const Patch = PartialOf(classWith({ range: Field(range) }), { deep: true });
    expect(paths(Patch, { range: { max: 9 } })).toEqual([]);
    expect(paths(Patch, { range: { min: 10, max: 9 } })).toEqual(['range.max']);
  });

  test('a new password still needs its confirmation', () => {
    const Patch = PartialOf(classWith({ password: [api.Confirmed(), Field(String)] }));
    expect(failed(Patch, { password: 'secret' })).toEqual({ password: ['confirmed'] });
  });
});

describe('a dot in a name is escaped', () => {
  const withRule = (rule) => classWith({ 'a.b': optional(t.int), x: [rule, optional(t.int)] });

  test.each([
    ['required_with:a\\.b', { 'a.b': 1 }],
    ['required_if:a\\.b,1', { 'a.b': 1 }],
    ['required_with:$.a\\.b', { 'a.b': 1 }],
    ['prohibits:a\\.b', { 'a.b': 1, x: 1 }],
    ['different:a\\.b', { 'a.b': 1, x: 1 }],
  ])('%s', (rule, input) => expect(paths(withRule(Rule(rule)), input)).toEqual(['x']));

  test('in a decorator, further down a path, and in an input name', () => {
    expect(paths(withRule(api.Gt('a\\.b')), { 'a.b': 1, x: 2 })).toEqual([]);
    const Nested = classWith({
      o: Field(t.object({ 'a.b': t.int })),
      x: [Rule('required_with:o.a\\.b'), optional(t.int)],
    });
    expect(paths(Nested, { o: { 'a.b': 1 } })).toEqual(['x']);
    const Mapped = classWith({ ab: [MapName('a.b'), Field(t.int)], x: [Rule('required_with:a\\.b'), optional(t.int)] });
    expect(paths(Mapped, { 'a.b': 1 })).toEqual(['x']);
  });

  test('a field with a dot finds its own confirmation', () => {
    const Class = classWith({ 'user.pin': [api.Confirmed(), Field(String)] });
    expect(paths(Class, { 'user.pin': '1', 'user.pin_confirmation': '1' })).toEqual([]);
  });
});

describe('a message names the other field as the client knows it', () => {
  const textOf = (rule, input, name: any[] = [], options?) =>
    messages(
      classWith({ startsAt: [...name, optional(Date)], x: [rule, optional(Date)] }, Validate({ naming: 'snake_case' })),
      input,
      options,
    ).x[0];
  const [early, late] = ['2024-01-01', '2024-02-01'];

  test.each([
    ['after:startsAt', { starts_at: late, x: early }],
    ['before_or_equal:startsAt', { starts_at: early, x: late }],
    ['same:startsAt', { starts_at: late, x: early }],
    ['different:startsAt', { starts_at: late, x: late }],
    ['required_with:startsAt', { starts_at: late }],
    ['required_without:startsAt', {}],
    ['required_unless:startsAt,x', {}],
    ['prohibits:startsAt', { starts_at: late, x: late }],
  ])('%s', (rule, input) => expect(textOf(Rule(rule), input)).toContain('starts_at'));

  test('by @MapName, and by its label', () => {
    expect(textOf(api.After('startsAt'), { from: late, x: early }, [MapName('from')])).toMatch(/than from\b/);
    const labels = { startsAt: 'the first day' };
    expect(textOf(api.After('startsAt'), { starts_at: late, x: early }, [], { labels })).toContain('the first day');
  });

  test('along a path', () => {
    const Class = classWith({
      priceRange: Field(t.object({ lowEnd: t.int })),
      x: [api.Gt('priceRange.lowEnd'), Field(t.int)],
    });
    const { x } = messages(Class, { price_range: { low_end: 5 }, x: 1 }, { naming: 'snake_case' });
    expect(x[0]).toContain('price_range.low_end');
  });
});
