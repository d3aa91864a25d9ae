import { expect, test } from 'vitest';
import { oneField } from '../support/check';
import { serve } from '../support/http';

/** Each catalogue's message is its own key. */
async function languageFor(header, keys, options = {}) {
  const locales = Object.fromEntries(keys.map((key) => [key, { required: key }]));
  const { body } = await serve(oneField(String), { options: { locales, ...options } })
    .post('/')
    .set('Accept-Language', header)
    .expect(422);
  return body.message.includes('required') ? 'English' : body.message;
}

test.each([
  ['zh-Hans-CN,zh;q=0.9', ['zh-Hant', 'zh-Hans'], 'zh-Hans'],
  ['zh-Hant-TW', ['zh', 'zh-Hant'], 'zh-Hant'],
  ['de-AT, en', ['de'], 'de'],
  ['de-CH-x-private', ['de', 'de-CH'], 'de-CH'],
  ['en-US, de', ['de'], 'English'],
  ['en-GB', ['en-GB'], 'en-GB'],
  ['fr;q=0.5, DE ; Q=0.8', ['fr', 'de'], 'de'],
  ['pt-br', ['pt_BR'], 'pt_BR'],
  ['de', ['de-CH', 'de'], 'de'],
  ['pt, en;q=0.5', ['pt-BR'], 'pt-BR'],
  ['zh, zh-Hans;q=0.9', ['zh-Hant', 'zh-Hans'], 'zh-Hans'],
  ['de-AT, de;q=0, fr;q=0.1', ['de', 'fr'], 'fr'],
  ['*, fr;q=0.5', ['de', 'fr'], 'fr'],
  ['*', ['de'], 'English'],
  ['den', ['de'], 'English'],
  [',;q=,constructor', ['de'], 'English'],
])('%s among %j is %s', async (header, keys, expected) => {
  expect(await languageFor(header, keys)).toBe(expected);
});

test('the option `locale` is looked up in the same way', async () => {
  expect(await languageFor('de', ['de', 'zh', 'zh-Hans'], { locale: () => 'zh_hans_CN' })).toBe('zh-Hans');
  expect(await languageFor('de', ['de'], { locale: 'nl' })).toBe('English');
});
