import multer from 'multer';
import { Field, FromQuery, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';

const Person = classWith({ name: Field(String), more: Field(t.record(String), { optional: true }) });

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  async function outcome(app, sending) {
    const { status, body } = await sending;
    return status === 200 ? app.received[0].name : `${status} ${body.message}`;
  }

  describe.each(['simple', 'extended'])('a %s query', (parser) => {
    const get = (text, Class = Person) => {
      const app = serve(Class, { express, settings: { 'query parser': parser } });
      return outcome(app, app.get(`/?${text}`));
    };

    test.each(['name=caf%E9', 'name=%C3', 'name=a&more[caf%e9]=1', 'name=a&more.b=%ED%A0%80'])(
      'refuses %s',
      async (text) => {
        expect(await get(text)).toMatch(/^400 The query parameter "(name|more).*not valid UTF-8/);
      },
    );

    test.each([
      ['name=caf%C3%A9&utm_term=caf%E9', 'café'],
      ['name=%EF%BF%BD', '\uFFFD'],
      ['name=caf%C3%A9%20100%', 'café 100%'],
    ])('takes %s', async (text, name) => {
      expect(await get(text)).toBe(name);
    });

    test('is checked for a field from the query', async () => {
      const app = serve(classWith({ name: [FromQuery(), Field(String)] }), { express });
      await app.post('/?name=caf%E9').expect(400);
      await app.post('/?name=a&other=caf%E9').expect(200);
    });
  });

  test("an app's own query parser decides on the charset", async () => {
    const app = serve(Person, { express, settings: { 'query parser': (text) => ({ name: unescape(text.slice(5)) }) } });
    expect(await outcome(app, app.get('/?name=caf%E9'))).toBe('café');
  });

  const part = (name, text, charset?) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\n${charset ? `Content-Type: text/plain; charset=${charset}\r\n` : ''}\r\n${text}\r\n`;

  test.each([
    [/^café$/, part('name', 'café', 'ISO-8859-1')],
    [/^a$/, part('name', 'a') + part('other', 'café')],
    [/^400 The field "name" is not valid UTF-8/, part('name', 'café')],
    [/^400 The field "more" is not valid UTF-8/, part('name', 'a') + part('more[b]', 'café', 'utf-8')],
    [/^415 The field "more" is in a charset/, part('name', 'a') + part('more[b]', 'café', 'x-unheard-of')],
  ])('multipart text in Latin-1 gives %s', async (expected, parts) => {
    const app = serve(Person, { express, before: [multer().none()] });
    const sending = app
      .post('/')
      .type('multipart/form-data; boundary=b')
      .send(Buffer.from(`${parts}--b--\r\n`, 'latin1'));
    expect(await outcome(app, sending)).toMatch(expected);
  });
});
