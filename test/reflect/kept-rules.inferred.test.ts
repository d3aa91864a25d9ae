import 'reflect-metadata';
import { Exclude as Excluded, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, IsString, MaxLength, ValidateNested } from 'class-validator';
import type {
  CamelCasedProperties,
  Except,
  Merge,
  PartialDeep,
  ReadonlyDeep,
  SetOptional,
  Simplify,
  Tagged,
} from 'type-fest';
import {
  Cast,
  casts,
  Data,
  Email,
  Field,
  Hidden,
  Ignore,
  type Int,
  MapName,
  Max,
  Min,
  Required as MustBeSent,
  PartialOf,
  RequiredIf,
  Rules,
  rulesOf,
  t,
  toPlain,
  Validate,
} from 'typed-requests';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failed, messages, valid } from '../support/check';

class Address extends Data {
  @Max(5) zip!: string;
  @Email() contact!: string;
  @MapName('street_name') street?: string;
  get label() {
    return this.zip;
  }
  greet() {
    return `to ${this.zip}`;
  }
}

class Named extends Data {
  @Max(3) name!: string;
}

test('a property keeps its rules and its name through every kind of mapped type', () => {
  interface Extended extends Address {
    note?: string;
  }
  type Nullish<T> = { [Key in keyof T]: T[Key] | null };
  class Order extends Data {
    picked?: Pick<Address, 'zip' | 'street'>;
    omitted?: Omit<Address, 'contact'>;
    partial?: Partial<Address>;
    required?: Required<Address>;
    frozen?: Readonly<Address>;
    joined?: Address & { note?: string };
    both?: Address & Partial<Named>;
    extended?: Extended;
    nullish?: Nullish<Pick<Address, 'zip' | 'street'>>;
    listed?: { [Key in 'zip' | 'street']: Address[Key] };
    except?: Except<Address, 'contact'>;
    simplified?: Simplify<SetOptional<Address, 'contact'>>;
    merged?: Merge<Address, { contact: string }>;
    deep?: PartialDeep<Address>;
    deeplyFrozen?: ReadonlyDeep<Address>;
    tagged?: Tagged<Address, 'Billing'>;
  }
  const names = Object.keys(rulesOf(Order)).filter((path) => !path.includes('.'));
  expect(names).toHaveLength(16);
  for (const name of names) {
    const sent = { zip: '123', contact: 'a@example.com', street_name: 'High', greet: 1, label: 'x' };
    expect(failed(Order, { [name]: { ...sent, zip: '123456' } })).toEqual({ [`${name}.zip`]: ['max'] });
    const order = valid(Order, { [name]: sent });
    expect(order[name]).toMatchObject({ zip: '123', street: 'High' });
    expect(Object.keys(order[name]).filter((key) => ['greet', 'label'].includes(key))).toEqual([]);
    expect(order.toPlain()[name].street_name).toBe('High');
  }
  expect(rulesOf(Order)['merged.contact']).toEqual(['required', 'string']);
});

test('a type that changes nothing of a data class gives an instance', () => {
  class Order extends Data {
    to!: Readonly<Address>;
  }
  expect(valid(Order, { to: { zip: '1', contact: 'a@example.com' } }).to.greet()).toBe('to 1');
});

test('the rules are those of the class that was mapped, not of the ancestor that wrote the property', () => {
  @Rules({ zip: 'min:4' })
  class Strict extends Address {}
  class Patch extends PartialOf(Strict) {}
  class Order extends Data {
    strict?: Pick<Strict, 'zip'>;
    loose?: Pick<Address, 'zip'>;
    both?: Pick<Address, 'zip'> & Pick<Strict, 'zip'>;
    patch?: Pick<Patch, 'zip'>;
    whole?: Required<Pick<Patch, 'zip'>>;
  }
  expect(rulesOf(Order)).toMatchObject({
    'strict.zip': ['required', 'string', 'max:5', 'min:4'],
    'loose.zip': ['required', 'string', 'max:5'],
    'both.zip': ['required', 'string', 'max:5', 'min:4'],
    'patch.zip': rulesOf(Patch).zip,
    'whole.zip': ['required', 'string', 'max:5', 'min:4'],
  });
});

test('in an intersection, the rules of both sides hold', () => {
  class Long extends Data {
    @Min(2) @Max(9) name!: string;
  }
  class Order extends Data {
    who!: Long & Named;
  }
  expect(failed(Order, { who: { name: 'a' } })).toEqual({ 'who.name': ['min'] });
  expect(failed(Order, { who: { name: 'abcd' } })).toEqual({ 'who.name': ['max'] });
});

class Account extends Data {
  @Cast(casts.date('d/m/Y')) born!: Date;
  @Hidden() token!: string;
  @Ignore() isAdmin = false;
  @Ignore() onSave = () => this.secret;
  @Field(t.int) age!: number;
  @Field([t.int]) scores: number[] = [];
  active!: boolean;
  private secret = 1;
}

test('casts, hidden and ignored properties, stated types and defaults come along', () => {
  class Signup extends Data {
    account!: Omit<Account, 'with'>;
  }
  const sent = { born: '21/02/1933', token: 'x', isAdmin: true, secret: 2, age: 3 };
  const signup = valid(Signup, { account: sent });
  expect(signup.account).toEqual({ born: new Date('1933-02-21'), token: 'x', age: 3, scores: [], active: false });
  expect(signup.account.scores).not.toBe(valid(Signup, { account: sent }).account.scores);
  expect(signup.toPlain()).toEqual({ account: { born: '21/02/1933', age: 3, scores: [], active: false } });
  expect(failed(Signup, { account: { ...sent, age: 1.5 } })).toEqual({ 'account.age': ['integer'] });
});

test('a stated type outlasts a mapped type that changes the written one', () => {
  class Signup extends Data {
    account!: ReadonlyDeep<Pick<Account, 'scores'>>;
  }
  expect(failed(Signup, { account: { scores: [1.5] } })).toEqual({ 'account.scores.0': ['integer'] });
  expect(valid(Signup, { account: {} }).account).toEqual({ scores: [] });
});

test('Partial fills in nothing and Required lets nothing be absent, whatever the decorators say', () => {
  class Payment extends Data {
    @MustBeSent() kind!: string;
    @RequiredIf('kind', 'card') number?: string;
  }
  class Edit extends Data {
    account?: Partial<Account>;
    some?: Partial<Payment>;
    all?: Required<Payment>;
  }
  expect(valid(Edit, { account: {}, some: {} })).toEqual({ account: {}, some: {} });
  expect(failed(Edit, { some: { kind: '' }, all: { kind: 'cash' } })).toEqual({
    'some.kind': ['required'],
    'all.number': ['required'],
  });
});

test('a generic class keeps its rules, with its type arguments', () => {
  class Page<T> extends Data {
    @Max(2) items!: T[];
  }
  class Edit extends Data {
    page!: Partial<Page<Int>>;
  }
  expect(failed(Edit, { page: { items: ['a'] } })).toEqual({ 'page.items.0': ['integer'] });
  expect(failed(Edit, { page: { items: [1, 2, 3] } })).toEqual({ 'page.items': ['max'] });
});

test('rules are kept at every depth', () => {
  class Customer extends Data {
    home!: Address;
    @Max(1) others!: Address[];
  }
  class Edit extends Data {
    customer!: PartialDeep<Customer>;
  }
  expect(failed(Edit, { customer: { home: { zip: '123456' }, others: [{ zip: '1' }] } })).toEqual({
    'customer.home.zip': ['max'],
    'customer.others.0.contact': ['required'],
  });
});

test("class-validator's and class-transformer's decorators come along", () => {
  class Pet {
    @IsString() @MaxLength(3) name!: string;
  }
  class Dto {
    @Transform(({ value }) => value.toLowerCase()) @IsEmail() mail!: string;
    @Expose({ name: 'per_page' }) @IsInt() perPage: any = 25;
    @IsOptional() @IsString() nick?: string;
    @ValidateNested() @Type(() => Pet) pet?: { name: string };
    @Type(() => String) @IsString() dir?: 'asc' | 'desc';
    @Excluded() role = 'user';
  }
  class Edit extends Data {
    user?: Omit<Dto, 'none'>;
    all?: Required<Pick<Dto, 'nick'>>;
  }
  expect(valid(Edit, { user: { mail: 'A@example.com', role: 'admin' } }).user).toEqual({
    mail: 'a@example.com',
    perPage: 25,
  });
  const bad = { user: { mail: 'a', per_page: 'x', pet: { name: 'long' }, dir: 'up' }, all: { nick: null } };
  expect(Object.keys(failed(Edit, bad))).toEqual([
    'user.mail',
    'user.per_page',
    'user.pet.name',
    'user.dir',
    'all.nick',
  ]);
});

test("a class's own naming stays with its properties, and a renamed key keeps its rules", () => {
  @Validate({ naming: 'kebab-case' })
  class Person extends Data {
    @Max(3) firstName!: string;
  }
  class Row extends Data {
    @Max(3) last_name!: string;
  }
  class Edit extends Data {
    person!: Partial<Person>;
    row!: CamelCasedProperties<Row>;
  }
  expect(failed(Edit, { person: { 'first-name': 'long' }, row: { lastName: 'long' } })).toEqual({
    'person.first-name': ['max'],
    'row.lastName': ['max'],
  });
  expect(rulesOf(Edit, { naming: 'snake_case' })).toHaveProperty(['person.first_name']);
});

test("a class's messages, labels and treatment of unknown keys come along", () => {
  @Validate({ unknownKeys: 'reject' })
  class Person extends Data {
    @Max(3) name!: string;
    @Min(1) age!: Int;
    static messages = { 'name.max': 'Too long.' };
    static labels = { age: 'years' };
  }
  class Edit extends Data {
    person!: Partial<Person>;
  }
  expect(messages(Edit, { person: { name: 'long', age: 0, more: 1 } })).toEqual({
    'person.name': ['Too long.'],
    'person.age': [expect.stringContaining('years')],
    'person.more': [expect.any(String)],
  });
});

test('a type that takes only the keys of a class takes only their names', () => {
  class Search extends Data {
    sort!: { [Key in keyof Address]?: 'asc' | 'desc' };
  }
  expect(valid(Search, { sort: { contact: 'asc', street_name: 'desc' } }).sort).toEqual({
    contact: 'asc',
    street: 'desc',
  });
});

test('keys that are data are not renamed', () => {
  enum Role {
    Admin = 'ADMIN',
    Guest = 'guestUser',
  }
  class Plan extends Data {
    seats!: Partial<Record<Role, Int>>;
    caps!: { [Key in 'maxUsers']: Int };
    byCase!: { [Key in keyof typeof Role]?: Int };
    computed!: { [Role.Guest]: Int };
    named!: Partial<{ maxUsers: Int }>;
  }
  const data = { seats: { ADMIN: 1, guestUser: 2 }, caps: { maxUsers: 1 }, computed: { guestUser: 1 } };
  const sent = { ...data, by_case: { Admin: 1 }, named: { max_users: 1 } };
  const plan = valid(Plan, sent, { naming: 'snake_case' });
  expect(plan).toEqual({ ...data, byCase: { Admin: 1 }, named: { maxUsers: 1 } });
  expect(toPlain(plan)).toEqual(sent);
});

test('a rule that cannot be kept is an error with its place', () => {
  class Range extends Data {
    min!: Int;
    max!: Int;
    static after() {}
  }
  class Trimmed extends Data {
    @MapName('a') street?: string;
  }
  class Getter {
    @IsString() first!: string;
    @MaxLength(3) get full() {
      return this.first;
    }
  }
  class Lists extends Data {
    a!: { [Key in 'zip']: Address[Key][] };
  }
  class Hooked extends Data {
    a!: Range & { step: Int };
  }
  class Clashing extends Data {
    a!: Address & Trimmed;
  }
  class Computed extends Data {
    a!: Partial<Getter>;
  }
  const place = String.raw`\(.*kept-rules\.inferred\.test\.ts:\d+:5\)`;
  expect(() => rulesOf(Lists)).toThrow(new RegExp(`^Lists\\.a.*Address\\.zip another sort of value.*${place}`));
  expect(() => rulesOf(Hooked)).toThrow(new RegExp(`^Hooked\\.a.*\`after\`.*extends Range.*${place}`));
  expect(() => rulesOf(Clashing)).toThrow(/^Clashing\.a.*Address and Trimmed both declare it/);
  expect(() => rulesOf(Computed)).toThrow(/^Computed\.a.*getter Getter\.full/);

  class Paid extends Data {
    pay_kind!: string;
    @RequiredIf('pay_kind', 'card') card_number?: string;
  }
  class Renamed extends Data {
    a!: CamelCasedProperties<Paid>;
  }
  expect(() => rulesOf(Renamed)).toThrow(/^Renamed\.a.*renames Paid\.card_number, whose rules look at other fields/);

  class Part extends Data {
    a!: Pick<Range, 'min'>;
  }
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect(valid(Part, { a: { min: 1 } }).a).toEqual({ min: 1 });
  expect(warn.mock.calls.map(([message]) => message)).toEqual([expect.stringMatching(/`after`.*PickOf/)]);
});

test('a key that is data is also read as `naming` spells it', () => {
  class Quota extends Data {
    seats!: Partial<Record<'superAdmin' | 'ADMIN' | 'admin', Int>>;
    all?: Record<'superAdmin', Int>[];
  }
  const options = { naming: 'snake_case', unknownKeys: 'reject' } as const;
  const quota = valid(Quota, { seats: { super_admin: 1, admin: 2 }, all: [{ super_admin: 3 }] }, options);
  expect(quota).toEqual({ seats: { superAdmin: 1, admin: 2 }, all: [{ superAdmin: 3 }] });
  expect(valid(Quota, { 'seats[super_admin]': '1' }, { ...options, from: 'query' }).seats).toEqual({ superAdmin: 1 });
  expect(failed(Quota, { seats: { super_admin: 'a' } }, options)).toEqual({ 'seats.superAdmin': ['integer'] });
  expect(Object.keys(failed(Quota, { seats: { super_admin: 1, superAdmin: 2 } }, options))).toEqual([
    'seats.super_admin',
  ]);
});
