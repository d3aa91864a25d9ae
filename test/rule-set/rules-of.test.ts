import {
  DateFormat,
  defaultInferrers,
  Email,
  Field,
  Integer,
  MapName,
  Max,
  Min,
  Regex,
  Rule,
  Rules,
  rulesOf,
  safeParseSync,
  t,
  Unique,
  Validate,
} from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { classWith, failed, valid } from '../support/check';

class Tag {
  @Max(20) @Field(String) name!: string;
}

test('lists nested rules by input path', () => {
  class Post {
    @MapName('author_id') @Field(t.int) authorId!: number;
    @Field([Tag]) tags!: Tag[];
    @Max(3, { each: true }) @Field([String]) codes!: string[];
    @Field(() => Post, { optional: true }) parent?: Post;
  }
  expect(rulesOf(Post)).toEqual({
    author_id: ['required', 'integer'],
    tags: ['present', 'array'],
    'tags.*.name': ['required', 'string', 'max:20'],
    codes: ['present', 'array'],
    'codes.*': ['string', 'max:3'],
    parent: ['sometimes', 'object'],
  });
});

test('a rule implies a type where nothing else gives one', () => {
  class Form {
    @Email() mail!: string;
    @Integer() age!: number;
    @Rule('required|string|size:2') code!: string;
    @DateFormat('Y-m-d') day!: Date;
    @Rule('string|date_format:H:i') time!: string;
    @Email({ each: true }) copies!: string[];
  }
  expect(rulesOf(Form)).toMatchObject({
    mail: ['required', 'string', 'email'],
    age: ['required', 'integer'],
    code: ['required', 'string', 'size:2'],
  });
  const input = { mail: 'a@b.co', age: 1, code: 'de', day: '2024-01-02', time: '09:30', copies: ['a@b.co'] };
  expect({ ...valid(Form, input) }).toEqual({ ...input, day: new Date('2024-01-02') });
  expect(failed(Form, { ...input, age: '1', copies: 'a@b.co' })).toEqual({ age: ['integer'], copies: ['array'] });
});

test('dotted rules describe an object that has no other type', () => {
  const Class = classWith({ meta: Rule('array') }, Rules({ 'meta.count': 'required|integer' }));
  expect(valid(Class, { meta: { count: 1, other: 2 } }).meta).toEqual({ count: 1 });
  expect(failed(Class, { meta: {} })).toEqual({ 'meta.count': ['required'] });
});

test('@Validate beats @Rules, which beats the property, in either order; other rules merge', () => {
  const fields = () => ({ a: [Max(1), Min(0), Field(String)], b: [Max(1), Field(String)] });
  const decorators = [Validate({ rules: { a: 'max:3' } }), Rules({ a: 'max:2|alpha', b: 'max:2' })];
  for (const Class of [classWith(fields(), ...decorators), classWith(fields(), ...decorators.toReversed())]) {
    expect(rulesOf(Class)).toEqual({
      a: ['required', 'string', 'max:3', 'min:0', 'alpha'],
      b: ['required', 'string', 'max:2'],
    });
  }
});

test('a subclass adds rules and replaces those of the same name, leaving its parent alone', () => {
  class Parent {
    @Min(1) @Max(5) @Field(String) a!: string;
  }
  @Rules({ a: 'max:9|alpha' })
  class Child extends Parent {}
  expect(rulesOf(Child).a).toEqual(['required', 'string', 'min:1', 'max:9', 'alpha']);
  expect(rulesOf(Parent).a).toEqual(['required', 'string', 'min:1', 'max:5']);
});

test('the same rule twice on one property is kept twice', () => {
  expect(failed(classWith({ a: [Regex(/a/), Regex(/b/)] }), { a: 'c' })).toEqual({ a: ['regex', 'regex'] });
});

test('a dotted rule reaches a nested class at that path only', () => {
  const Class = classWith({ short: Field([Tag]), long: Field(Tag) }, Rules({ 'short.*.name': 'max:2' }));
  expect(failed(Class, { short: [{ name: 'abc' }], long: { name: 'abc' } })).toEqual({ 'short.0.name': ['max'] });
});

test('`inferrers` replaces the list, and each runs once per field', () => {
  const capped = vi.fn((field, rules) => (field.type.kind === 'string' ? [...rules, 'max:3'] : rules));
  const Class = classWith({ a: Field(String) });
  const inferrers = () => [...defaultInferrers, capped];
  expect(rulesOf(Class, { inferrers: inferrers() }).a).toEqual(['required', 'string', 'max:3']);
  expect(failed(Class, { a: 'abcd' }, { inferrers: inferrers() })).toEqual({ a: ['max'] });
  expect(capped).toHaveBeenCalledTimes(1);
  expect(defaultInferrers).toHaveLength(5);
});

test('types are checked even with no inferrer', () => {
  expect(rulesOf(Tag, { inferrers: [] })).toEqual({ name: [] });
  expect(failed(Tag, { name: 5 }, { inferrers: [] })).toEqual({ name: ['string'] });
});

test("a rule that the app's inferrer calls inferred is still bound at once", () => {
  const unique = Unique('users', 'name')['~rule'].with({ inferred: true });
  const inferrers = [...defaultInferrers, (_field, rules) => [...rules, unique]];
  expect(() => safeParseSync(classWith({ name: Field(String) }), { name: 'a' }, { inferrers })).toThrow(
    /The rule "unique" is async/,
  );
});
