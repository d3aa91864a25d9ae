// biome-ignore-all lint/suspicious/noUnsafeDeclarationMerging: the merging is what is tested
// biome-ignore-all lint/correctness/noUnusedVariables: a merged interface is used through its class
import { randomUUID } from 'node:crypto';
import Decimal from 'decimal.js';
import express from 'express';
import multer from 'multer';
import type { Tagged } from 'type-fest';
import {
  Clean,
  Data,
  defineType,
  Email,
  type Int,
  MapName,
  Max,
  PartialOf,
  Split,
  TypedRequest,
  t,
  Unique,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/http';

defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });

const pairsOf = (value, name = ''): [string, string][] =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => pairsOf(inner, name ? `${name}[${key}]` : key))
    : [[name, String(value)]];

const encoded = (input) => new URLSearchParams(pairsOf(input)).toString();

const SOURCES = {
  JSON: (app, input) => app.post('/').send(input),
  'a query': (app, input) => app.get(`/?${encoded(input)}`),
  'a form': (app, input) => app.post('/').type('form').send(encoded(input)),
  'a multipart form': (app, input) => pairsOf(input).reduce((form, pair) => form.field(...pair), app.post('/')),
};

class Address extends Data {
  @Max(5) zip!: string;
  @Email() contact!: string;
  @MapName('street_name') street?: string;
}

describe.each(Object.entries(SOURCES))('in %s', (source, send) => {
  async function answer(type, input, options = {}) {
    const before = [express.urlencoded({ extended: false }), multer().none()];
    const app = serve(type, { before, options: { from: source === 'a query' ? 'query' : 'body', ...options } });
    const { status, body } = await send(app, input);
    expect([200, 422], JSON.stringify(body)).toContain(status);
    return { data: app.received[0], errors: body.errors ?? {} };
  }
  async function got(type, input, options?) {
    const { data, errors } = await answer(type, input, options);
    expect(errors).toEqual({});
    return data;
  }
  const refused = async (type, input, options?) => Object.keys((await answer(type, input, options)).errors);

  test('a property keeps its rules and name through mapped types and intersections', async () => {
    class Named extends Data {
      @Max(3) name!: string;
    }
    class Order extends TypedRequest {
      address?: Pick<Address, 'zip' | 'street'>;
      patch?: Partial<Address>;
      who?: Address & Named & { age: Int };
    }
    expect(await got(Order, { address: { zip: '1', street_name: 'High' }, patch: { zip: '2' } })).toEqual({
      address: { zip: '1', street: 'High' },
      patch: { zip: '2' },
    });
    const who = { zip: '1', contact: 'a@example.com', name: 'long', age: 3 };
    expect(await refused(Order, { address: { zip: '123456' }, patch: { contact: 'a' }, who })).toEqual([
      'address.zip',
      'patch.contact',
      'who.name',
    ]);
  });

  test('merged members are fields', async () => {
    interface Login {
      password: string;
      tries?: Int;
    }
    class SignIn extends TypedRequest {}
    interface SignIn extends Login {}
    expect(await got(SignIn, { password: 'a', tries: 2 })).toEqual({ password: 'a', tries: 2 });
    expect(await refused(SignIn, { tries: 2 })).toEqual(['password']);
  });

  test('templates are checked', async () => {
    class Sorted<Field extends string> extends TypedRequest {
      sort?: `-${Field}`;
    }
    class Search extends Sorted<'name' | 'date'> {
      id!: `usr_${string}`;
      key = randomUUID();
    }
    const sent = { sort: '-date', id: 'usr_1', key: randomUUID() };
    expect(await got(Search, sent)).toEqual(sent);
    expect(await refused(Search, { sort: 'date', id: '1', key: 'a' })).toEqual(['sort', 'id', 'key']);
  });

  test("Prisma's way to write JSON takes any", async () => {
    interface JsonArray extends Array<Json> {}
    type Json = string | number | boolean | { [Key in string]?: Json } | JsonArray | null;
    class Note extends TypedRequest {
      meta!: Json;
    }
    for (const meta of ['a', { a: { b: 'c' }, list: ['d', 'e'] }]) expect(await got(Note, { meta })).toEqual({ meta });
  });

  test('keys are checked, converted and kept', async () => {
    class Stock extends TypedRequest {
      bySku?: Record<Tagged<`sku_${string}`, 'Sku'>, Int>;
      byId?: Map<Int, boolean>;
      open?: { id?: Int; [key: string]: unknown };
      @Max(2) ids?: Tagged<Int[], 'Ids'>;
    }
    const sent = { bySku: { sku_a: 1 }, open: { id: 1, more: 'a' }, ids: [1, 2] };
    expect(await got(Stock, { ...sent, byId: { 7: true, 30: false } })).toEqual({
      ...sent,
      byId: new Map([
        [7, true],
        [30, false],
      ]),
    });
    expect(await refused(Stock, { bySku: { a: 1 }, byId: { a: true }, open: { id: 'a' }, ids: [1, 2, 3] })).toEqual([
      'bySku.a',
      'byId.a',
      'open.id',
      'ids',
    ]);
  });

  test('a defined class and a URL work bare', async () => {
    class Offer extends TypedRequest {
      product!: Omit<{ id: Int; price: Decimal }, 'id'>;
      site!: URL;
    }
    const offer = await got(Offer, { product: { price: '0.10' }, site: 'https://example.com/' });
    expect([offer.product.price, offer.site]).toStrictEqual([new Decimal('0.1'), new URL('https://example.com/')]);
    expect(await refused(Offer, { product: { price: 'a' }, site: 'javascript:alert(1)' })).toEqual([
      'product.price',
      'site',
    ]);
  });

  test('a list or a tagged union is the whole input', async () => {
    class Mail extends Data {
      kind!: 'mail';
      @Email() to!: string;
    }
    class Sms extends Data {
      kind!: 'sms';
      @Max(3) to!: Int;
    }
    expect(await got([Sms], [{ kind: 'sms', to: 1 }])).toStrictEqual([Sms.from({ kind: 'sms', to: 1 })]);
    expect(await refused([Sms], [{ kind: 'sms', to: 4 }])).toEqual(['0.to']);
    expect(await got(t.union(Mail, Sms), { kind: 'sms', to: 1 })).toBeInstanceOf(Sms);
    expect(await refused(t.union(Mail, Sms), { kind: 'mail', to: 'a' })).toEqual(['to']);
    expect(await refused(t.union(Mail, Sms), { kind: 'fax' })).toEqual(['kind']);
  });

  test('a deeply partial class gives only what was sent', async () => {
    class Prefs extends Data {
      @Max(5) theme!: string;
      emails!: boolean;
      volume: Int = 5;
    }
    class User extends TypedRequest {
      prefs!: Prefs;
      picked!: Pick<Prefs, 'theme' | 'volume'>;
      homes!: Address[];
    }
    class Patch extends PartialOf(User, { deep: true }) {}
    const sent = { prefs: { theme: 'dark' }, picked: { theme: 'dark' } };
    const patch = await got(Patch, sent);
    expect({ prefs: { ...patch.prefs }, picked: patch.picked }).toStrictEqual(sent);
    expect(await refused(Patch, { prefs: { theme: 'purple' }, homes: [{ zip: '1' }] })).toEqual([
      'prefs.theme',
      'homes.0.contact',
    ]);
  });

  test('rules see a cleaned value, also through a mapped type', async () => {
    class Account extends TypedRequest {
      @Clean((email) => email.toLowerCase()) @Unique('users') email!: string;
      @Split() ids?: Int[];
    }
    class Invite extends TypedRequest {
      guest!: Partial<Account>;
    }
    const lookup = async ({ values }) => values.map((value) => value === 'ann@example.com');
    expect(await refused(Account, { email: 'Ann@Example.com' }, { lookup })).toEqual(['email']);
    expect(await refused(Invite, { guest: { email: 'Ann@Example.com' } }, { lookup })).toEqual(['guest.email']);
    const guest = { email: 'Bo@Example.com', ids: source === 'JSON' ? [1, 2] : '1,2' };
    expect(await got(Invite, { guest }, { lookup })).toEqual({ guest: { email: 'bo@example.com', ids: [1, 2] } });
  });

  test("a message names an item's place", async () => {
    class Basket extends TypedRequest {
      @Max(1, { each: true, message: 'Item :index is number :position.' }) counts!: Int[];
    }
    expect((await answer(Basket, { counts: [1, 2] })).errors).toEqual({ 'counts.1': ['Item 1 is number 2.'] });
  });
});
