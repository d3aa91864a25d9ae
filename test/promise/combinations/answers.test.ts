import express from 'express';
import * as api from 'typed-requests';
import { Cast, casts, Field, Rule, Rules, safeParseSync, t, Validate } from 'typed-requests';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { classWith, failed, oneField } from '../../support/check';
import { post, serve } from '../../support/http';
import { optional, sendForm, sendQuery } from '../answers';

describe('a likely mistake is one warning, when the route is registered', () => {
  afterEach(() => vi.restoreAllMocks());

  function warningsOf(Class, options?) {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    emit.mockClear();
    api.validateBody(Class, options);
    const texts = emit.mock.calls.map(([warning]) => String(warning));
    api.validateBody(Class, options);
    safeParseSync(Class, {}, options);
    expect(emit).toHaveBeenCalledTimes(texts.length);
    return texts;
  }
  let classes = 0;
  const trip = (rule, ...more) =>
    Object.defineProperty(classWith({ start: Field(Date), end: [rule, optional(Date)] }, ...more), 'name', {
      value: `Trip${classes++}`,
    });

  test.each([
    'after:strat',
    'before_or_equal:strat',
    'required_if:strat,x',
    'required_with:start,strat',
    'exclude_unless:strat,x',
    'prohibits:strat',
    'different:$.strat',
  ])('a reference that names nothing: %s', (rule) => {
    const [warning, ...more] = warningsOf(trip(Rule(rule)));
    expect(more).toEqual([]);
    for (const part of [/Trip\d+\.end/, /strat/, /\bstart\b/]) expect(warning).toMatch(part);
  });

  test('a reference that goes wrong further down, or from an item', () => {
    const range = Field(t.object({ low: t.int }));
    expect(warningsOf(classWith({ range, a: [api.Gt('range.lwo'), Field(t.int)] }))).toEqual([
      expect.stringContaining('lwo'),
    ]);
    const Line = classWith({ kind: Field(String), b: [api.RequiredIf('lines.*.knid', 'x'), optional(String)] });
    expect(warningsOf(classWith({ lines: Field([Line]) }))).toEqual([expect.stringContaining('knid')]);
  });

  test.each([
    ['a field in messages', { messages: { 'ned.after': 'x' } }, 'ned'],
    ['a rule in messages', { messages: { 'end.aftre': 'x' } }, 'aftre'],
    ['a rule alone in messages', { messages: { requird: 'x' } }, 'requird'],
    ['a field in labels', { labels: { strt: 'x' } }, 'strt'],
    ['an option', { unknownKey: 'reject' }, 'unknownKey'],
  ])('%s, on the route or on the class', (_, options: any, word) => {
    expect(warningsOf(trip(api.After('start')), options)).toEqual([expect.stringContaining(word)]);
    expect(warningsOf(trip(api.After('start'), Validate(options)))).toEqual([expect.stringContaining(word)]);
  });

  test("a key of the class's own messages", () => {
    const Class = Object.assign(trip(api.After('start')), { messages: { 'edn.after': 'x' } });
    expect(warningsOf(Class)).toEqual([expect.stringMatching(/Trip\d+.*edn/s)]);
  });

  test("an option of the app's", () => {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    api.typedRequests({ trimm: true } as any);
    expect(emit.mock.calls.map(([warning]) => String(warning))).toEqual([expect.stringContaining('trimm')]);
  });

  test('none for what is right', () => {
    const Line = classWith({ lastDay: [api.After('firstDay'), api.Before('$.first_day'), Field(Date)] });
    const Class = classWith(
      {
        firstDay: [api.After('today'), api.Before('+2 weeks'), Field(Date)],
        password: [api.Confirmed(), Field(String)],
        pin: [api.Confirmed('again'), Field(String)],
        extra: Field(t.unknown),
        note: [api.RequiredIf('extra.any.key', 'x'), api.Sometimes(), optional(String)],
        lines: Field([Line]),
      },
      Rules({ 'lines.*.lastDay': 'different:firstDay' }),
    );
    const messages = { required: 'x', 'max.string': 'x', first_day: 'x', 'lines.*.lastDay.after': 'x', 'extra.a': 'x' };
    expect(warningsOf(Class, { naming: 'snake_case', messages, labels: { 'lines.*.last_day': 'x' } })).toEqual([]);
  });
});

describe('a list that is sent with commas', () => {
  test.each([
    ['integers', [t.int], '1,2'],
    ['numbers', [Number], '1.5,2'],
    ['integers in a set', t.set(t.int), '1,2,3'],
    ['choices', [t.literal('a', 'b')], 'a,b'],
    ['dates', [Date], '2024-01-01,2024-01-02'],
  ])('of %s is told how a list is sent', async (_, type, text) => {
    const { status, errors } = await sendQuery(classWith({ ids: Field(type) }), `ids=${text}`);
    expect(status).toBe(422);
    expect(JSON.stringify(errors)).toMatch(/list|repeat/i);
    expect(JSON.stringify(errors)).not.toMatch(/decimal/i);
  });

  test('a single number is still told about its separator', async () => {
    expect((await sendQuery(oneField(Number), 'a=1,5')).errors.a[0]).toMatch(/separator/);
  });
});

describe('an error in a list from text is at the index that the client sent', () => {
  const Order = classWith({ items: Field([t.object({ sku: t.int, tags: t.optional([t.int]) })]) });

  test.each([
    ['items[0][sku]=1&items[5][sku]=x', 'items.5.sku'],
    ['items[3][sku]=x&items[1][sku]=1', 'items.3.sku'],
    ['items[1700000000000][sku]=x', 'items.1700000000000.sku'],
    ['items[2][sku]=1&items[2][tags][7]=x', 'items.2.tags.7'],
  ])('%s', async (text, path) => {
    expect((await sendQuery(Order, text)).paths).toEqual([path]);
    expect((await sendForm(Order, text, {}, false)).paths).toEqual([path]);
  });

  test("under Express's extended parsers", async () => {
    const text = 'items[0][sku]=1&items[5][sku]=x';
    const { body } = await serve(Order, { settings: { 'query parser': 'extended' } }).get(`/?${text}`);
    expect(Object.keys(body.errors)).toEqual(['items.5.sku']);
  });

  test('after a blank item that is left out', async () => {
    expect((await sendQuery(oneField([t.int]), 'a[0]=&a[1]=x')).paths).toEqual(['a.1']);
    expect((await sendQuery(oneField([t.int]), 'a[]=&a[]=x')).paths).toEqual(['a.1']);
  });

  test('for a rule on the items, and one that names a sibling', async () => {
    const Class = classWith({ a: Field([t.object({ low: t.int, high: t.int })]) }, Rules({ 'a.*.high': 'gt:a.*.low' }));
    expect((await sendQuery(Class, 'a[4][low]=1&a[4][high]=2&a[9][low]=5&a[9][high]=2')).paths).toEqual(['a.9.high']);
  });
});

describe('a caller who changes an issue changes no later one', () => {
  function spoil(value) {
    for (const [key, each] of Object.entries(value)) {
      if (typeof each === 'object' && each !== null) spoil(each);
      else Reflect.set(value, key, 'spoilt');
    }
    Reflect.set(value, Array.isArray(value) ? value.length : 'added', 'spoilt');
  }

  test.each([
    ['a bound', oneField(t.int, 'max:3'), 9, {}],
    ['a list of values', oneField(String, 'in:a,b'), 'spoilt', {}],
    ["a literal's values", oneField(t.literal('a', 'b')), 'spoilt', {}],
    ['no parameters', oneField(String), undefined, {}],
    ['a limit', oneField([t.int]), [1, 2], { maxItems: 1 }],
  ])('%s', (_, Class, a, options) => {
    const issues = () => safeParseSync(Class, { a }, options).error?.issues ?? [];
    const before = structuredClone(issues());
    expect(before).toHaveLength(1);
    spoil(issues()[0].params);
    expect(issues()).toEqual(before);
  });
});

describe('the limits hold for what a cast or JSON text makes', () => {
  const deep = '['.repeat(20_000) + ']'.repeat(20_000);

  test('casts.json()', async () => {
    const Class = classWith({ meta: [Cast(casts.json()), Field(t.unknown)] });
    expect(failed(Class, { meta: deep })).toEqual({ meta: ['max_depth'] });
    expect(failed(Class, { meta: '[1,2,3]' }, { maxItems: 2 })).toEqual({ meta: ['max_items'] });
    expect((await post(Class, { meta: deep })).status).toBe(422);
  });

  test.each([
    ['a cast of its own', [Cast({ in: (text) => JSON.parse(text) }), Field(t.unknown)], {}],
    ['a cast to a list', [Cast(casts.json()), Field([t.unknown])], {}],
    ['a cleaner', [api.Clean((text) => JSON.parse(text)), Field(t.unknown)], {}],
    ['a list in a form', [Field([t.unknown])], { from: 'form' }],
  ])('%s', (_, decorators, options) => {
    expect(Object.values(failed(classWith({ meta: decorators }), { meta: deep }, options))).toEqual([['max_depth']]);
  });
});

describe('an answer is of bounded size', () => {
  const long = 'k'.repeat(99_000);
  const many = Array(101).fill('x');
  const longKeys = Object.fromEntries(many.map((_, index) => [index + long.slice(0, 900), 'x']));

  test.each([
    ['a long key above many errors', t.record([t.int]), { [long]: many }, {}],
    ['in a map', t.map(t.set(t.int)), { [long]: many }, {}],
    ['in the format of RFC 9457', t.record([t.int]), { [long]: many }, { errorFormat: 'problem' }],
    ['a key that JSON must escape', t.record([t.int]), { ['\u0001'.repeat(16_000)]: many }, {}],
    ['a long unknown key', t.object({}), { [long]: 1 }, { unknownKeys: 'reject' }],
    ['many long keys', t.record(t.int), longKeys, {}],
  ])('%s', async (_, type, a, options) => {
    const { status, text } = await post(oneField(type), { a }, { options });
    expect(status).toBe(422);
    // Counted in characters, as JSON spells a control character with six.
    expect(text.replaceAll('\\u0001', '?').length).toBeLessThan(100_000);
  });

  test('a key of ordinary length is given whole', async () => {
    const key = 'k'.repeat(100);
    const app = serve(oneField(t.record(t.int)), { before: [express.urlencoded()] });
    expect(Object.keys((await app.post('/').send({ a: { [key]: 'x' } })).body.errors)).toEqual([`a.${key}`]);
  });
});
