import multer from 'multer';
import request from 'supertest';
import { Field, FromParam, Rule, t, validateBody } from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { classWith, oneField } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';

class Item {
  @Field(String) sku!: string;
}
class Mail {
  @Field(t.literal('mail')) kind!: 'mail';
  @Field(String) to!: string;
}
class Sms {
  @Field(t.literal('sms')) kind!: 'sms';
  @Field(t.int) number!: number;
}
const Message = t.union(Mail, Sms);

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  /** What the handler got, or the paths of the errors. */
  async function outcome(type, send, setup = {}) {
    const before = [express.urlencoded({ extended: false }), express.text(), multer().any()];
    const app = serve(type, { express, before, ...setup });
    const { status, body } = await send(app);
    return status === 200 ? { got: app.received[0] } : { [status]: Object.keys(body.errors ?? {}) };
  }
  const json = (body?) => (app) => app.post('/').send(body);
  const form = (text) => (app) => app.post('/').type('form').send(text);
  const query = (text) => (app) => app.get(`/?${text}`);
  const item = Object.assign(new Item(), { sku: 'a' });
  const sms = Object.assign(new Sms(), { kind: 'sms', number: 1 });

  test.each([
    ['a list', [Item], json([{ sku: 'a', more: 1 }]), [item]],
    ['an empty list', [Item], json([]), []],
    ['a list in a form', [Item], form('3[sku]=a'), [item]],
    ['a union', Message, json({ kind: 'sms', number: 1 }), sms],
    ['a union in a form', Message, form('kind=sms&number=1'), sms],
    ['a union in a query', Message, query('kind=sms&number=1'), sms],
    ['a record', t.record(t.int), query('a=1'), { a: 1 }],
    ['a record without a body', t.record(t.int), json(), {}],
    ['plain text', String, (app) => app.post('/').type('text').send('hello'), 'hello'],
    ['an optional class without a body', t.optional(Item), json(), undefined],
    ['an optional class without a query', t.optional(Item), query(''), undefined],
    ['an optional list with an empty JSON body', t.optional([Item]), (app) => app.post('/').type('json'), undefined],
  ])('takes %s', async (_, type, send, got) => {
    expect(await outcome(type, send)).toStrictEqual({ got });
  });

  test.each([
    ['a bad item', [Item], json([{ sku: 'a' }, {}]), ['1.sku']],
    ['a bad item in a form', [Item], form('0[sku]=a&5[sku]='), ['5.sku']],
    ['an object for a list', [Item], json({ sku: 'a' }), ['']],
    ['no body for a list', [Item], json(), ['']],
    ['no query for a list', [t.object({ a: t.optional(String) })], query(''), ['']],
    ['a bad member', Message, json({ kind: 'sms' }), ['number']],
    ['no body for a union', Message, json(), ['kind']],
    ['no body for a string', String, json(), ['']],
    ['an empty object for an optional class', t.optional(Item), json({}), ['sku']],
  ])('refuses %s', async (_, type, send, paths) => {
    expect(await outcome(type, send)).toEqual({ 422: paths });
  });

  test('a body that was not read is a 415, also where the type is optional', async () => {
    expect(await outcome(t.optional([Item]), (app) => app.post('/').type('xml').send('<a/>'))).toEqual({ 415: [] });
  });

  test('the items of a list take files, and fields from elsewhere', async () => {
    const Photo = classWith({ album: [FromParam(), Field(t.int)], file: Field(t.file) });
    const send = (app) => app.post('/7').attach('0[file]', Buffer.from('a'), 'a.txt');
    expect(await outcome([Photo], send, { path: '/:album' })).toMatchObject({ got: [{ album: 7, file: { size: 1 } }] });
  });

  test('a union and a record are read from headers', async () => {
    const send = (app) => app.get('/').set({ kind: 'sms', number: '1' });
    const options = { from: 'headers', unknownKeys: 'reject' };
    expect(await outcome(Message, send, { options })).toStrictEqual({ got: sms });
    expect(await outcome(t.record(String), send, { options })).toMatchObject({ got: { kind: 'sms' } });
  });

  test('validateBody puts a list on the request, and a second one reads what was sent', async () => {
    const app = express().post(
      '/',
      express.json(),
      validateBody([Item]),
      validateBody([t.object({ n: t.int })]),
      (req, res) => res.json(req.body),
    );
    await request(app)
      .post('/')
      .send([{ sku: 'a', n: 1 }])
      .expect(200, [{ n: 1 }]);
  });

  test.each([
    ['a list', (Class) => [Class], [{ a: 'x' }]],
    ['a union', (Class) => t.union(Object.assign(oneField(t.int), { authorize: async () => true }), Class), { a: 'x' }],
    ['a record of lists', (Class) => t.record([() => Class]), { key: [{ a: 'x' }] }],
    ['a tuple', (Class) => t.tuple(t.int, t.nullable(Class)), [1, { a: 'x' }]],
    ['an inline object', (Class) => t.object({ key: Class }), { key: { a: 'x' } }],
  ])('`authorize` is asked once, before any rule, for a class in %s', async (_, around, body) => {
    const rule = vi.fn(() => true);
    const authorize = vi.fn((req) => req.get('x-role') === 'admin');
    const type = around(Object.assign(classWith({ a: [Rule(rule), Field(String)] }), { authorize }));
    expect(await outcome(type, json(body))).toEqual({ 403: [] });
    expect(rule).not.toHaveBeenCalled();
    expect(await outcome(type, (app) => json(body)(app).set('x-role', 'admin'))).toEqual({ got: body });
    expect(authorize).toHaveBeenCalledTimes(2);
  });
});
