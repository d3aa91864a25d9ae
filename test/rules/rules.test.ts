import {
  ActiveUrl,
  After,
  AnyOf,
  BackedEnum,
  Can,
  Confirmed,
  CurrentPassword,
  DateFormat,
  Distinct,
  Enum,
  Field,
  In,
  MapName,
  NotIn,
  Password,
  Regex,
  RequiredIf,
  Rule,
  Rules,
  Same,
  t,
  validateBody,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, failedAsync, messages, oneField, passes, valid } from '../support/check';
import { serve } from '../support/http';

test.each([
  [
    'email',
    ['a+b@sub.example.com'],
    ['"a\r\nBcc: x"@example.com', 'a\ud800@example.com', `${'a'.repeat(65)}@example.com`],
  ],
  ['email:filter', ['a@example.com'], ['jürgen@example.de']],
  [
    'url',
    ['HTTPS://example.com/?q=1#x'],
    [
      'javascript://example.com/%0aalert(1)',
      'JaVaScRiPt://x',
      'data://x',
      'http:///x',
      'http://a\\b',
      ' http://a.b',
      'file://host/etc',
    ],
  ],
  ['uuid:7', ['018f3c5e-7a1b-7c2d-9e3f-0a1b2c3d4e5f'], ['3f2b8c1e-9d4a-4b7e-8a21-5c6d7e8f9a0b']],
  ['ip', ['::'], ['fe80::1%eth0', '1.2.3.4\n']],
  ['mac_address', ['00:1a:2b:3c:4d:5e', '001a.2b3c.4d5e'], ['00:1A-2B:3C:4D:5E']],
  ['hex_color', ['#1234', '#11223344'], ['#fff\n']],
  ['base64', ['YQ=='], ['', 'YQ=', '====', 'Y===']],
  ['encoding:utf-8', ['東京😀'], ['\ud800', 5]],
  ['encoding:ascii', ['abc'], ['é']],
  ['encoding:iso-8859-1', ['é'], ['€']],
  ['encoding:shift_jis', ['東京'], ['😀']],
  ['regex:/^(a|b),c$/|max:3', ['a,c'], ['c']],
  ['regex:/[/|]x/i', ['|X'], ['x']],
  ['starts_with:a.b,"c|d"', ['a.b', 'c|d'], ['axb', 'c']],
  ['multiple_of:0.05', [1.15, '1e2', 1e21], [1e-7, true]],
  ['decimal:0,2', [1e21, '.5'], [1e-7, '', '.']],
  [
    'timezone',
    ['UTC', 'Asia/Kolkata', 'America/Argentina/Buenos_Aires'],
    ['europe/berlin', 'Europe/BERLIN', 'CET', 'US/Eastern'],
  ],
  ['timezone:Europe', ['Europe/Oslo'], ['Asia/Tokyo']],
  ['timezone:per_country,NO', ['Europe/Oslo'], ['Europe/Paris']],
  ['after:2 days ago', [new Date().toISOString()], ['2000-01-01']],
  ['before:today +1 year', [new Date().toISOString()], ['2999-01-01', 'soon']],
  ['enum:a,b', ['a'], ['c', ['a']]],
  ['any_of:email,"integer|min:5"', ['a@b.co', 5], ['x', 4]],
  ['password:min=4,numbers', ['abc1'], ['abcd', 'ab1']],
  ['object', [{}], [[], 'x']],
])('%s', (rule, accepted, refused) => {
  expect(accepted.filter((value) => !passes(rule, value))).toEqual([]);
  expect(refused.filter((value) => passes(rule, value))).toEqual([]);
});

test('`url` cannot be made to accept javascript:', () => {
  expect(() => validateBody(oneField(String, 'url:javascript'))).toThrow(/never accepts/);
});

test('a global pattern gives the same verdict each time', () => {
  const Class = classWith({ a: Regex(/a/g) });
  expect([1, 2, 3].map(() => failed(Class, { a: 'a' }))).toEqual([{}, {}, {}]);
});

test.each([
  ['Y-m-d', '2024-02-29', '2024-02-29T00:00:00.000Z'],
  ['d/m/Y H:i', '03/04/2025 23:59', '2025-04-03T23:59:00.000Z'],
  ['Y-m-d\\TH:i:sP', '2024-01-01T10:00:00+02:00', '2024-01-01T08:00:00.000Z'],
  ['Y-m-d\\TH:i:s.up', '2024-01-01T10:00:00.123456Z', '2024-01-01T10:00:00.123Z'],
  ['D, j M y g:i a', 'Mon, 1 Jan 24 9:05 pm', '2024-01-01T21:05:00.000Z'],
  ['H:i', '09:30', '1970-01-01T09:30:00.000Z'],
  ['Ymd', '20240229', '2024-02-29T00:00:00.000Z'],
  ['U', '86400', '1970-01-02T00:00:00.000Z'],
])('@DateFormat(%j) reads %s, as UTC where it has no zone', (format, text, iso) => {
  const Class = classWith({ a: DateFormat(format) });
  expect(valid(Class, { a: text }).a.toISOString()).toBe(iso);
  expect(failed(Class, { a: `${text}x` })).toEqual({ a: ['date_format'] });
});

test('digits and decimals are counted as they were written', () => {
  const Class = classWith({ pin: [Rule('digits:4'), Field(t.int)], price: [Rule('decimal:2'), Field(Number)] });
  expect({ ...valid(Class, { pin: '0123', price: '1.50' }, { from: 'form' }) }).toEqual({ pin: 123, price: 1.5 });
});

describe('a rule that names another field', () => {
  const Line = classWith({
    kind: Field(String, { optional: true }),
    near: [RequiredIf('kind', 'x'), Field(String)],
    far: [RequiredIf('mode', 'x'), Field(String)],
    top: [RequiredIf('$.kind', 'x'), Field(String)],
  });
  const Order = classWith({ kind: Field(String), mode: Field(String), lines: Field([Line]) });

  test('finds a sibling first, then the root', () => {
    expect(failed(Order, { kind: '-', mode: 'x', lines: [{ kind: 'x' }] })).toEqual({
      'lines.0.near': ['required_if'],
      'lines.0.far': ['required_if'],
    });
    expect(failed(Order, { kind: 'x', mode: '-', lines: [{}] })).toEqual({ 'lines.0.top': ['required_if'] });
  });

  test('cannot be misled by an undeclared key', () => {
    expect(failed(Order, { kind: '-', mode: 'x', lines: [{ mode: '-' }] })).toEqual({ 'lines.0.far': ['required_if'] });
  });

  test('follows renames, and reads the other field in its own type', () => {
    const Class = classWith({
      isGift: [MapName('is_gift'), Field(Boolean)],
      note: [RequiredIf('isGift', true), Field(String)],
      start: DateFormat('d/m/Y'),
      end: [After('start'), Field(Date)],
    });
    expect(messages(Class, { is_gift: 'on', start: '02/03/2024', end: '2024-03-01' }, { from: 'form' })).toEqual({
      note: ['The note field is needed if is_gift is true.'],
      end: ['The end field must be later than start.'],
    });
  });

  test('passes a date comparison where the other date was not sent', () => {
    expect(failed(classWith({ end: After('start') }), { end: '2024-01-01' })).toEqual({});
  });

  test('confirms typed values, in either spelling of the key', () => {
    const Class = classWith({ pin: [Confirmed(), Field(t.int)], again: [Same('pin'), Field(t.int)] });
    expect(failed(Class, { pin: '12', pinConfirmation: '12', again: '012' }, { from: 'form' })).toEqual({});
    expect(failed(Class, { pin: 12, pin_confirmation: 13, again: 13 })).toEqual({
      pin: ['confirmed'],
      again: ['same'],
    });
  });
});

describe('distinct', () => {
  test('on a list applies to its items, as converted', () => {
    expect(
      failed(classWith({ a: [Distinct(), Field([Date])] }), { a: ['2024-01-01', '2024-01-01T00:00Z', '2024-01-02'] }),
    ).toEqual({ 'a.0': ['distinct'], 'a.1': ['distinct'] });
    expect(Object.keys(failed(oneField([t.object({ x: t.int })], 'distinct'), { a: [{ x: 1 }, { x: 1 }] }))).toEqual([
      'a.0',
      'a.1',
    ]);
  });

  test('compares within each list, or across all the `*` of a path', () => {
    const Inner = classWith({ tags: [Distinct(), Field([String])] });
    const input = { a: [{ tags: ['x'] }, { tags: ['x'] }] };
    expect(failed(oneField([Inner]), input)).toEqual({});
    expect(Object.keys(failed(classWith({ a: Field([Inner]) }, Rules({ 'a.*.tags.*': 'distinct' })), input))).toEqual([
      'a.0.tags.0',
      'a.1.tags.0',
    ]);
  });
});

test('@Enum takes `only` and `except`, and @In takes cases', () => {
  enum Tier {
    Free,
    Pro,
    Team,
  }
  class Role extends BackedEnum<string> {
    static readonly Admin = new Role('admin');
    static readonly Guest = new Role('guest');
  }
  const Class = classWith({
    tier: Enum(Tier, { only: [Tier.Pro, Tier.Team] }),
    role: Enum(Role, { except: [Role.Admin] }),
    named: [Rule('in:Pro'), Field(t.enum(Tier, { by: 'name' }))],
    listed: [In(Role.Guest), NotIn('admin'), Field(Role)],
  });
  expect(valid(Class, { tier: 1, role: 'guest', named: 'Pro', listed: 'guest' }).role).toBe(Role.Guest);
  expect(failed(Class, { tier: 0, role: 'admin', named: 'Free', listed: 'admin' })).toEqual({
    tier: ['enum'],
    role: ['enum'],
    named: ['in'],
    listed: ['in', 'not_in'],
  });
  const ByName = classWith({ a: [Enum(Tier, { only: [Tier.Pro] }), Field(t.enum(Tier, { by: 'name' }))] });
  const Conditional = classWith({
    a: Field(t.enum(Tier, { by: 'name' })),
    b: [RequiredIf('a', Tier.Pro), Field(String)],
  });
  expect(messages(Conditional, { a: 'Pro' }).b).toEqual(['The b field is needed if a is Pro.']);
  expect(messages(ByName, { a: 'Free' }).a).toEqual(['The a field must be one of: Pro.']);
  expect(messages(Class, { tier: 9 }).tier).toEqual(['The tier field must be one of: 1, 2.']);
});

test('@Password lists all that is lacking', () => {
  const Class = classWith({ a: Password({ min: 10, mixedCase: true, numbers: true, symbols: true, letters: true }) });
  expect(messages(Class, { a: 'abc' }).a).toHaveLength(4);
  expect(failed(Class, { a: 'Äbcdefgh1!' })).toEqual({});
});

test('@AnyOf can hold an async rule', async () => {
  const Class = oneField(String, AnyOf(['email', async (value) => value === 'root']));
  expect(await failedAsync(Class, { a: 'root' })).toEqual({});
  expect(await failedAsync(Class, { a: 'other' })).toEqual({ a: ['any_of'] });
});

test('`current_password`, `can` and `active_url` ask the app', async () => {
  const Class = classWith({ old: CurrentPassword(), post: [Can('edit', 'posts'), Field(t.int)], site: ActiveUrl() });
  const options = {
    currentPassword: async (password, req) => password === req.get('x-password'),
    can: (ability, id, _req, table) => `${ability} ${table} ${id}` === 'edit posts 1',
    resolveHost: async (host) => host === 'known.test',
  };
  const send = (body) => serve(Class, { options }).post('/').set('x-password', 'right').send(body);
  await send({ old: 'right', post: 1, site: 'https://known.test/x' }).expect(200);
  expect(Object.keys((await send({ old: 'wrong', post: 2, site: 'https://other.test' })).body.errors)).toEqual([
    'old',
    'post',
    'site',
  ]);
});
