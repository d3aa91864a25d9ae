import Decimal from 'decimal.js';
import {
  Cast,
  Clean,
  columnCast,
  Data,
  defineType,
  Field,
  Hidden,
  Ignore,
  MapName,
  PartialOf,
  safeParseSync,
  t,
  Validate,
  ValidationError,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { responseWriter } from '../../src/output/response';
import { valid } from '../support/check';

class Money {
  constructor(
    readonly cents: bigint,
    readonly unit: string,
  ) {}
}
defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });
defineType(Money, {
  wire: t.object({ wholeCents: BigInt, unit: String }),
  in: ({ wholeCents, unit }) => new Money(wholeCents, unit),
  out: ({ cents, unit }) => ({ wholeCents: cents, unit }),
});

enum Tier {
  Free,
  Pro,
}
enum Role {
  Admin = 'admin',
}
const respond = (type, value, app = {}) => responseWriter(type, { route: {}, app })(value);
const DAY = '2026-01-15T00:00:00.000Z';
const BIG = '1000000000000000000000';

function holderOf(type): any {
  @Validate({ naming: 'snake_case' })
  class Holder extends Data {
    @Field(type) a: unknown;
  }
  return Holder;
}

describe.each<any>([
  ['a Decimal', Decimal, BIG, BIG],
  ['a list of URLs', [URL], ['https://example.com/'], ['https://example.com/']],
  ['a defined object', Money, { whole_cents: '5', unit: 'EUR' }, { wholeCents: '5', unit: 'EUR' }],
  ['defined types in a union', [t.union(URL, Decimal, Number)], ['1.5', 2], [{ $type: 'instance:2', value: '1.5' }, 2]],
  ['patterns in a union', t.union(t.template('a', t.int), t.template('b', t.int)), 'b1', 'b1'],
  ['dates as keys', t.map(t.int, { key: Date }), { [DAY]: 1 }, { [DAY]: 1 }],
  ['decimals as keys', t.map(t.int, { key: Decimal }), { [BIG]: 1 }, { [BIG]: 1 }],
  ['keys of two types', t.map(t.int, { key: t.union(t.int, String) }), { 1: 1, a: 2 }, { 1: 1, a: 2 }],
  ['names as the keys of a record', t.record(t.int, { key: t.enum(Tier, { by: 'name' }) }), { Pro: 1 }, { Pro: 1 }],
  ['names as the keys of a map', t.map(t.int, { key: t.enum(Tier, { by: 'name' }) }), { Pro: 1 }, { Pro: 1 }],
  [
    'an index signature',
    t.object({ myId: t.int }, { rest: Date }),
    { my_id: 1, madeAt: DAY },
    { myId: 1, madeAt: DAY },
  ],
  [
    'an index signature in a union',
    t.union(t.object({ id: t.int }, { rest: BigInt }), t.object({ at: Date })),
    { id: 1, more: '2' },
    { $type: 'object', value: { id: 1, more: '2' } },
  ],
  ['any JSON', t.json, { $type: [null] }, { $type: 'record', value: { $type: { $type: 'array', value: [null] } } }],
])('%s', (_name, type, sent, stored) => {
  const Holder = holderOf(type);

  test('is written as it was sent', () => {
    const held = valid(Holder, { a: sent });
    expect([held.toPlain(), respond(Holder, { ...held })]).toEqual([{ a: sent }, { a: sent }]);
  });

  test('is stored, and comes back the same', () => {
    const held = valid(Holder, { a: sent });
    const text = columnCast(Holder).to(held);
    expect(JSON.parse(text)).toEqual({ a: stored });
    expect(columnCast(Holder).from(text)).toStrictEqual(held);
  });
});

test('keys that are cases are written by name where values are, and stored by value', () => {
  const held = valid(holderOf(t.record(Role, { key: Role })), { a: { admin: 'admin' } }, { enums: 'name' });
  expect(held.toPlain()).toEqual({ a: { Admin: 'Admin' } });
  expect(columnCast(held.constructor).to(held)).toBe('{"a":{"admin":"admin"}}');
});

test('a response refuses a string or a key that misses its pattern', () => {
  const Id = t.template('usr_', t.int);
  expect(() => respond([Id], ['org_1'])).toThrow('at "0": expected a string that matches');
  expect(() => respond(t.record(t.int, { key: Id }), { org_1: 1 })).toThrow('one of its keys');
});

test('stored text that a defined type refuses is an error at its field', () => {
  for (const [type, a] of [
    [Decimal, 'x'],
    [URL, 'x'],
    [Money, 1],
  ])
    expect(() => columnCast(holderOf(type)).from({ a })).toThrow(
      expect.objectContaining({ errors: { a: [expect.any(String)] } }),
    );
});

test('a field with a cast is stored through it, although its class has a definition', () => {
  class Product extends Data {
    @Cast({ in: (cents) => new Decimal(cents).div(100), out: (price) => price.times(100).toNumber() })
    @Field(Decimal)
    price!: Decimal;
    @Cast({ in: (path) => new URL(path, 'https://example.com'), out: (url) => url.pathname })
    @Field(URL)
    page!: URL;
  }
  const text = '{"price":150,"page":"/a"}';
  const product = columnCast(Product).from(text);
  expect([product.price.toFixed(), product.page.href]).toEqual(['1.5', 'https://example.com/a']);
  expect([columnCast(Product).to(product), JSON.stringify(product)]).toEqual([text, text]);
});

test('stored text is read as it is, without being cleaned again or refused for an absent field', () => {
  @Validate({ absent: 'refuse' })
  class Note extends Data {
    @Clean((text) => `${text}!`) @Field(String) text!: string;
    @Field(Boolean) addedLater!: boolean;
  }
  expect({ ...columnCast(Note).from('{"text":"a!"}') }).toEqual({ text: 'a!', addedLater: false });
  expect(() => columnCast(Note).from('{}')).toThrow(ValidationError);
});

describe("unknownKeys: 'keep'", () => {
  class Event extends Data {
    @MapName('event_name') @Field(String) name!: string;
    @Hidden() @Field(String) token!: string;
    @Field(t.union(t.object({ id: t.int }), t.object({ id: t.int, size: BigInt }))) about: unknown;
    @Ignore() cache = 'state';
  }
  @Validate({ unknownKeys: 'keep' })
  class OpenEvent extends Event {}
  const shown = { event_name: 'a', about: { id: 1, size: '2', inner: true }, more: [1] };
  const sent = { ...shown, token: 'secret' };

  test('toPlain writes the kept keys, and no hidden or ignored property', () => {
    expect(OpenEvent.from(sent).toPlain()).toEqual(shown);
    expect(valid(Event, sent, { unknownKeys: 'keep' }).toPlain()).toEqual(shown);
    expect(Object.assign(Event.from(sent), { stray: 1 }).toPlain()).not.toHaveProperty('stray');
  });

  test('a column stores them', () => {
    const column = columnCast(OpenEvent);
    expect(column.from(column.to(sent))).toStrictEqual(OpenEvent.from(sent));
  });

  test('a response has none of them', () => {
    const declared = { event_name: 'a', about: { id: 1, size: '2' } };
    expect(respond(OpenEvent, OpenEvent.from(sent))).toEqual(declared);
    expect(respond(Event, OpenEvent.from(sent), { unknownKeys: 'keep' })).toEqual(declared);
  });
});

test('a deep partial has only what was sent, in output and in a column', () => {
  class Prefs extends Data {
    @Field(String) theme!: string;
    @Field(Boolean) emails!: boolean;
    @Field(t.int) volume = 5;
  }
  class Patch extends PartialOf(holderOf(Prefs), { deep: true }) {}
  const sent = { a: { theme: 'dark' } };
  const patch = valid(Patch, sent);
  const column = columnCast(Patch);
  for (const held of [patch, column.from(column.to(patch))])
    expect([JSON.parse(JSON.stringify(held)), respond(Patch, held)]).toEqual([sent, sent]);
});

test('an object in a tagged union that has gained a key is still written by its member', () => {
  const member = (kind) => t.object({ kind: t.literal(kind), madeAt: Date });
  const held = valid(holderOf(t.union(member('a'), member('b'))), { a: { kind: 'b', made_at: DAY } });
  held.a.stray = 1;
  expect(held.toPlain()).toEqual({ a: { kind: 'b', made_at: DAY } });
});

test('a message spells a template out, in place of its long pattern', () => {
  const Id = t.template('usr_', t.number, '/', t.string);
  const messageFor = (type, a) => safeParseSync(holderOf(type), { a }).error?.message;
  expect(messageFor(t.record(t.int, { key: Id }), { x: 1 })).toMatch(
    /string that matches usr_\{number\}\/\{string\}\.$/,
  );
  expect(messageFor(t.union(Id, t.int), true)).toContain('usr_{number}/{string}, integer');
  expect(() => respond([Id], ['x'])).toThrow('matches usr_{number}/{string}, but');
});
