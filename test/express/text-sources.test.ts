import express5 from 'express';
import express4 from 'express4';
import multer from 'multer';
import { Field, Max, Min, Password, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, valid } from '../support/check';
import { serve } from '../support/http';

enum Tier {
  Free,
  Pro,
}
class A {
  @Field(String) city!: string;
}

const inQuery = (express, parser) => (Class, text, options) => {
  const app = serve(Class, { express, options, settings: { 'query parser': parser } });
  return [app, app.get(`/?${text}`)];
};
const inForm = (express, extended) => (Class, text, options) => {
  const app = serve(Class, { express, options, before: [express.urlencoded({ extended, parameterLimit: 5000 })] });
  return [app, app.post('/').type('form').send(text)];
};
const inMultipart = (Class, text, options) => {
  const app = serve(Class, { options, before: [multer().none()] });
  const sending = app.post('/').field('unused', '1');
  for (const [name, value] of new URLSearchParams(text)) sending.field(name, value);
  return [app, sending];
};

const repeat = (count, entry) => Array.from({ length: count }, (_, index) => entry(index));

describe.each([
  ['Express 5, simple query', inQuery(express5, 'simple')],
  ['Express 5, extended query', inQuery(express5, 'extended')],
  ['Express 4, simple query', inQuery(express4, 'simple')],
  ['Express 4, extended query', inQuery(express4, 'extended')],
  ['Express 5, simple form', inForm(express5, false)],
  ['Express 5, extended form', inForm(express5, true)],
  ['Express 4, extended form', inForm(express4, true)],
  ['multipart', inMultipart],
])('%s', (source, send) => {
  async function read(field, text, options?) {
    const [app, sending] = send(classWith({ a: field }), text, options);
    const { status, body } = await sending;
    return status === 200 ? { ...app.received[0] } : { status, errors: body.errors };
  }

  test.each([
    ...['false', '0', 'off', 'no'].map((word) => [Field(Boolean), `a=${word}`, false]),
    ...['a=TRUE', 'a=on', 'a=+1+', 'a=0&a=1'].map((text) => [Field(Boolean), text, true]),
    [Field(Boolean), 'b=1', false],
    [Field(t.int), 'a=+12+', 12],
    [Field(Number), 'a=-1.5e2', -150],
    [Field(BigInt), 'a=9007199254740993', 9007199254740993n],
    [Field(String), 'a=+x+', ' x '],
    [Field(String, { nullable: true }), 'a=', null],
    [Field(Tier), 'a=1', Tier.Pro],
    [Field(t.literal('asc', 'desc')), 'a=+asc', 'asc'],
    [Field(Date), 'a=2025-04-03', new Date('2025-04-03T00:00Z')],
    [Field(Date), 'a=2025-04-03T10:30', new Date('2025-04-03T10:30Z')],
    [Field(Date), 'a=2025-04-03T10:30:00+02:00', new Date('2025-04-03T08:30Z')],
    [Field([String]), 'a=red', ['red']],
    [Field([String]), 'a=x&a=y', ['x', 'y']],
    [Field([String]), 'a[]=x', ['x']],
    [Field([String]), 'a[]=&a[]=x', ['x']],
    [Field([String]), 'a[1]=y&a[0]=x', ['x', 'y']],
    [Field([String]), 'a=[x]', ['[x]']],
    [Field([String]), 'b=1', []],
    [[Max(1), Field([String])], 'a[]=&a[]=x', ['x']],
    [Field(t.object({ on: Boolean, tags: [String] })), 'b=1', { on: false, tags: [] }],
    [Field(t.record(String)), 'b=1', {}],
    [Field([t.int]), 'a=[1,2]', [1, 2]],
    [Field(t.object({ min: t.int })), 'a[min]=1', { min: 1 }],
    [
      Field([t.object({ n: t.int, on: Boolean })]),
      'a[0][n]=1&a[1][n]=2&a[1][on]=on',
      [
        { n: 1, on: false },
        { n: 2, on: true },
      ],
    ],
    [Field(t.record([t.int])), 'a[x][]=1&a[constructor]=2', { x: [1], constructor: [2] }],
    [Field(A), 'a={"city":"Oslo"}', Object.assign(new A(), { city: 'Oslo' })],
    [Field(t.union([t.int], t.literal('all'))), 'a=all', 'all'],
  ])('reads case %#', async (field, text, a) => {
    expect(await read(field, text)).toEqual({ a });
  });

  test.each([
    [Field(Boolean), 'a=banana', /true or false/],
    [Field(Boolean), 'a=1&a=0', /more than once/],
    [Field(t.int), 'a=', /required/],
    [Field(t.int), 'a=0x1f', /integer/],
    [Field(t.int), 'a=1.5', /integer/],
    [Field(t.int), 'a=9007199254740993', /too large/],
    [Field(Number), 'a=9007199254740993', /too large/],
    [Field(Number), 'a=1,5', /comma.*separator/],
    [Field(Number), 'a=1,500', /comma.*separator/],
    [Field(Date), 'a=03/04/2025', /YYYY-MM-DD/],
    [Field(t.literal('asc', 'desc')), 'a=asc&a=up', /more than once/],
    [Field(String), 'a[x]=1', /string/],
    [Field(A), 'b=1', /required/],
    [Field(A), 'a={', /JSON.*malformed/],
    [Field(t.file), 'a[originalname]=x.png&a[path]=/etc/passwd&a[size]=1', /uploaded file/],
    [[Min(1), Field([String])], 'b=1', /at least 1/],
  ])('refuses case %#', async (field, text, message) => {
    expect(await read(field, text)).toEqual({ status: 422, errors: { a: [expect.stringMatching(message)] } });
  });

  test('a blank optional field was not sent', async () => {
    expect(await read(Field(String, { optional: true }), 'a=')).toStrictEqual({});
  });

  test.each([25, 150, 1100])('a list of %i items keeps them all', async (count) => {
    const a = repeat(count, (index) => index);
    for (const key of [() => 'a', () => 'a[]', (index) => `a[${index}]`]) {
      expect(await read(Field([t.int]), repeat(count, (index) => `${key(index)}=${index}`).join('&'))).toEqual({ a });
    }
  });

  test('a numeric key is kept, or the loss is named', async () => {
    const result = await read(Field(t.record(String)), 'a[7]=x');
    if (source.includes('extended form')) expect(result.errors.a[0]).toMatch(/numeric keys/);
    else expect(result).toEqual({ a: { 7: 'x' } });
  });

  test.each([5, 150])('an error has the index %i that was sent, where the parser keeps it', async (index) => {
    const { errors } = await read(Field([t.object({ n: t.int })]), `a[0][n]=1&a[${index}][n]=x`);
    const isLost = source.includes('extended form') && index < 100;
    expect(Object.keys(errors)).toEqual([`a.${isLost ? 1 : index}.n`]);
  });

  test('a huge index makes no huge list', async () => {
    expect(await read(Field([String]), 'a[4000000000]=x')).toEqual({ a: ['x'] });
  });

  test('nothing is polluted', async () => {
    await read(
      Field(t.unknown),
      '__proto__[polluted]=1&a[__proto__][polluted]=1&a[constructor][prototype][polluted]=1',
    );
    expect({}).not.toHaveProperty('polluted');
  });
});

test('a query that the app has changed is taken as it is', async () => {
  const addPage = (req, _res, next) => next(void Object.assign(req.query, { page: '2' }));
  const app = serve(classWith({ page: Field(t.int), a: Field([String]) }), { express: express4, before: [addPage] });
  await app.get('/?a[]=x').expect(200);
  expect({ ...app.received[0] }).toEqual({ page: 2, a: ['x'] });
});

test('`trim` trims strings, and spares passwords and the exceptions', () => {
  const Class = classWith({
    name: Field(String),
    tags: Field([String]),
    password: Field(String),
    secret: Password({ min: 1 }),
    code: Field(String),
  });
  const input = { name: ' a ', tags: [' a '], password: ' a ', secret: ' a ', code: ' a ' };
  expect({ ...valid(Class, input, { trim: true }) }).toEqual({ ...input, name: 'a', tags: ['a'], code: 'a' });
  expect(valid(Class, input, { trim: { except: ['code'] }, from: 'form' }).code).toBe(' a ');
});
