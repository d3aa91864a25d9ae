import express from 'express';
import request from 'supertest';
import {
  Clean,
  Data,
  Hidden,
  handle,
  type Int,
  Load,
  MapName,
  Max,
  Required,
  Rule,
  safeParse,
  TypedRequest,
  t,
  typedRequests,
  Validate,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { failed, failedAsync, valid } from '../support/check';

const EXACT = { exact: true };

describe('exact', () => {
  test('blank text is a string, and nothing absent is filled in', () => {
    const type = t.of<{ name: string; on: boolean; note: string | null; any: unknown; maybe?: boolean }>();
    const input = { name: '', on: false, note: ' ', any: null };
    expect(valid(type, input, EXACT)).toEqual(input);
    expect(Object.keys(failed(type, {}, EXACT))).toEqual(['name', 'on', 'note', 'any']);
  });

  test("rules and a class's defaults still act", () => {
    @Validate(EXACT)
    class Note extends Data {
      @Required() title!: string;
      @Max(2) text!: string;
      size: Int = 25;
    }
    expect(failed(Note, { title: '', text: 'abc' })).toEqual({ title: ['required'], text: ['max'] });
    expect(valid(Note, { title: 'a', text: '' }).toPlain()).toEqual({ title: 'a', text: '', size: 25 });
  });

  test("an app's trim and coerce leave such a route alone, and a query is still text", async () => {
    const type = t.of<{ name: string; n: number; on: boolean }>();
    const echo = handle(type, (data, _req, res) => res.json(data), EXACT);
    const app = express().use(express.json(), typedRequests({ trim: true, coerce: true }));
    app.post('/', echo).get('/', echo);
    const post = (n) => request(app).post('/').send({ name: ' a ', n, on: true });
    expect((await post(1)).body).toEqual({ name: ' a ', n: 1, on: true });
    expect((await post('1')).status).toBe(422);
    expect((await request(app).get('/?name=a&n=1')).body).toEqual({ name: 'a', n: 1, on: false });
  });

  test('an option that it overrules in the same place is reported', () => {
    expect(() => valid(t.string, 'a', { exact: true, trim: true, warnings: 'throw' })).toThrow(
      /exact, the option trim/,
    );
  });

  test('a key of the type never is refused, and an enum without values takes its numbers', () => {
    enum Plain {
      A,
      B,
    }
    const type = t.of<{ plain: Plain; no?: never }>();
    expect([1, 'B'].map((plain) => valid(type, { plain }, EXACT).plain)).toEqual([Plain.B, Plain.B]);
    expect(failed(type, { plain: 2, no: 1 }, EXACT)).toEqual({ plain: ['enum'], no: ['missing'] });
    expect(failed(type, { plain: 1, no: 1 })).toEqual({ plain: ['enum'] });
  });

  test('a value keeps the keys of every member that it fits, at any depth', () => {
    const flat = t.of<{ a: string } | { a: string; b: number } | { b: number; c?: string }>();
    expect(valid(flat, { a: 'a', b: 1, c: 'c', d: 1 }, EXACT)).toEqual({ a: 'a', b: 1, c: 'c' });
    expect(failed(flat, { a: 'a', b: 1, c: 'c' })).not.toEqual({});
    const open = t.of<{ a: { x: Int }; at: Date } | { a: unknown; b: Int }>();
    const sent = { a: { x: 1, y: [{ z: 2 }] }, b: 1 };
    expect(valid(open, { ...sent, at: '2026-01-02' }, EXACT)).toEqual({ ...sent, at: new Date('2026-01-02') });
    const deep = t.of<{ all: Set<{ x: Int }> } | { all: { at: Date }[] }>();
    expect(valid(deep, { all: [{ x: 1, at: '2026-01-02' }] }, EXACT)).toEqual({
      all: new Set([{ x: 1, at: new Date('2026-01-02') }]),
    });
  });

  test("another member's keys come with their names, rules and records, and replace nothing", async () => {
    class Left extends Data {
      a!: Int;
      describe() {}
    }
    class Right extends Data {
      @MapName('the_b') @Clean((text: string) => text.toUpperCase()) @Rule(async (text) => text !== 'NO') b!: string;
      @Load(t.int, (id) => ({ id })) owner?: { id: number };
      @Hidden() secret?: string;
      describe?: string;
    }
    class Either extends TypedRequest {
      value!: Left | Right;
    }
    const { data } = await safeParse(Either, { value: { a: 1, the_b: 'b', owner: 3, secret: 's' } }, EXACT);
    expect(data?.value).toBeInstanceOf(Left);
    expect({ ...data?.value }).toEqual({ a: 1, b: 'B', owner: { id: 3 }, secret: 's' });
    expect(data?.toPlain()).toEqual({ value: { a: 1 } });
    expect(await failedAsync(Either, { value: { a: 1, the_b: 'no', describe: 'x' } }, EXACT)).toEqual({
      'value.the_b': ['custom'],
      'value.describe': ['unknown_key'],
    });
  });

  test('members that fit at every level of a deep value do not double the work', () => {
    type Tree = { next?: Tree | { x: Int }; x: Int } | { next?: Tree | { y: Int }; y: Int };
    const input = Array.from({ length: 50 }).reduce((next) => ({ next, x: 1, y: 2 }), { x: 1, y: 2 });
    expect(valid(t.of<Tree>(), input, EXACT)).toEqual(input);
  });
});

describe('a union', () => {
  test('takes the member that fits as sent before one that needs filling in', () => {
    expect(valid(t.of<{ a: string; on: boolean } | { a: string }>(), { a: 'x' })).toEqual({ a: 'x' });
    expect(valid(t.of<{ p: { n: 1 | null }[] } | { p: { n?: 1 }[] }>(), { p: [{}] })).toEqual({ p: [{}] });
    expect(valid(t.of<{ a: string; on: boolean } | { a: Int }>(), { a: 'x' })).toEqual({ a: 'x', on: false });
  });

  test('is told apart by a tag that may be left out', () => {
    const type = t.of<{ stream?: false | null; to: { n: Int } } | { stream: true; to: { n: string } }>();
    for (const tag of [{}, { stream: false }, { stream: null }])
      expect(failed(type, { ...tag, to: { n: true } })).toEqual({ 'to.n': ['integer'] });
    expect(failed(type, { stream: true, to: { n: 1 } })).toEqual({ 'to.n': ['string'] });
    expect(failed(type, { stream: 'yes', to: { n: 1 } })).toEqual({ stream: ['in'] });
  });

  test('tells the tag 1 from the tag "1"', () => {
    const type = t.of<{ t: 1 } | { t: '1' }>();
    expect([1, '1'].map((tag) => valid(type, { t: tag }).t)).toEqual([1, '1']);
  });

  test("gives its record what has only a member's tag, and not what breaks that member's rule", () => {
    class A extends Data {
      kind!: 'a';
      @Max(5) n!: number;
    }
    const type = t.of<A | { kind: 'b' } | Record<string, string | number>>();
    expect(valid(type, { kind: 'a', x: 'y' })).toEqual({ kind: 'a', x: 'y' });
    expect(failed(type, { kind: 'a', n: 6 })).toEqual({ n: ['max'] });
    expect(failed(type, { kind: 'a', n: null })).toEqual({ n: ['required'] });
  });

  test('of lists names the wrong item', () => {
    expect(failed(t.of<Int[] | string[]>(), [1, 2, true])).toEqual({ 2: ['integer'] });
  });
});
