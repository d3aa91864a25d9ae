import {
  Data,
  DefinitionError,
  Email,
  Field,
  handle,
  Ignore,
  MapName,
  Max,
  Optional,
  Rule,
  Rules,
  TypedRequest,
  t,
  Unique,
  validateBody,
} from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, oneField, valid } from '../support/check';
import { post } from '../support/http';

class Bare extends TypedRequest {
  @Field(String) title!: string;
  body!: string;
}
class Empty extends Data {}
class Needy {
  @Field(String) a!: string;
  constructor(settings) {
    settings.check();
  }
}

test.each([
  ['a bare property', Bare, /Bare\.body.*@Field.*typed-requests\/register/],
  ['no field at all', Empty, /Empty.*no field.*typed-requests\/register/],
  ['no known type', classWith({ a: Max(5) }), /Subject\.a.*type is not known/],
  ['an unknown rule', oneField(String, 'maximum:5'), /Subject\.a.*no rule "maximum"/],
  ['a rule for an unknown field', classWith({ a: Field(String) }, Rules({ b: 'max:1' })), /Subject\.b.*unknown field/],
  [
    'a rule for an unknown nested field',
    classWith({ a: Field(t.object({ x: t.int })) }, Rules({ 'a.y': 'max:1' })),
    /Subject\.a.*"y"/,
  ],
  ['a bad argument', oneField(String, 'max:many'), /Subject\.a.*"max".*number/],
  ['a missing argument', oneField(String, 'in'), /Subject\.a.*"in".*at least one/],
  ['a bad pattern', oneField(String, 'regex:/(/'), /Subject\.a.*"regex"/],
  ['a bad date format', oneField(Date, 'date_format:YYYY-QQ'), /Subject\.a.*unknown letter "Q"/],
  ['a string rule on a list', oneField([String], Email()), /Subject\.a.*each: true/],
  ['a size on a date', oneField(Date, 'max:5'), /Subject\.a.*after or before/],
  ['`each` on a scalar', oneField(String, Max(1, { each: true })), /Subject\.a.*string has none/],
  ['a type lost in an import cycle', oneField(undefined), /Subject\.a.*\(\) => Class/],
  ['a list with no item type', oneField(Array), /Subject\.a.*not a field type/],
  ['a mistake in a nested class', oneField([Bare]), /^Bare\.body/],
  [
    'two fields of one name',
    classWith({ a: Field(String), b: [MapName('a'), Field(String)] }),
    /Subject\.b.*also named "a"/,
  ],
  ['a constructor that needs arguments', Needy, /Needy.*without arguments/],
  ['something that is no rule', classWith({ a: [Rule({} as never), Field(String)] }), /Subject\.a.*validate/],
  ['something that is no class', undefined, /not a class/],
])('%s is reported when the route is registered', (_, Class, message) => {
  expect(() => validateBody(Class)).toThrow(DefinitionError);
  expect(() => handle(Class, () => {})).toThrow(message);
});

test('a misspelt option is reported', () => {
  expect(() => validateBody(oneField(String), { unknownKeys: 'rejekt' as never })).toThrow(
    /unknownKeys.*strip, reject/,
  );
  expect(() => validateBody(oneField(String), { maxDepth: Number.NaN })).toThrow(/maxDepth/);
});

test('a missing app-wide option is reported at first use, whatever the input', async () => {
  const response = await post(oneField(String, Unique('posts')), {});
  expect(response.body).toEqual({ name: 'DefinitionError', message: expect.stringMatching(/Subject\.a.*`lookup`/) });
});

test('@Ignore says that a property is no input', () => {
  class Account {
    @Field(String) name!: string;
    @Ignore() isAdmin = false;
  }
  expect(valid(Account, { name: 'x', isAdmin: true }).isAdmin).toBe(false);
});

test('design:type is the last resort', () => {
  const designed = (type) => Reflect.metadata('design:type', type);
  expect(failed(classWith({ a: [Max(5), designed(Number)] }), { a: 6 })).toEqual({ a: ['max'] });
  expect(failed(classWith({ a: [Email(), designed(Number)] }), { a: 6 })).toEqual({ a: ['string'] });
  expect(() => validateBody(classWith({ a: [Optional(), designed(Array)] }))).toThrow(DefinitionError);
});
