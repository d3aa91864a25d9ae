import { Expose, Transform, Type } from 'class-transformer';
import express from 'express';
import request from 'supertest';
import { Cast, Data, Field, Hidden, handle, Rule, safeParseSync, t, toPlain } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, oneField, valid } from '../support/check';

class Author {
  @Field(String) name!: string;
  @Hidden() @Field(String) secret!: string;
}
const row = () => ({ name: 'Ann', secret: 's', hash: 'h' });
const OUT = { toPlainOnly: true };

async function written(returns, value) {
  const { body, status } = await request(
    express().get(
      '/',
      handle(() => value, { returns }),
    ),
  ).get('/');
  expect(status).toBe(200);
  return body;
}

describe.each([
  ['a cast', (give) => Cast({ out: give })],
  ['a transform', (give) => Transform(({ value }) => give(value), OUT)],
])('what %s gives', (_, through) => {
  test.each([
    ['the row itself', (author) => author, { name: 'Ann' }],
    ['a copy', (author) => structuredClone(author), { name: 'Ann' }],
    ['a wrapper', (author) => ({ by: [author], hash: 1 }), { by: [{ name: 'Ann' }], hash: 1 }],
    [
      'an instance of another class',
      () => [Object.assign(new Author(), { name: 'Bo', secret: 's' })],
      [{ name: 'Bo' }],
    ],
  ])('has no hidden or undeclared key, as %s', async (_, give, a) => {
    const Post = classWith({ a: [through(give), Field(Author)] });
    expect(await written(Post, { a: row() })).toEqual({ a });
    expect(toPlain(Object.assign(new Post(), { a: row() }))).toEqual({ a });
  });

  test('is filtered in each item of a list that it has reordered', async () => {
    const Post = classWith({ a: [through((list) => list.map((each) => ({ ...each })).reverse()), Field([Author])] });
    expect(await written(Post, { a: [row(), { ...row(), name: 'Bo', hash: 'i' }] })).toEqual({
      a: [{ name: 'Bo' }, { name: 'Ann' }],
    });
  });
});

test('a key that a cast adds is kept', async () => {
  const Post = classWith({ a: [Cast({ out: (author) => ({ ...author, link: '/ann' }) }), Field(Author)] });
  expect(await written(Post, { a: row() })).toEqual({ a: { name: 'Ann', link: '/ann' } });
});

test("an exposed getter gives a field's row without what the field's type keeps back", async () => {
  class Post {
    @Hidden() @Field(Author) author!: Author;
    @Expose() get by() {
      return { person: this.author };
    }
  }
  expect(await written(Post, { author: row() })).toEqual({ by: { person: { name: 'Ann' } } });
});

test("an exposed getter's stated type keeps keys back, and asks nothing of a request", async () => {
  class Checked extends Author {
    @Rule(async () => true) @Field(String) override name = '';
  }
  class Post {
    @Field(t.int) id!: number;
    @Expose() @Type(() => Checked) get editors() {
      return [row()];
    }
    @Expose() @Field(Author) get author() {
      return row();
    }
    @Expose() @Type(() => RegExp) get odd() {
      return 'as it is';
    }
  }
  expect(await written(Post, { id: 1 })).toEqual({
    id: 1,
    editors: [{ name: 'Ann' }],
    author: { name: 'Ann' },
    odd: 'as it is',
  });
  expect(safeParseSync(Post, { id: 1 }).success).toBe(true);
});

test("toPlain leaves out what any class hides: in an unknown field, and in the result of an object's own toJSON", () => {
  class Holder extends Data {
    @Field(t.unknown) a!: unknown;
  }
  const author = Object.assign(new Author(), { name: 'Ann', secret: 's' });
  const a = [author, { toJSON: () => ({ author }) }];
  expect(JSON.stringify(Object.assign(new Holder(), { a }))).toBe('{"a":[{"name":"Ann"},{"author":{"name":"Ann"}}]}');
});

test("toPlain leaves out a key that an untagged union's member has gained", () => {
  const data = valid(oneField(t.union(t.object({ x: t.int }), t.object({ y: t.int }))), { a: { y: 1 } });
  data.a.gained = true;
  expect(toPlain(data)).toEqual({ a: { y: 1 } });
});

test('a record cannot be keyed by cases that have no text', () => {
  class Suit {
    constructor(
      readonly name: string,
      readonly value: string,
    ) {}
    static all = [new Suit('Hearts', 'h'), new Suit('Spades', 's')];
    static cases = () => Suit.all;
    static tryFrom = (value) => Suit.all.find((each) => each.value === value) ?? null;
  }
  expect(() => valid(oneField(t.record(t.int, { key: Suit })), { a: {} })).toThrow(/Use a Map/);
  expect(toPlain(valid(oneField(t.map(t.int, { key: Suit })), { a: { h: 1, s: 2 } }))).toEqual({ a: { h: 1, s: 2 } });
});

test('a row that stands for a class is not taken for the inline object beside it', async () => {
  class Card {
    @Field(t.literal('card')) kind!: 'card';
    @Field(String) brand!: string;
    @Hidden() @Field(String) number!: string;
  }
  class Order {
    @Field(t.union(Card, t.object({ kind: t.literal('cash'), change: t.int }))) paid!: unknown;
    @Expose() get payments() {
      return [this.paid];
    }
  }
  const order = Object.assign(new Order(), { paid: { kind: 'card', brand: 'Visa', number: '4242' } });
  const paid = { kind: 'card', brand: 'Visa' };
  expect(await written(Order, order)).toEqual({ paid, payments: [paid] });
  expect(toPlain(order)).toEqual({ paid, payments: [paid] });
});

test('toPlain of a value that contains itself is refused by JSON.stringify as any circle is', () => {
  const a: any = { name: 'Ann' };
  a.self = a;
  const plain = toPlain(Object.assign(new (oneField(t.unknown))(), { a }));
  expect(() => JSON.stringify(plain)).toThrow(/circular/);
});

test('a spread copy loses the same keys wherever it stands, and an object that only shares a key does not', async () => {
  const out = (author) => ({ all: new Set([{ ...author, name: 'Bo', rank: 1 }]), other: { secret: 's' } });
  const Class = classWith({ a: [Cast({ out }), Field(Author)] });
  const a = { all: [{ name: 'Bo', rank: 1 }], other: { secret: 's' } };
  expect(await written(Class, { a: row() })).toEqual({ a });
  expect(toPlain(valid(Class, { a: row() }))).toEqual({ a });
});
