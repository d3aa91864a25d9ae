import { Digits, Field, Max, Min, t, Validate } from 'typed-requests';
import { de, en, es, fr } from 'typed-requests/locales';
import { expect, test } from 'vitest';
import { classWith, messages, oneField, valid } from '../support/check';
import { serve } from '../support/http';
import { warningsOf } from '../support/warnings';

const locales = { de, es, fr };

test.each([
  ['en', 1, 'The a field must hold at most 1 item.'],
  ['en', 0, 'The a field must hold at most 0 items.'],
  ['en', 2, 'The a field must hold at most 2 items.'],
  ['de-AT', 1, 'Das Feld a darf höchstens 1 Eintrag haben.'],
  ['es', 1, 'El campo a debe tener como máximo 1 elemento.'],
  ['fr', 0, 'Le champ a doit compter au plus 0 élément.'],
  ['fr', 2, 'Le champ a doit compter au plus 2 éléments.'],
])('%s counts %d as it should', (locale, max, message) => {
  expect(messages(oneField([Number], Max(max)), { a: [1, 2, 3] }, { locales, locale })).toEqual({ a: [message] });
});

test('characters, digits and tuples are counted too', () => {
  expect(messages(oneField(String, [Max(1), Digits(1)]), { a: '12' }).a).toEqual([
    'The a field must be at most 1 character long.',
    'The a field must consist of 1 digit.',
  ]);
  expect(messages(oneField(t.tuple(t.int)), { a: [] }).a).toEqual(['The a field must be a list of 1 item.']);
});

test('no English message has a bare plural after a number', () => {
  expect(Object.values(en).filter((text) => /:(min|max|size|value|digits|decimal) [a-z]+s\b/.test(text))).toEqual([]);
});

test("an app's catalogue has the forms of its language, and English behind it keeps its own", () => {
  const pl = { 'min.list': '{min, plural, =1 {jeden} few {# tagi} many {# tagów} other {?}}' };
  const word = (min, catalogue) =>
    messages(oneField([String], Min(min)), { a: [] }, { locales: catalogue, locale: Object.keys(catalogue)[0] }).a;
  expect([1, 2, 5, 22].flatMap((min) => word(min, { pl_PL: pl }))).toEqual(['jeden', '2 tagi', '5 tagów', '22 tagi']);
  expect(word(21, { ru: {} })).toEqual(['The a field must hold at least 21 items.']);
  expect(word(2, { 'no language': pl })).toEqual(['?']);
});

test('labels and messages by language follow Accept-Language', async () => {
  const Subject = classWith(
    { email: Field(String), tags: [Min(2), Field([String])] },
    Validate({
      labels: { email: 'address', de: { email: 'E-Mail' }, 'de-CH': { email: 'Mail' } },
      messages: { pl: { min: '{min, plural, few {# tagi} other {?}}' } },
    }),
  );
  const app = serve(Subject, { options: { locales } });
  const errors = async (language) =>
    (await app.post('/').set('Accept-Language', language).send({ tags: [] })).body.errors;
  expect((await errors('de-AT')).email).toEqual(['Das Feld E-Mail ist erforderlich.']);
  expect((await errors('de-CH')).email).toEqual(['Das Feld Mail ist erforderlich.']);
  expect((await errors('fr, de;q=0.5')).email).toEqual(['Le champ address est obligatoire.']);
  expect(await errors('pl')).toEqual({ email: ['The address field is required.'], tags: ['2 tagi'] });
});

test('labels by language need no catalogue, and English stands behind them', () => {
  const labels = { de: { a: 'Name' }, en: { a: 'name' } };
  expect(messages(oneField(String), {}, { labels, locale: 'de' }).a).toEqual(['The Name field is required.']);
  expect(messages(oneField(String), {}, { labels }).a).toEqual(['The name field is required.']);
});

test('a key under a language, and a nested key that is no language, are checked', async () => {
  const warned = (labels) =>
    warningsOf(() => valid(classWith({ city: Field(String) }, Validate({ labels })), { city: 'x' }));
  expect(await warned({ de: { city: 'Stadt' } })).toEqual([]);
  expect((await warned({ de: { ctiy: 'Stadt' } }))[0]?.message).toContain('"ctiy"');
  expect((await warned({ city: { name: 'town' } }))[0]?.message).toContain('is no language tag');
});
