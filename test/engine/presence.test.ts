import {
  Accepted,
  Bail,
  ExcludeIf,
  Field,
  Max,
  Min,
  Nullable,
  Optional,
  Present,
  Required,
  RequiredIf,
  Rule,
  Rules,
  rulesOf,
  Sometimes,
  t,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, oneField, valid } from '../support/check';

class Tag {
  @Field(String) name!: string;
}
class WithDefault {
  @Field(t.int) a = 25;
}

const REFUSED = Symbol('422');
const NO_KEY = Symbol('no key');

describe.each([
  ['a: string', classWith({ a: Field(String) }), ['required', 'string'], REFUSED, REFUSED],
  ['a: Int', classWith({ a: Field(t.int) }), ['required', 'integer'], REFUSED, REFUSED],
  ['a: number', classWith({ a: Field(Number) }), ['required', 'numeric'], REFUSED, REFUSED],
  ['a?: Int', classWith({ a: Field(t.int, { optional: true }) }), ['sometimes', 'integer'], NO_KEY, REFUSED],
  ['a?: Int, by @Optional', classWith({ a: [Optional(), Field(t.int)] }), ['sometimes', 'integer'], NO_KEY, REFUSED],
  ['a: string | null', classWith({ a: Field(String, { nullable: true }) }), ['nullable', 'string'], null, null],
  ['a: string | null, by @Nullable', classWith({ a: [Field(String), Nullable()] }), ['nullable', 'string'], null, null],
  [
    'a?: string | null',
    classWith({ a: Field(String, { optional: true, nullable: true }) }),
    ['sometimes', 'nullable', 'string'],
    NO_KEY,
    null,
  ],
  ['a: Int = 25', WithDefault, ['sometimes', 'integer'], 25, REFUSED],
  ['a: boolean', classWith({ a: Field(Boolean) }), ['boolean'], false, REFUSED],
  ['a: Tag[]', classWith({ a: Field([Tag]) }), ['present', 'array'], REFUSED, REFUSED],
  ['a: unknown', classWith({ a: Field(t.unknown) }), [], NO_KEY, null],
])('%s', (_, Class, rules, whenAbsent, whenNull) => {
  test('has its rules', () => expect(rulesOf(Class).a).toEqual(rules));

  test.each([
    ['absent', {}, whenAbsent],
    ['null', { a: null }, whenNull],
  ])('%s', (_, input, expected) => {
    if (expected === REFUSED) expect(failed(Class, input)).toEqual({ a: [expect.any(String)] });
    else expect({ ...valid(Class, input) }).toStrictEqual(expected === NO_KEY ? {} : { a: expected });
  });
});

test('blank text is missing, an empty list is not, and an optional string may be empty', () => {
  expect(failed(classWith({ a: Field(String) }), { a: ' \t\u00a0' })).toEqual({ a: ['required'] });
  expect(valid(classWith({ a: Field([Tag]) }), { a: [] }).a).toEqual([]);
  expect(failed(classWith({ a: [Required(), Field([Tag])] }), { a: [] })).toEqual({ a: ['required'] });
  expect(valid(classWith({ a: [Present(), Field(String)] }), { a: '' }).a).toBe('');
  expect(valid(classWith({ a: Field(t.literal('', 'x')) }), { a: '' }).a).toBe('');
  expect(failed(classWith({ a: [Optional(), Min(1), Field(String)] }), { a: '' })).toEqual({ a: ['min'] });
});

test('a missing or mistyped field gets one error; otherwise all failures are listed in the order written', () => {
  class Form {
    @Rule('alpha') @Min(5) @Rule('starts_with:z') @Field(String) all!: string;
    @Bail() @Rule('alpha|min:5') @Field(String) first!: string;
  }
  expect(failed(Form, { first: 7 })).toEqual({ all: ['required'], first: ['string'] });
  expect(failed(Form, { all: 'a1', first: 'a1' })).toEqual({ all: ['alpha', 'min', 'starts_with'], first: ['alpha'] });
});

test('a conditional rule fires on an optional field, unless `sometimes` is written', () => {
  class Payment {
    @Field(String) kind = 'card';
    @RequiredIf('kind', 'card') @Field(String, { optional: true }) number?: string;
    @Sometimes() @RequiredIf('kind', 'card') @Field(String) holder?: string;
  }
  expect(failed(Payment, { kind: 'card' })).toEqual({ number: ['required_if'] });
  expect(failed(Payment, {})).toEqual({ number: ['required_if'] });
  expect({ ...valid(Payment, { kind: 'cash' }) }).toStrictEqual({ kind: 'cash' });
  expect(failed(Payment, { kind: 'cash', number: {} })).toEqual({ number: ['string'] });
});

test('children of an absent parent get no rules', () => {
  expect(failed(classWith({ a: Field(Tag, { optional: true }) }), {})).toEqual({});
  expect(failed(classWith({ a: Field(Tag) }), {})).toEqual({ a: ['required'] });
});

test('an absent boolean is false, and its rules judge that', () => {
  expect(failed(classWith({ a: [Accepted(), Field(Boolean)] }), {})).toEqual({ a: ['accepted'] });
  expect(failed(classWith({ a: [Rule((value) => value === true), Field(Boolean)] }), {})).toEqual({ a: ['custom'] });
});

test('an excluded field is dropped whatever it holds, and keeps its default', () => {
  class Order {
    @Field(Boolean) pickup!: boolean;
    @ExcludeIf('pickup', true) @Max(3) @Field(String) street?: string;
    @ExcludeIf('pickup', true) @Field(t.int) floor = 0;
  }
  expect({ ...valid(Order, { pickup: true, street: { x: 1 }, floor: 'x' }) }).toStrictEqual({ pickup: true, floor: 0 });
});

test('each instance gets its own default, and a constructor with logic still runs', () => {
  class Plain {
    @Field([String]) tags: string[] = [];
    @Field(String, { optional: true }) bio?: string;
  }
  class WithSecret {
    #secret = 'kept';
    @Field(String, { optional: true }) bio?: string;
    reveal() {
      return this.#secret;
    }
  }
  expect(valid(Plain, {}).tags).not.toBe(valid(Plain, {}).tags);
  expect(valid(Plain, {})).toBeInstanceOf(Plain);
  expect(Object.keys(valid(Plain, {}))).toEqual(['tags']);
  expect(valid(WithSecret, {}).reveal()).toBe('kept');
  expect(Object.keys(valid(WithSecret, {}))).toEqual([]);
});

test('an excluded item leaves no hole in its list', () => {
  const Class = classWith({ a: Field([t.object({ keep: Boolean })]) }, Rules({ 'a.*': 'exclude_if:a.*.keep,false' }));
  expect(valid(Class, { a: [{ keep: false }, { keep: true }] }).a).toStrictEqual([{ keep: true }]);
});

test.each(['\u200b\ufeff', '\u2060 \u00ad', '\u200e\u3164', '\u0085', '\u{e0020}'])(
  'invisible text %j is blank',
  (a) => {
    expect(failed(oneField(String), { a })).toEqual({ a: ['required'] });
    expect(valid(oneField(t.nullable(t.string)), { a }, { from: 'form' }).a).toBeNull();
    expect(valid(oneField(String), { a: `${a}x` }).a).toBe(`${a}x`);
  },
);
