import {
  BackedEnum,
  Cast,
  columnCast,
  Data,
  Hidden,
  type Int,
  MapName,
  NotNullableError,
  t,
  Validate,
  ValidationError,
} from 'typed-requests';
import { expect, test } from 'vitest';
import { Field } from '../support/field';

enum Suit {
  Hearts,
  Spades,
}
class Role extends BackedEnum<string> {
  static readonly Admin = new Role('admin');
}
class Card extends Data {
  @Field(t.literal('card')) kind!: 'card';
  @Field(Date) expires!: Date;
}
class Cash extends Data {
  @Field(t.literal('cash')) kind!: 'cash';
}

@Validate({ enums: 'name' })
class Account extends Data {
  @MapName('owner_id') @Field(BigInt) ownerId!: bigint;
  @Hidden() @Field(String) token!: string;
  @Field(Role) role!: Role;
  @Field(t.enum(Suit, { by: 'name' })) suit!: Suit;
  @Field(t.map(t.set(t.int))) seen!: Map<string, Set<Int>>;
  @Field(t.union(Card, Cash)) pay!: Card | Cash;
  @Field([t.union(Date, String)]) marks!: (Date | string)[];
  @Cast({ in: (text) => new URL(text), out: String }) @Field(URL) site!: URL;
  @Field(String, { optional: true }) note?: string;
}

const input = {
  owner_id: '9007199254740993',
  token: 'secret',
  role: 'admin',
  suit: 'Spades',
  seen: { a: [1] },
  pay: { kind: 'card', expires: '2030-01-01' },
  marks: [],
  site: 'https://example.com/',
};
const account = Account.from(input).with({ marks: [new Date(0), '1970-01-01'] });
const cast = columnCast(Account);

// Users' databases hold this text. It must stay readable in every release.
const FORMAT_1 =
  '{"ownerId":"9007199254740993","token":"secret","role":"admin","suit":"Spades","seen":{"a":[1]},"pay":{"kind":"card","expires":"2030-01-01T00:00:00.000Z"},"marks":[{"$type":"date","value":"1970-01-01T00:00:00.000Z"},"1970-01-01"],"site":"https://example.com/"}';

test('stores the whole object by property name, whatever its output options', () => {
  expect(cast.to(account)).toBe(FORMAT_1);
});

test('reads the first format, as text or as a driver has parsed it', () => {
  expect(cast.from(FORMAT_1)).toStrictEqual(account);
  expect(cast.from(JSON.parse(FORMAT_1))).toStrictEqual(account);
});

test('`to` takes an instance, an object or JSON text, and checks it', () => {
  const stored = cast.to(Account.from(input));
  expect([
    cast.to(input),
    cast.to(JSON.stringify(input)),
    cast.to({ ...Account.from(input) }),
    cast.to(stored),
  ]).toEqual(Array(4).fill(stored));
  expect(() => cast.to({ ...input, token: 1 })).toThrow(ValidationError);
  expect(() => cast.from('{"token":1}')).toThrow(ValidationError);
});

test('null needs `nullable`', () => {
  expect(() => cast.to(null)).toThrow(NotNullableError);
  expect(() => cast.from('null')).toThrow(NotNullableError);
  expect([cast.from(null), cast.from(undefined)]).toEqual([null, undefined]);
  const nullable = columnCast(Account, { nullable: true });
  expect([nullable.to(null), nullable.from(null), nullable.to(undefined)]).toEqual([null, null, undefined]);
});

test('a value that would not come back is refused', () => {
  class Open extends Data {
    @Field(t.unknown) extra: unknown;
  }
  expect(() => columnCast(Open).to({ extra: { at: new Date() } })).toThrow(/Open\.extra.*cannot be stored/);
});

test('a defined class is no column by itself', () => {
  expect(() => columnCast(URL).to(new URL('https://example.com'))).toThrow(/columnCast\(URL\): .*as a field/);
});

test('a cast for a whole list leaves the items to their definition', () => {
  class Links extends Data {
    @Cast({
      in: (paths) => paths.map((path) => new URL(path, 'https://example.com')),
      out: (urls) => urls.map(String),
    })
    @Field([URL])
    all!: URL[];
  }
  const links = columnCast(Links);
  expect(links.to({ all: ['/a'] })).toBe('{"all":["https://example.com/a"]}');
  expect(links.from('{"all":["https://example.com/a"]}').all.map(String)).toEqual(['https://example.com/a']);
});
