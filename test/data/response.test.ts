import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  BackedEnum,
  Cast,
  casts,
  Data,
  DefinitionError,
  Hidden,
  type Int,
  MapName,
  Max,
  Field as Stated,
  t,
  ValidationError,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { responseWriter } from '../../src/output/response';
import { Field } from '../support/field';

const write = (type, value, route = {}, app = {}) => responseWriter(type, { route, app })(value);

class Status extends BackedEnum<string> {
  static readonly Draft = new Status('draft');
}
class AuthorView extends Data {
  @Field(String) @Max(3) fullName!: string;
  @Field(String, { optional: true }) @Hidden() token?: string;
}
class PostView extends Data {
  @Field(t.int) @MapName({ output: 'post_id' }) id!: Int;
  @Field(Status) status!: Status;
  @Field(AuthorView, { nullable: true }) author!: AuthorView | null;
  @Field([Date], { optional: true }) edits?: Date[];
}
const row = { id: 1, status: Status.Draft, author: { fullName: 'Nina Simone', token: 's', hash: 's' }, draft: 's' };

test('writes the declared fields under their output names, and runs no rule', () => {
  expect(write([PostView], [{ ...row, edits: [new Date(0)] }])).toStrictEqual([
    { post_id: 1, status: 'draft', author: { fullName: 'Nina Simone' }, edits: ['1970-01-01T00:00:00.000Z'] },
  ]);
});

test("follows the app's and the route's naming and enums", () => {
  expect(write(PostView, row, { enums: 'name' }, { naming: 'snake_case' })).toStrictEqual({
    post_id: 1,
    status: 'Draft',
    author: { full_name: 'Nina Simone' },
  });
  expect(write([Status], [Status.Draft], {}, { enums: 'name' })).toEqual(['Draft']);
});

test("reads an entity's getters, and ignores its toJSON and a subclass's fields", () => {
  class Entity {
    hash = 's';
    get fullName() {
      return 'Nina';
    }
    toJSON() {
      return { hash: this.hash };
    }
  }
  class Admin extends AuthorView {
    @Field(String) role!: string;
  }
  const admin = Admin.from({ fullName: 'Ada', role: 'root', token: 's' });
  expect(write([AuthorView], [new Entity(), admin])).toStrictEqual([{ fullName: 'Nina' }, { fullName: 'Ada' }]);
});

test('writes sets, maps, tuples, bigints and casts as toPlain does', () => {
  class Mixed extends Data {
    @Field(t.set(BigInt)) ids!: Set<bigint>;
    @Field(t.map(AuthorView)) byRole!: Map<string, AuthorView>;
    @Field(t.tuple(String, Date)) pair!: [string, Date];
    @Field(Date) @Cast(casts.date('d/m/Y')) born!: Date;
    @Field(AuthorView) @Cast(casts.json()) packed!: AuthorView;
  }
  const author = { fullName: 'N', token: 's' };
  const input = { ids: ['1'], byRole: { a: author }, pair: ['a', '2020-01-01'], born: '21/02/1933' };
  const mixed = Mixed.from({ ...input, packed: JSON.stringify(author) });
  expect(write(Mixed, { ...mixed, packed: { ...author, hash: 's' } })).toStrictEqual(mixed.toPlain());
});

test('a field named like a member of every object is read only from the value', () => {
  const type = t.object({ constructor: t.optional(String), ['__proto__']: t.optional(t.unknown) });
  expect(JSON.stringify(write(type, {}))).toBe('{}');
  const text = '{"constructor":"a","__proto__":{"b":1}}';
  expect(JSON.stringify(write(type, JSON.parse(text)))).toBe(text);
});

test('a value of no stated type keeps the secrets of its own class', () => {
  class Plain {
    @Stated(String) name = 'a';
    @Stated(String) @Hidden() token = 's';
  }
  const held = { list: [new Plain(), AuthorView.from({ fullName: 'N', token: 's' })], big: 1n, at: new Date(0) };
  expect(write(t.unknown, held)).toStrictEqual({
    list: [{ name: 'a' }, { fullName: 'N' }],
    big: '1',
    at: '1970-01-01T00:00:00.000Z',
  });
});

describe('a value that does not fit', () => {
  test.each([
    [{ id: 'secret' }, 'at "0.id": expected a safe integer, but got a string.'],
    [{ id: 1.5 }, 'at "0.id": expected a safe integer, but got a number.'],
    [{ status: 'draft' }, 'at "0.status": expected a case of the enum, but got a string.'],
    [{ author: undefined }, 'at "0.author": expected an object, but got undefined.'],
    [{ author: Promise.resolve() }, 'at "0.author": expected an object, but got a Promise.'],
    [{ author: { fullName: null } }, 'at "0.author.fullName": expected a string, but got null.'],
    [{ edits: [new Date(Number.NaN)] }, 'at "0.edits.0": expected a valid Date, but got a Date.'],
  ])('names its path and not its content: %o', (change, message) => {
    const writing = () => write([PostView], [{ ...row, ...change }]);
    expect(writing).toThrow(new TypeError(`The response does not fit its type ${message}`));
    expect(writing).not.toThrow(ValidationError);
  });

  test('may be the whole answer', () => {
    expect(() => write(PostView, null)).toThrow('its type: expected an object, but got null.');
    expect(write(t.nullable(PostView), null)).toBeNull();
  });

  test('may contain itself', () => {
    class Link extends Data {
      @Field(() => Link, { optional: true }) next?: Link;
    }
    const link: any = {};
    link.next = link;
    expect(() => write(Link, link)).toThrow(/at "next\.next.*contains itself/);
    expect(() => write(t.unknown, link)).toThrow('contains itself');
  });

  test('is not confused with a bad type, which is refused before any value', () => {
    expect(() => responseWriter([undefined as any], { route: {}, app: {} })).toThrow(DefinitionError);
  });
});

describe('a union', () => {
  const Mail = t.object({ kind: t.literal('mail'), to: String });
  const Sms = t.object({ kind: t.literal('sms'), phone: String });

  test('goes by its tag', () => {
    const both = { to: 'a', phone: 'b' };
    expect(write(t.union(Mail, Sms), { kind: 'sms', ...both })).toStrictEqual({ kind: 'sms', phone: 'b' });
    expect(() => write(t.union(Mail, Sms), { kind: 'sms', to: 'a' })).toThrow('at "phone"');
    expect(() => write(t.union(Mail, Sms), { kind: 'fax', ...both })).toThrow('a member of the union');
  });

  test('without a tag takes the member that has most of the value', () => {
    const type = [t.union(t.object({ id: t.optional(Number) }), t.object({ id: Number, body: String }), Date, Status)];
    const values = [{ id: 1, body: 'b', hash: 's' }, { id: 2 }, new Date(0), Status.Draft];
    expect(write(type, values)).toStrictEqual([{ id: 1, body: 'b' }, { id: 2 }, new Date(0).toJSON(), 'draft']);
  });

  test('never writes an instance as another member, which would show its hidden fields', () => {
    const type = t.union(t.record(t.unknown), t.object({ fullName: String, token: String }), AuthorView);
    expect(write(type, AuthorView.from({ fullName: 'N', token: 's' }))).toStrictEqual({ fullName: 'N' });
  });

  test('that contains itself refuses a deep value after few reads', () => {
    const Tree = t.union(t.object({ next: () => Tree, a: t.optional(String) }), t.object({ next: () => Tree }));
    let reads = 0;
    const nest = (depth) => {
      const inner = depth === 0 ? 1 : nest(depth - 1);
      return Object.defineProperty({}, 'next', { get: () => ++reads && inner });
    };
    expect(() => write(Tree, nest(18))).toThrow('a member of the union');
    expect(reads).toBeLessThan(500);
  });
});

describe("class-transformer's decorators", () => {
  test("run the view's getters on a row, and filter what a transform returns", () => {
    class Team {
      @Stated(String) @Exclude({ toPlainOnly: true }) email!: string;
      @Stated([AuthorView]) @Transform(({ value }) => value.slice(0, 1), { toPlainOnly: true }) members!: AuthorView[];
      @Expose() get domain() {
        return this.email.split('@')[1];
      }
    }
    const team = { email: 'a@b.c', members: [row.author, row.author] };
    expect(write(Team, team)).toStrictEqual({ members: [{ fullName: 'Nina Simone' }], domain: 'b.c' });
  });

  test('write the tag of a discriminator', () => {
    class Cat {
      @Stated(Number) lives = 9;
    }
    class Dog {
      @Stated(String) trick = 'sit';
    }
    const subTypes = [
      { name: 'cat', value: Cat },
      { name: 'dog', value: Dog },
    ];
    class Home {
      @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) pet!: object;
    }
    expect(write([Home], [{ pet: new Dog() }, { pet: { kind: 'cat', lives: 1, trick: 's' } }])).toStrictEqual([
      { pet: { kind: 'dog', trick: 'sit' } },
      { pet: { kind: 'cat', lives: 1 } },
    ]);
  });
});
