// biome-ignore-all lint/complexity/noBannedTypes: other packages write `{}`
import { columnCast, Data, Field, type Int, Max, safeParse, t, Url } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { afterEach, expect, test, vi } from 'vitest';
import { failed, messages, valid } from '../support/check';

afterEach(() => vi.unstubAllEnvs());

test('a type without keys is an empty object', () => {
  type Options = {};
  const type = t.of<{ a: Options; b: {} }>();
  expect(valid(type, { a: {}, b: { more: 1 } })).toEqual({ a: {}, b: {} });
  expect(failed(type, { a: 1, b: [] })).toEqual({ a: ['object'], b: ['object'] });
});

test('a key of the type undefined must be absent', () => {
  class Message extends Data {
    subtype!: undefined;
    inner!: { subtype: undefined };
  }
  expect(valid(Message, { inner: {} }).toPlain()).toEqual({ inner: {} });
  expect(failed(Message, { subtype: null, inner: { subtype: 'bot' } })).toEqual({
    subtype: ['missing'],
    'inner.subtype': ['missing'],
  });
  expect(jsonSchemaOf(t.of<{ subtype: undefined }>())).toMatchObject({ properties: { subtype: { not: {} } } });
});

test('a record or a list of never is empty', () => {
  const type = t.of<{ record: Record<string, never>; list: never[] }>();
  expect(valid(type, { record: {}, list: [] })).toEqual({ record: {}, list: [] });
  expect(failed(type, { record: { x: 1 }, list: [null] })).toEqual({ 'record.x': ['missing'], 'list.0': ['missing'] });
  expect(valid(t.of<{ a: string } | Record<string, never>>(), { a: 'a', more: 1 })).toEqual({ a: 'a' });
});

test('a record in an intersection checks and keeps the other keys', () => {
  const type = t.of<{ id: string } & Record<string, string>>();
  expect(valid(type, { id: '1', x: 'y' })).toEqual({ id: '1', x: 'y' });
  expect(failed(type, { id: '1', x: 2 })).toEqual({ x: ['string'] });
});

test('the items of an intersection of lists are of both types', () => {
  const type = t.of<{ p: { a: Int }[] } & { p: { b: string }[] }>();
  expect(valid(type, { p: [{ a: 1, b: 'b' }] })).toEqual({ p: [{ a: 1, b: 'b' }] });
  expect(failed(type, { p: [{ a: 1 }] })).toEqual({ 'p.0.b': ['required'] });
  expect(failed(t.of<string[] & number[]>(), ['a'])).toEqual({ 0: ['missing'] });
});

test('blank text passes where the type names it', () => {
  enum Choice {
    None = '',
    Some = 'some',
  }
  const type = t.of<{ amount: number | ''; choice: Choice }>();
  expect(valid(type, { amount: '', choice: '' })).toEqual({ amount: '', choice: '' });
  expect(failed(type, { amount: ' ', choice: null })).toEqual({ amount: ['required'], choice: ['required'] });
});

test('an enum takes combinations only as flags', () => {
  enum Access {
    Read = 1 << 0,
    Write = 1 << 1,
    Own = 1 << 3,
  }
  class Grant extends Data {
    one?: Access;
    @Field(t.enum(Access, { flags: true })) many!: Access;
  }
  for (const many of [0, 3, 11]) expect(valid(Grant, { many }).toPlain()).toEqual({ many });
  expect(valid(Grant, { many: '9' }, { from: 'query' }).many).toBe(9);
  for (const many of [4, -1, 2 ** 32 + 1])
    expect(failed(Grant, { one: 3, many })).toEqual({ one: ['enum'], many: ['flags'] });
  expect(messages(Grant, { many: 4 })).toEqual({ many: ['The many field must be a sum of some of: 1, 2, 8.'] });
  expect(() => valid(t.enum({ A: 'a' }, { flags: true }), 1)).toThrow(/whole number/);
});

test('a URL takes the schemes that its field names, also from a column', () => {
  class Store extends Data {
    @Url('postgres') dsn!: URL;
    site?: URL;
  }
  const dsn = 'postgres://db/app';
  const column = columnCast(Store);
  expect(column.from(column.to(valid(Store, { dsn })))?.dsn.href).toBe(dsn);
  expect(failed(Store, { dsn: 'https://db/app', site: dsn })).toEqual({ dsn: ['url'], site: ['url'] });
  expect(Store.from({ dsn: 'https://db/app' }).dsn.protocol).toBe('https:');
});

test('process.env is read as text', async () => {
  class Settings extends Data {
    @Max(65_535) APP_PORT!: Int;
    APP_DEBUG!: boolean;
    APP_NAME = 'app';
  }
  vi.stubEnv('APP_PORT', '8080');
  vi.stubEnv('APP_NAME', '');
  const all = [
    valid(Settings, process.env),
    valid(Settings, process.env, { from: 'query' }),
    Settings.from(process.env),
    (await safeParse(Settings, process.env)).data,
  ];
  for (const settings of all) expect({ ...settings }).toEqual({ APP_PORT: 8080, APP_DEBUG: false, APP_NAME: 'app' });
});
