import express from 'express';
import request from 'supertest';
import * as library from 'typed-requests';
import { Data, Field, Hidden, type Int, Max, reply, TypedRequest, t, t as types } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, valid } from '../support/check';
import { post } from '../support/http';

class Item extends Data {
  @Max(3) name!: string;
  @Hidden() cost?: Int;
}
interface Page<T> {
  items: T[];
  next: string | null;
}
type Event = { kind: 'opened'; at: Date } | { kind: 'moved'; to: Int };

test('an alias of a union is a body', async () => {
  expect((await post(t.of<Event>(), { kind: 'moved', to: 1 })).status).toBe(200);
  expect(Object.keys((await post(t.of<Event>(), { kind: 'moved', to: 'x' })).body.errors)).toEqual(['to']);
  expect(valid(t.of<Event>(), { kind: 'opened', at: '2026-01-05T00:00:00Z' }).at).toEqual(new Date('2026-01-05'));
});

test('a generic type keeps the rules of its class, and as a response hides its fields', async () => {
  expect(failed(t.of<Page<Item>>(), { items: [{ name: 'long' }] })).toEqual({ 'items.0.name': ['max'] });
  const page = { items: [{ name: 'a', cost: 1 }], next: null, more: 1 };
  const app = express().get(
    '/',
    library.handle(() => reply(200, page), { returns: t.of<Page<Item>>() }),
  );
  expect((await request(app).get('/')).body).toEqual({ items: [{ name: 'a' }], next: null });
});

test('a request class is still asked to authorize', async () => {
  class Secret extends TypedRequest {
    n?: Int;
    static authorize = () => false;
  }
  expect((await post(t.of<Secret>(), {})).status).toBe(403);
});

test('is known under any name', () => {
  const { of: typeOf } = t;
  for (const type of [types.of<Int>(), library.t.of<Int>(), typeOf<Int>(/* none */)])
    expect(failed(type, 1.5)).toEqual({ '': ['integer'] });
});

test('is a field type, also in the class that it names', () => {
  class Tree {
    @Field(t.of<Tree[]>()) children!: Tree[];
    @Field(t.array(t.of<Event>()), { optional: true }) events?: Event[];
  }
  expect(failed(Tree, { children: [{ children: [], events: [{ kind: 'moved' }] }] })).toEqual({
    'children.0.events.0.to': ['required'],
  });
});

test('gives one object however often it runs, unless it names a class that is made each time', () => {
  const shared = () => t.of<Page<Item>>();
  expect(shared()).toBe(shared());
  const local = () => {
    class Local extends Data {
      n!: Int;
    }
    return [Local, t.of<Local[]>()] as const;
  };
  for (const [Local, type] of [local(), local()]) expect(valid(type, [{ n: 1 }])[0]).toBeInstanceOf(Local);
});

test('each list keeps the order of members that it was written with', () => {
  interface First {
    a: (Date | string)[];
  }
  const input = { a: ['2026-01-05T00:00:00Z'] };
  expect(valid(t.of<First>(), input).a[0]).toBeInstanceOf(Date);
  expect(valid(t.of<TextFirst>(), input).a[0]).toBeTypeOf('string');
  expect(valid(t.of<DateFirst>(), input).a[0]).toBeInstanceOf(Date);
});
interface TextFirst {
  a: (string | Date)[];
}
interface DateFirst {
  a: (Date | string)[];
}
