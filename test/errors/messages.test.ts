import express from 'express';
import { Field, Max, Rule, Same, safeParseSync, t, typedRequests, Validate } from 'typed-requests';
import { de, en, es, fr } from 'typed-requests/locales';
import { expect, test } from 'vitest';
import { classWith, messages, oneField } from '../support/check';
import { serve } from '../support/http';

test('an error has the body, the status and the issues', () => {
  const { error } = safeParseSync(classWith({ title: Field(String), tags: [Max(1), Field([String])] }), {
    tags: ['a', 'b'],
  });
  expect(error?.status).toBe(422);
  expect(error?.toJSON()).toEqual({
    message: 'The title field is required. (and 1 more error)',
    errors: { title: ['The title field is required.'], tags: ['The tags field must hold at most 1 item.'] },
  });
  expect(error?.issues[1]).toMatchObject({ path: 'tags', rule: 'max', params: { max: 1 } });
});

test('a message can be set per rule use, per field, per class and per app', async () => {
  class Tag {
    @Max(1) @Field(String) name!: string;
    static labels = { name: 'tag name' };
  }
  @Validate({ messages: { 'tags.*.name.required': 'Name each tag.' } })
  class Post {
    @Max(1, { message: 'At most :max in :attribute.' }) @Field(String) a!: string;
    @Max(1) @Field(String) b!: string;
    @Max(1) @Field(String) c!: string;
    @Rule('string', { message: 'Text, please.' }) d!: string;
    @Field(t.int) e!: number;
    @Field([Tag]) tags!: Tag[];
    static messages() {
      return { 'b.max': 'B is long.', max: ':attribute is long.' };
    }
  }
  const before = [typedRequests({ messages: { max: 'Beaten by the class.', integer: 'Whole numbers only.' } })];
  const { body } = await serve(Post, { before })
    .post('/')
    .send({ a: 'xx', b: 'xx', c: 'xx', d: 1, e: 'x', tags: [{}, { name: 'xx' }] });
  expect(body.errors).toEqual({
    a: ['At most 1 in a.'],
    b: ['B is long.'],
    c: ['c is long.'],
    d: ['Text, please.'],
    e: ['Whole numbers only.'],
    'tags.0.name': ['Name each tag.'],
    'tags.1.name': ['tag name is long.'],
  });
});

test('labels name the other field too', () => {
  const Class = classWith({ a: Field(String), b: [Same('a'), Field(String)] });
  expect(messages(Class, { a: 'x', b: 'y' }, { labels: { a: 'email', b: 'repeated email' } }).b).toEqual([
    'The repeated email field must be the same as email.',
  ]);
});

test('a key from the input is never read as a placeholder', () => {
  expect(messages(classWith({ a: [Max(1, { each: true }), Field(t.record(t.int))] }), { a: { ':max $&': 2 } })).toEqual(
    {
      'a.:max $&': ['The a.:max $& field must be at most 1.'],
    },
  );
});

test.each([
  ['de-AT,de;q=0.9', 'Das Feld a ist erforderlich.'],
  ['ja, fr;q=0.8, de;q=0.5', 'Le champ a est obligatoire.'],
  ['en-GB, es;q=0.5', 'The a field is required.'],
  ['es-MX', 'El campo a es obligatorio.'],
  ['__proto__', 'The a field is required.'],
  ['*', 'The a field is required.'],
])('Accept-Language: %s', async (language, message) => {
  const before = [typedRequests({ locales: { de, es, fr } })];
  const response = await serve(oneField(String), { before }).post('/').set('Accept-Language', language).send({});
  expect(response.body.message).toBe(message);
  expect(response.headers.vary).toBe('Accept-Language');
});

test('`locale` beats the header, and English stands behind a partial catalogue', async () => {
  const options = { locales: { nl: { required: ':attribute is verplicht.' }, de }, locale: (req) => req.query.lang };
  const Class = classWith({ a: Field(String), b: Field(t.int) });
  const { body } = await serve(Class, { express, options })
    .post('/?lang=nl')
    .set('Accept-Language', 'de')
    .send({ b: 'x' });
  expect(body.errors).toEqual({ a: ['a is verplicht.'], b: ['The b field must be an integer.'] });
  expect(safeParseSync(Class, {}, { locales: { de }, locale: 'de-CH' }).error?.message).toBe(
    'Das Feld a ist erforderlich. (und 1 weiterer Fehler)',
  );
});

test.each(Object.entries({ de, es, fr }))('%s has every message, with the same placeholders', (_, locale) => {
  const placeholders = (catalogue) =>
    Object.entries<string>(catalogue).map(([key, text]) => [key, text.match(/(?<![A-Za-z]):[a-z]+/g)?.sort()]);
  expect(placeholders(locale)).toEqual(placeholders(en));
});

test('a rule that fails again is worded for its cause, its place and its options each time', () => {
  const Sizes = classWith({ all: [Field([t.union(t.string, t.int)]), Max(2, { each: true })] });
  const messages = (all, options?) => safeParseSync(Sizes, { all }, options).error.issues.map(({ message }) => message);
  const [text, number, again] = messages(['abc', 3, 'abc']);
  expect(text).toMatch(/all\.0 .*characters/);
  expect(number).toMatch(/all\.1 (?!.*characters)/);
  expect(again).toBe(text.replace('all.0', 'all.2'));
  expect(messages(['abc'], { messages: { max: 'Too long.' } })).toEqual(['Too long.']);
  expect(messages(['abc'])).toEqual([text]);
});
