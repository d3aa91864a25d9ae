import * as api from 'typed-requests';
import { Data, Field, Max, Rule, Rules, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, messages, oneField, passes, valid } from '../../support/check';
import { optional, paths, sendForm, sendQuery } from '../answers';

describe('numbers are compared exactly', () => {
  test.each([
    ['decimal:2|max:99999999999999.98', '99999999999999.99', '99999999999999.98'],
    ['decimal:2|min:99999999999999.99', '99999999999999.98', '99999999999999.99'],
    ['numeric|max:1', '1.00000000000000000001', '1.000'],
    ['numeric|between:0,0.3', '0.30000000000000001', '0.3'],
    ['numeric|gt:0', '-0.0', `0.${'0'.repeat(400)}1`],
    ['numeric|lt:9007199254740993', '9007199254740993', '9007199254740992'],
    ['numeric|size:0.1', '0.10000000000000001', '1e-1'],
  ])('text with %s', (rules, bad, good) => {
    expect([passes(rules, bad, t.string), passes(rules, good, t.string)]).toEqual([false, true]);
  });

  test('text against another field', () => {
    const Class = classWith({ a: [Rule('numeric'), Field(String)], b: [Rule('numeric|lte:a'), Field(String)] });
    expect(paths(Class, { a: '99999999999999.98', b: '99999999999999.99' })).toEqual(['b']);
  });

  test.each([
    ['max:9223372036854775807', '9223372036854775808', '9223372036854775807'],
    ['min:-9223372036854775808', '-9223372036854775809', '-9223372036854775808'],
    ['between:1,18446744073709551615', '18446744073709551616', '18446744073709551615'],
    ['gt:9007199254740992', '9007199254740992', '9007199254740993'],
    ['size:9007199254740993', '9007199254740992', '9007199254740993'],
  ])('a bigint with %s', (rules, bad, good) => {
    expect([passes(rules, bad, t.bigint), passes(rules, good, t.bigint)]).toEqual([false, true]);
  });

  test('the answer shows the whole bound', async () => {
    const { errors } = await sendQuery(oneField(t.bigint, 'max:9223372036854775807'), 'a=9223372036854775808');
    expect(errors.a[0]).toContain('9223372036854775807');
  });
});

describe('as in Laravel', () => {
  test('bool and int name boolean and integer', () => {
    expect([passes('bool', '1'), passes('bool', 'x'), passes('int', 7), passes('int', 1.5)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(failed(classWith({ a: Rule('int|max:5'), b: Rule('bool') }), { a: 6, b: true })).toEqual({ a: ['max'] });
    expect(passes('int|min:10', '12')).toBe(true);
  });

  test.each([
    ['lt:2', '3', '1'],
    ['lte:2', '2.5', '2.0'],
    ['gt:2', '-10', '3'],
    ['gte:5', '00004', '5'],
  ])('%s takes numeric text of unknown type for a number', (rule, bad, good) => {
    expect([passes(rule, bad), passes(rule, good)]).toEqual([false, true]);
  });

  test.each([
    ['required_if:x,true', 1, ['a']],
    ['required_if:x,true', '1', ['a']],
    ['required_if:x,true', 0, []],
    ['required_if:x,false', 0, ['a']],
    ['required_unless:x,true', 1, []],
    ['present_if:x,false', '0', ['a']],
  ])('%s, where x is %j, of unknown type and boolean', (rule, x, expected) => {
    const Class = classWith({ x: Field(t.unknown), a: Field(t.unknown) }, Rules({ x: 'boolean', a: rule }));
    expect(paths(Class, { x })).toEqual(expected);
  });
});

describe('a line break in a form counts once, as in the browser', () => {
  const text = (rule) => classWith({ text: [Rule(rule), Field(String)] });

  test('and the text is unchanged', async () => {
    expect((await sendForm(text('max:5'), 'text=ab%0D%0Acd')).data).toEqual({ text: 'ab\r\ncd' });
    expect((await sendForm(text('max:5'), 'text=ab%0D%0Acde')).paths).toEqual(['text']);
  });

  test.each([
    ['size:5', 200],
    ['between:2,5', 200],
    ['min:6', 422],
  ])('for %s', async (rule, status) => {
    expect((await sendForm(text(rule), 'text=a%0D%0Ab%0D%0Ac')).status).toBe(status);
  });

  test('in the items of a list', async () => {
    const Class = classWith({ a: [Max(3, { each: true }), Field([String])] });
    expect((await sendForm(Class, 'a[]=a%0D%0Ab')).status).toBe(200);
  });

  test('JSON has what the client counted', () => {
    expect(failed(text('max:5'), { text: 'ab\r\ncd' })).toEqual({ text: ['max'] });
  });
});

test('confirmed takes a message with and without its field', () => {
  const Bare = classWith({ password: [api.Confirmed({ message: 'x' }), Field(String)] });
  expect(valid(Bare, { password: 'a', password_confirmation: 'a' }).password).toBe('a');
  expect(messages(Bare, { password: 'a', password_confirmation: 'b' })).toEqual({ password: ['x'] });
  const Named = classWith({ password: [api.Confirmed('again', { message: 'x' }), Field(String)] });
  expect([messages(Named, { password: 'a', again: 'a' }), messages(Named, { password: 'a' })]).toEqual([
    {},
    { password: ['x'] },
  ]);
});

describe('what an instance writes, its class reads', () => {
  enum Tier {
    Free = 0,
    Pro = 1,
  }
  enum Status {
    Draft = 'draft',
    Live = 'live',
  }

  class Member extends Data {
    @api.DateFormat('d/m/Y') @Field(Date) born!: Date;
    @Field(t.enum(Tier, { by: 'name' })) tier!: Tier;
    @api.EnumsBy('name') @optional(Status) status?: Status;
    @api.DateFormat('d/m/Y', { each: true }) @optional([Date]) visits?: Date[];
    @optional(t.record(t.enum(Status, { by: 'name' }))) posts?: Record<string, Status>;
  }
  class Team extends Data {
    @Field([Member]) members!: Member[];
  }
  const input = { born: '21/02/1933', tier: 'Pro' };

  test('with a date format and an enum by name, and the output stays as it is', () => {
    const member = Member.from(input);
    expect(member.toPlain()).toEqual({ born: '1933-02-21T00:00:00.000Z', tier: 'Pro' });
    expect(Member.from(JSON.stringify(member))).toEqual(member);
  });

  test('with names in output only, in collections, and in a nested class', () => {
    const team = Team.from({ members: [{ ...input, status: 'live', visits: ['01/02/2024'], posts: { a: 'Draft' } }] });
    expect(Team.from(JSON.stringify(team))).toEqual(team);
    expect(Member.collect(team.toPlain().members as any)).toEqual(team.members);
  });

  test('a request must still use the declared spelling', () => {
    expect(paths(Member, { born: '1933-02-21T00:00:00.000Z', tier: 1 })).toEqual(['born', 'tier']);
  });
});
