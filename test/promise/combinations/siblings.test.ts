import { Transform } from 'class-transformer';
import { IsString, ValidateIf } from 'class-validator';
import * as api from 'typed-requests';
import { Cast, Clean, casts, Field, RequiredIf, Rule, Rules, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../../support/check';
import { optional, paths, sendForm, sendQuery } from '../answers';

const lower = (value) => value.trim().toLowerCase();

describe.each([
  ['casts.trim()', () => [Cast(casts.trim())], 'card ', {}],
  ['a cast of its own', () => [Cast({ in: lower })], 'CARD', {}],
  ['@Clean', () => [Clean(lower)], ' Card', {}],
  ['@Transform', () => [Transform(({ value }) => lower(value))], 'CARD', {}],
  ['casts.json()', () => [Cast(casts.json())], '"card"', {}],
  ['the option trim', () => [], ' card', { trim: true }],
])('a rule sees another field after %s', (_, tidy, kind, options) => {
  const withRule = (rule) => classWith({ number: [rule, optional(String)], kind: [...tidy(), Field(String)] });

  test.each([
    ['required_if:kind,card', undefined, ['number']],
    ['present_if:kind,card', undefined, ['number']],
    ['required_unless:kind,card', undefined, []],
    ['prohibited_if:kind,card', '1', ['number']],
    ['prohibited_unless:kind,card', '1', []],
    ['missing_if:kind,card', '1', ['number']],
    ['accepted_if:kind,card', 'no', ['number']],
    ['same:kind', 'card', []],
    ['different:kind', 'card', ['number']],
  ])('%s', (rule, number, expected) => {
    expect(paths(withRule(Rule(rule)), { kind, number }, options)).toEqual(expected);
    expect(paths(withRule(Rule(rule)), { kind, number }, { ...options, from: 'form' })).toEqual(expected);
  });

  test('the exclude rules', () => {
    expect(valid(withRule(Rule('exclude_if:kind,card')), { kind, number: '1' }, options)).toEqual({ kind: 'card' });
    expect(valid(withRule(Rule('exclude_unless:kind,card')), { kind, number: '1' }, options).number).toBe('1');
  });

  test("class-validator's condition", () => {
    const Class = classWith({
      number: [ValidateIf((o) => o.kind === 'card'), IsString()],
      kind: [...tidy(), Field(String)],
    });
    expect(paths(Class, { kind }, options)).toEqual(['number']);
  });

  test('a custom rule', () => {
    const Class = withRule(Rule((_value, { other }) => other('kind') !== 'card'));
    expect(paths(Class, { kind, number: '1' }, options)).toEqual(['number']);
  });

  test('from inside a list, and into a nested class', () => {
    const Line = classWith({ number: [RequiredIf('pay.kind', 'card'), optional(String)] });
    const Class = classWith({ lines: Field([Line]), pay: Field(classWith({ kind: [...tidy(), Field(String)] })) });
    expect(paths(Class, { lines: [{}], pay: { kind } }, options)).toEqual(['lines.0.number']);
  });

  test('distinct, over the items of a list', () => {
    const Line = classWith({ kind: [...tidy(), Field(String)] });
    const Class = classWith({ lines: Field([Line]) }, Rules({ 'lines.*.kind': 'distinct' }));
    const other = kind.startsWith('"') ? ' "card"' : 'card';
    expect(paths(Class, { lines: [{ kind }, { kind: other }] }, options)).not.toEqual([]);
  });
});

test('what was sent does not stand in for what the handler gets', () => {
  const Class = classWith({
    role: [Cast({ in: () => 'guest' }), Field(String)],
    reason: [api.RequiredUnless('role', 'admin'), optional(String)],
  });
  expect(paths(Class, { role: 'admin' })).toEqual(['reason']);
});

test('a date and a list are seen after their casts', () => {
  const Class = classWith({
    start: [Cast(casts.date('d/m/Y')), Field(Date)],
    end: [api.After('start'), Field(Date)],
    ids: Cast(casts.collection(t.int, { separator: ',' })),
    main: [api.InArray('ids.*'), Field(t.int)],
  });
  expect(paths(Class, { start: '02/03/2024', end: '2024-03-01', ids: '1,2', main: 3 }, { from: 'form' })).toEqual([
    'end',
    'main',
  ]);
  expect(paths(Class, { start: '02/03/2024', end: '2024-03-03', ids: '1,2', main: 2 }, { from: 'form' })).toEqual([]);
});

test('a field that an exclude rule drops cannot stand in for another', () => {
  const Class = classWith({
    guest: Field(Boolean),
    email: [api.ExcludeIf('guest', true), optional(String)],
    phone: [api.RequiredWithout('email'), optional(String)],
  });
  expect(paths(Class, { guest: true, email: 'a@example.com' })).toEqual(['phone']);
});

describe('a list of blanks in a form is empty', () => {
  const withRule = (rule, type: any = [String]) =>
    classWith({ emails: Field(type), phone: [Rule(rule), optional(String)] });

  test.each([true, false])('for required_without (extended: %s)', async (extended) => {
    const Class = withRule('required_without:emails');
    for (const form of ['emails[]=&phone=', 'emails[]=&emails[]=+', 'emails[0]=', 'emails=[]', 'phone='])
      expect((await sendForm(Class, form, {}, extended)).paths).toEqual(['phone']);
    expect((await sendForm(Class, 'emails[]=&emails[]=a', {}, extended)).status).toBe(200);
  });

  test('for the other rules about empty fields, and in a set', async () => {
    expect((await sendForm(withRule('required_without_all:emails', t.set(t.int)), 'emails[]=')).paths).toEqual([
      'phone',
    ]);
    expect((await sendForm(withRule('required_with:emails'), 'emails[]=')).status).toBe(200);
    expect((await sendForm(withRule('prohibits:emails'), 'emails[]=&phone=1')).status).toBe(200);
    expect((await sendQuery(withRule('exclude_without:emails'), 'emails[]=&phone=1')).data).toEqual({ emails: [] });
  });

  test('and so is text that a cleaner or a cast empties', () => {
    const digits = (value) => value.replace(/\D/g, '');
    for (const tidy of [Clean(digits), Cast({ in: digits })]) {
      const Class = classWith({
        phone: [tidy, optional(String)],
        mail: [Rule('required_without:phone'), optional(String)],
      });
      expect(paths(Class, { phone: 'none' })).toEqual(['mail']);
    }
  });
});

describe('a value that was filled in was not sent', () => {
  test('prohibits', async () => {
    const Class = classWith({ gift: [api.Prohibits('coupon'), Field(Boolean)], coupon: optional(String) });
    expect(valid(Class, { coupon: 'X' })).toEqual({ gift: false, coupon: 'X' });
    expect((await sendForm(Class, 'coupon=X')).status).toBe(200);
    expect(failed(Class, { gift: true, coupon: 'X' })).toEqual({ gift: ['prohibits'] });
  });

  class Filled {
    @Field(Boolean) flag!: boolean;
    @Field(String, { nullable: true }) note!: string | null;
    @Field(t.int) size = 25;
  }

  describe.each(['flag', 'note', 'size'])('%s', (other) => {
    const withRule = (rule) => {
      class Subject extends Filled {
        @Rule(`${rule}:${other}`) @optional(String) a?: string;
      }
      return Subject;
    };
    test.each([
      ['prohibits', { a: 'x' }],
      ['missing_with', { a: 'x' }],
      ['present_with', {}],
      ['required_with', {}],
    ])('%s', (rule, input) => expect(failed(withRule(rule), input)).toEqual({}));

    test('exclude_with', () => expect(valid(withRule('exclude_with'), { a: 'x' }).a).toBe('x'));
  });

  test.each(['prohibited', 'missing', 'prohibited_if:kind,a', 'missing_with:kind'])('a boolean with %s', (rule) => {
    const Class = classWith({ kind: Field(String), gift: [Rule(rule), Field(Boolean)] });
    expect(valid(Class, { kind: 'a' }).gift).toBe(false);
    expect(paths(Class, { kind: 'a', gift: true })).toEqual(['gift']);
  });
});
