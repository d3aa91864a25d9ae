import multer from 'multer';
import { Field, FromQuery, MapName, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, oneField, valid } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';

class Address {
  @Field(String) city!: string;
  @Field(t.object({ lat: Number, lng: t.optional(Number) }), { optional: true }) geo?: object;
}
const Range = t.object({ min: t.optional(t.int), max: t.optional(t.int) });
const oslo = { city: 'Oslo' };

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const inQuery = (parser) => (Class, text) => {
    const app = serve(Class, { express, settings: { 'query parser': parser } });
    return [app, app.get(`/?${text}`)];
  };
  const inForm = (extended) => (Class, text) => {
    const app = serve(Class, { express, before: [express.urlencoded({ extended })] });
    return [app, app.post('/').type('form').send(text)];
  };
  const inMultipart = (Class, text) => {
    const app = serve(Class, { express, before: [multer().any()] });
    const sending = app.post('/');
    for (const [name, value] of new URLSearchParams(text)) sending.field(name, value);
    return [app, sending];
  };

  describe.each([
    ['a simple query', inQuery('simple')],
    ['an extended query', inQuery('extended')],
    ['a simple form', inForm(false)],
    ['an extended form', inForm(true)],
    ['a multipart form', inMultipart],
  ])('in %s', (source, send) => {
    async function read(type, text) {
      const [app, sending] = send(oneField(type, [], { optional: true }), text);
      const { status, body } = await sending;
      return status === 200 ? app.received[0].a : { status, at: Object.keys(body.errors) };
    }

    test.each<any>([
      ['a.city=Oslo', Address, oslo],
      ['a.city=Oslo&a.geo.lat=1', Address, { ...oslo, geo: { lat: 1 } }],
      ['a[city]=Oslo&a.geo[lat]=1&a.geo.lng=2', Address, { ...oslo, geo: { lat: 1, lng: 2 } }],
      ['a.geo.lng=2&a[geo][lat]=1&a.city=Oslo', Address, { ...oslo, geo: { lat: 1, lng: 2 } }],
      ['a.1.city=Rome&a.0.city=Oslo', [Address], [oslo, { city: 'Rome' }]],
      ['a[0][city]=Oslo&a.0.geo.lat=1', [Address], [{ ...oslo, geo: { lat: 1 } }]],
      ['a.0=x&a.1=2', t.tuple(String, t.int), ['x', 2]],
      ['a.tags=x&a.tags=y', t.object({ tags: [String] }), { tags: ['x', 'y'] }],
      ['a.example.com=1&a[b.c]=2', t.record(t.int), { 'example.com': 1, 'b.c': 2 }],
      ['a.example.com.city=Oslo&a[x.city][city]=Oslo', t.record(Address), { 'example.com': oslo, 'x.city': oslo }],
      ['a.city=Oslo', t.union(t.int, Range, Address), oslo],
      ['a.b.c=1', t.unknown, { b: { c: '1' } }],
      ['a.x=1&a=go', String, 'go'],
    ])('%s is read', async (text, type, expected) => {
      expect(await read(type, text)).toEqual(expected);
    });

    // That parser drops what follows the last bracket.
    test.skipIf(source === 'an extended form')('a dot can follow a bracket', async () => {
      expect(await read([Address], 'a[0].city=Oslo&a[0].geo[lat]=1')).toEqual([{ ...oslo, geo: { lat: 1 } }]);
    });

    test.each<any>([
      ['a.geo.lat=x&a.city=Oslo', Address, 'a.geo.lat'],
      ['a.5.geo.lat=1', [Address], 'a.5.city'],
      ['a.city=Oslo&a[city]=Rome', Address, 'a.city'],
      ['a={"min":1}&a.max=2', Range, 'a'],
      ['a={"min":1}&a[max]=2', Range, 'a'],
      ['a[max]=2&a={"min":1}', Range, 'a'],
      ['a={"min":1}&a={"min":1}&a[max]=2', Range, 'a'],
      ['a={"min":1}&a[max]=2', t.record(t.unknown), 'a'],
      ['a[r]={"min":1}&a[r][max]=2', t.object({ r: Range }), 'a.r'],
    ])('%s is refused', async (text, type, path) => {
      expect(await read(type, text)).toEqual({ status: 422, at: [path] });
    });
  });

  test('files meet the text of their object', async () => {
    const [app, sending] = inMultipart(
      oneField([t.object({ name: String, photo: t.file })]),
      'a[0][name]=x&a.1.name=y',
    );
    await sending
      .attach('a.0.photo', Buffer.from('1'), '1.txt')
      .attach('a[1].photo', Buffer.from('2'), '2.txt')
      .expect(200);
    expect(app.received[0].a.map(({ name, photo }) => name + photo.originalname)).toEqual(['x1.txt', 'y2.txt']);
  });

  test('a blank part beside the keys of an object says nothing', async () => {
    const [app, sending] = inMultipart(oneField(Range), 'a=&a[max]=2');
    await sending.expect(200);
    expect(app.received[0].a).toEqual({ max: 2 });
  });

  test('a field from the query reads dots too', async () => {
    const app = serve(classWith({ a: [FromQuery(), Field(Address)] }), { express });
    await app.post('/?a.city=Oslo').expect(200);
    expect(app.received[0].a).toEqual(oslo);
  });
});

const query = { from: 'query' };

test('safeParse reads dots in text only, and leaves the input as it is', () => {
  const input = Object.freeze({ a: Object.freeze(oslo), 'a.geo.lat': '1' });
  expect(valid(oneField(Address), input, query).a).toEqual({ ...oslo, geo: { lat: 1 } });
  expect(valid(oneField(Address), input).a).toEqual(oslo);
  expect(valid([Address], { '0.city': 'Oslo' }, query)).toEqual([oslo]);
});

test('a declared name with a dot wins, and the keys of a record stay keys', () => {
  const Class = classWith({ a: Field(Range), least: [MapName('a.min'), Field(t.int)] });
  expect(valid(Class, { 'a.min': '1', 'a.max': '2' }, query)).toEqual({ least: 1, a: { max: 2 } });
  expect(valid(t.record(String), { 'a.b': 'x' }, query)).toEqual({ 'a.b': 'x' });
});

test('JSON text that an older form parser has made a key of is refused', () => {
  expect(Object.keys(failed(oneField(Range), { a: { max: '2', '{"min":1}': true } }, query))).toEqual(['a']);
});

test('a dotted `__proto__` is plain data, and a long path ends at the depth limit', () => {
  expect(Object.keys(valid(oneField(t.unknown), { 'a.__proto__.x': '1' }, query).a)).toEqual(['__proto__']);
  expect(Object.values(failed(oneField(t.unknown), { [`a${'.a'.repeat(50_000)}`]: '1' }, query))).toEqual([
    ['max_depth'],
  ]);
});
