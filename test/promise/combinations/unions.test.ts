import { IsEmail, IsInt, IsOptional } from 'class-validator';
import { Cast, casts, Email, Field, MapName, Min, PartialOf, RequiredIf, Rule, Rules, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, failedAsync, messages, oneField, valid } from '../../support/check';
import { optional, paths, sendForm, sendQuery } from '../answers';

class ById {
  @optional(t.int) id?: number;
}
class ByMail {
  @Email() @optional(String) mail?: string;
}

describe.each([
  ['first', t.union(ByMail, ById)],
  ['last', t.union(ById, ByMail)],
])('the sent keys choose the member that is written %s', (_, filter) => {
  const Search = classWith({ where: Field(filter) });

  test('and its errors are the answer', () => {
    expect(failed(Search, { where: { mail: 'nope' } })).toEqual({ 'where.mail': ['email'] });
    expect(failed(Search, { where: { id: 'one' } })).toEqual({ 'where.id': ['integer'] });
    expect(paths(Search, { where: { mail: null } })).toEqual(['where.mail']);
    expect(valid(Search, { where: { mail: 'a@example.com' } }).where).toBeInstanceOf(ByMail);
  });

  test('whatever undeclared keys stand beside them', () => {
    expect(paths(Search, { where: { mail: 'nope', x: 1, y: 2 } })).toEqual(['where.mail']);
  });

  test('keys of two members are refused, as either would lose one', () => {
    expect(paths(Search, { where: { id: 1, mail: 'a@example.com' } })).not.toEqual([]);
    expect(paths(Search, { where: { id: 1, mail: 'nope' } })).not.toEqual([]);
  });

  test('in a query, with brackets or as JSON text', async () => {
    expect((await sendQuery(Search, 'where[mail]=nope')).paths).toEqual(['where.mail']);
    expect((await sendQuery(Search, `where=${encodeURIComponent('{"mail":"nope"}')}`)).paths).toEqual(['where.mail']);
  });

  test('a blank in a form chooses nothing', async () => {
    expect((await sendForm(Search, 'where[id]=7&where[mail]=')).data.where).toEqual({ id: 7 });
  });

  test.each([
    ['a list', [filter], [{ id: 1 }, { mail: 'nope' }], 'a.1.mail'],
    ['a record', t.record(filter), { x: { mail: 'nope' } }, 'a.x.mail'],
    ['a tuple', t.tuple(String, filter), ['x', { mail: 'nope' }], 'a.1.mail'],
    ['a nullable field', t.nullable(filter), { mail: 'nope' }, 'a.mail'],
    ['a wider union', t.union(String, filter, [t.int]), { mail: 'nope' }, 'a.mail'],
  ])('in %s', (_, type, a, path) => {
    expect(paths(oneField(type), { a })).toEqual([path]);
  });

  test('in a partial class, and after a cast', () => {
    expect(paths(PartialOf(Search), { where: { mail: 'nope' } })).toEqual(['where.mail']);
    const Encoded = classWith({ where: [Cast(casts.json()), Field(filter)] });
    expect(paths(Encoded, { where: '{"mail":"nope"}' })).toEqual(['where.mail']);
  });
});

describe('a member that would drop a sent key is no fallback', () => {
  const plain = t.object({ id: t.int });
  const withCoupon = t.object({ id: t.int, coupon: String });

  test.each([
    ['last', t.union(plain, withCoupon)],
    ['first', t.union(withCoupon, plain)],
  ])('with the wider member %s', (_, type) => {
    const Class = classWith({ v: Field(type) });
    expect(failed(Class, { v: { id: 1, coupon: 5 } })).toEqual({ 'v.coupon': ['string'] });
    expect(paths(Class, { v: { id: 1, coupon: '' } })).toEqual(['v.coupon']);
    expect(valid(Class, { v: { id: 1, coupon: 'X' } }).v).toEqual({ id: 1, coupon: 'X' });
    expect(valid(Class, { v: { id: 1 } }).v).toEqual({ id: 1 });
  });

  test('where the key is further down', () => {
    const Class = oneField(t.union(t.object({ item: plain }), t.object({ item: withCoupon })));
    expect(valid(Class, { a: { item: { id: 1, coupon: 'X' } } }).a.item.coupon).toBe('X');
    expect(paths(Class, { a: { item: { id: 1, coupon: 5 } } })).toEqual(['a.item.coupon']);
  });

  test('where the members are lists or records of objects', () => {
    const Lists = oneField(t.union([plain], [withCoupon]));
    expect(valid(Lists, { a: [{ id: 1, coupon: 'X' }] }).a).toEqual([{ id: 1, coupon: 'X' }]);
    expect(paths(Lists, { a: [{ id: 1, coupon: 5 }] })).not.toEqual([]);
    expect(paths(oneField(t.union(t.record(ById), t.record(ByMail))), { a: { x: { mail: 'nope' } } })).not.toEqual([]);
  });

  test('where the rival is a record', () => {
    const Class = oneField(t.union(ById, t.record(String)));
    expect(valid(Class, { a: { name: 'x' } }).a).toEqual({ name: 'x' });
  });

  test('under input names', () => {
    const ByName = classWith({
      lastName: [Min(2), optional(String)],
      nick: [MapName('aka'), Min(2), optional(String)],
    });
    const Class = oneField(t.union(ById, ByName));
    expect(paths(Class, { a: { last_name: 'x' } }, { naming: 'snake_case' })).toEqual(['a.last_name']);
    expect(paths(Class, { a: { aka: 'x' } })).toEqual(['a.aka']);
  });

  test("with class-validator's members", () => {
    const Id = classWith({ id: [IsOptional(), IsInt()] });
    const Mail = classWith({ mail: [IsOptional(), IsEmail()] });
    expect(failed(oneField(t.union(Id, Mail)), { a: { mail: 'nope' } })).toEqual({ 'a.mail': ['isEmail'] });
  });

  test('where a condition, an async rule or a rule by path fails', async () => {
    const Pay = classWith({ kind: optional(String), number: [RequiredIf('kind', 'card'), optional(String)] });
    expect(paths(oneField(t.union(ById, Pay)), { a: { kind: 'card' } })).toEqual(['a.number']);
    const Nick = classWith({ nick: [Rule(async () => false), optional(String)] });
    expect(await failedAsync(oneField(t.union(ById, Nick)), { a: { nick: 'x' } })).toEqual({ 'a.nick': ['custom'] });
    const ByPath = classWith({ v: Field(t.union(plain, withCoupon)) }, Rules({ 'v.coupon': 'min:3' }));
    expect(failed(ByPath, { v: { id: 1, coupon: 'X' } })).toEqual({ 'v.coupon': ['min'] });
  });

  test('members with the same keys are still told apart by type', () => {
    const Class = oneField(t.union(t.object({ id: t.int }), t.object({ id: String })));
    expect([valid(Class, { a: { id: 1 } }).a, valid(Class, { a: { id: 'x' } }).a]).toEqual([{ id: 1 }, { id: 'x' }]);
  });
});

describe('members that share a tag and differ by a second', () => {
  const text = t.object({ type: t.literal('text'), body: String });
  const photo = t.object({ type: t.literal('media'), media: t.literal('photo'), width: t.int });
  const video = t.object({ type: t.literal('media'), media: t.literal('video'), seconds: t.int });

  describe.each([
    ['alone', t.union(photo, video)],
    ['beside a third', t.union(text, photo, video)],
  ])('%s', (_, type) => {
    const Class = oneField(type);

    test('an error is at the field of the member that the tags choose', async () => {
      expect(failed(Class, { a: { type: 'media', media: 'video' } })).toEqual({ 'a.seconds': ['required'] });
      expect(paths(Class, { a: { type: 'media', media: 'video', width: 3 } })).toEqual(['a.seconds']);
      expect((await sendQuery(Class, 'a[type]=media&a[media]=video&a[seconds]=x')).paths).toEqual(['a.seconds']);
    });

    test('an unknown or absent tag is an error at that tag', () => {
      expect(messages(Class, { a: { type: 'media', media: 'song' } })).toEqual({
        'a.media': [expect.stringMatching(/photo.*video/)],
      });
      expect(paths(Class, { a: { type: 'media' } })).toEqual(['a.media']);
      expect(paths(Class, { a: { type: 'poll', media: 'video', seconds: 1 } })).toEqual(['a.type']);
    });
  });

  test('where no single tag tells all apart', () => {
    const member = (paid, version, key) =>
      t.object({ paid: t.literal(paid), version: t.literal(version), [key]: t.int });
    const Class = oneField(
      t.union(member(true, 1, 'w'), member(true, 2, 'x'), member(false, 1, 'y'), member(false, 2, 'z')),
    );
    expect(paths(Class, { a: { paid: false, version: 1 } })).toEqual(['a.y']);
    expect(paths(Class, { a: { paid: false, version: 3 } })).toEqual(['a.version']);
  });

  test('where two members have the same tag and differ by their keys', () => {
    const link = t.object({ type: t.literal('text'), url: String, title: String });
    expect(paths(oneField(t.union(text, link, video)), { a: { type: 'text', url: 'x' } })).toEqual(['a.title']);
  });
});

test("in a form, an object is no fallback for a list's only item", async () => {
  const Class = oneField(t.union(ById, [ByMail]));
  expect((await sendForm(Class, 'a[mail]=nope')).status).toBe(422);
  expect((await sendForm(Class, 'a[id]=1')).data.a).toEqual({ id: 1 });
});
