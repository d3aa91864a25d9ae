// biome-ignore-all lint/suspicious/noUnsafeDeclarationMerging: the merging is what is tested
// biome-ignore-all lint/correctness/noUnusedVariables: a merged interface is used through its class
import { integer, jsonb, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { Data, Email, type Int, MapName, Max, OmitOf, PartialOf, Rules, rulesOf, TypedRequest } from 'typed-requests';
import { expect, test } from 'vitest';
import type { z } from 'zod';
import { failed, valid } from '../support/check';

interface Login {
  password: string;
  remember?: boolean;
  check(): void;
}

class Contact extends Data {
  @Email() @MapName('e_mail') mail!: string;
  size: Int = 25;
}

@Rules({ password: 'min:3' })
class SignIn extends TypedRequest {}
interface SignIn extends Login {
  device?: string;
}

test('the members of a merged interface are fields, of the class and of what is made from it', () => {
  class Child extends SignIn {
    @Max(3) override password = 'abc';
  }
  class Patch extends PartialOf(SignIn) {}
  expect(rulesOf(SignIn)).toEqual({
    device: ['sometimes', 'string'],
    password: ['required', 'string', 'min:3'],
    remember: ['sometimes', 'boolean'],
  });
  expect(failed(SignIn, {})).toEqual({ password: ['required'] });
  expect(rulesOf(Child).password).toEqual(['sometimes', 'string', 'min:3', 'max:3']);
  expect(valid(Patch, {})).toEqual({});
  expect(failed(Patch, { password: 'a' })).toEqual({ password: ['min'] });
});

test("a merged class's properties keep their rules, names and defaults, and the class may add its own", () => {
  class Whole extends TypedRequest {}
  interface Whole extends Contact {}
  class Part extends TypedRequest {
    @Max(9) mail!: string;
  }
  interface Part extends Pick<Contact, 'mail' | 'size'> {}
  class Patch extends PartialOf(Part) {}
  class Holder extends Data {
    part!: Pick<Part, 'mail'>;
  }

  expect(failed(Whole, { e_mail: 'a' })).toEqual({ e_mail: ['email'] });
  expect(valid(Whole, { e_mail: 'a@example.com' })).toEqual({ mail: 'a@example.com', size: 25 });
  expect(rulesOf(Part).e_mail).toEqual(['required', 'string', 'email', 'max:9']);
  expect(rulesOf(Holder)['part.e_mail']).toEqual(rulesOf(Part).e_mail);
  expect(valid(Patch, {})).toEqual({});
});

test("a generic class's merged members get their type arguments", () => {
  class Envelope<T> extends Data {}
  interface Envelope<T> {
    data: T;
  }
  class Count extends Envelope<Int> {
    inner?: Envelope<string>;
  }
  expect(failed(Count, { data: 'a', inner: { data: 1 } })).toEqual({ data: ['integer'], 'inner.data': ['string'] });
});

test("the keys of a Drizzle table's type and of a Zod schema's are names, which `naming` spells", () => {
  const users = pgTable('users', {
    id: serial().primaryKey(),
    firstName: text().notNull(),
    shoeSize: integer(),
    meta: jsonb(),
    seenAt: timestamp().defaultNow().notNull(),
  });
  class CreateUser extends TypedRequest {
    row?: Pick<typeof users.$inferSelect, 'firstName'>;
    parsed?: z.infer<z.ZodObject<{ lastName: z.ZodString }>>;
  }
  interface CreateUser extends Omit<typeof users.$inferInsert, 'id'> {}
  expect(rulesOf(CreateUser, { naming: 'snake_case' })).toEqual({
    first_name: ['required', 'string'],
    shoe_size: ['sometimes', 'nullable', 'numeric'],
    meta: expect.any(Array),
    seen_at: ['sometimes', 'date'],
    row: ['sometimes', 'object'],
    'row.first_name': ['required', 'string'],
    parsed: ['sometimes', 'object'],
    'parsed.last_name': ['required', 'string'],
  });
});

test("a class's index signature takes the keys that no field names", () => {
  class Event extends Data {
    name!: string;
    role?: 'user';
    [key: string]: unknown;
  }
  class Tracked extends Data {
    name!: string;
    [key: `x-${string}`]: Int;
  }
  class Public extends OmitOf(Event, 'role') {}
  expect(valid(Event, { name: 'a', more: { b: 1 } }).toPlain()).toEqual({ name: 'a', more: { b: 1 } });
  expect(failed(Tracked, { name: 'a', 'x-a': 1, 'x-b': 'b' })).toEqual({ 'x-b': ['integer'] });
  expect(valid(Public, { name: 'a', more: 1 })).toEqual({ name: 'a', more: 1 });
  expect(Object.keys(failed(Public, { name: 'a', role: 'admin' }))).toEqual(['role']);
});
