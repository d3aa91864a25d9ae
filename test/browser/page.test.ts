import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import request from 'supertest';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { samplePost, startExample } from '../support/example-app';
import { png } from '../support/images';
import { startRecipe } from '../support/recipes';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((directory) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)));

let server: Awaited<ReturnType<typeof startExample>>;
let browser: Browser;

beforeAll(async () => {
  server = await startExample();
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ['--disable-quic', '--disable-gpu'],
  });
}, 60_000);
afterAll(async () => {
  await browser?.close();
  await server.stop();
});

test('shows each error as the user leaves its field, and the post once they are corrected', async () => {
  await request(server.url).post('/posts').send(samplePost).expect(201);
  const page = await browser.newPage();
  await page.goto(server.url);
  const errorOf = (name) => expect.poll(() => page.locator(`#${name}-error`).textContent(), { timeout: 10_000 });
  const enter = async (label, text) => {
    await page.getByLabel(label).first().fill(text);
    await page.getByLabel(label).first().blur();
  };

  await enter('Title', samplePost.title);
  await errorOf('title').toBe('Another post has this title.');
  expect(await page.getByLabel('Title').getAttribute('aria-invalid')).toBe('true');
  await errorOf('body').toBe('');
  await enter('Tags', 'news, News');
  await errorOf('tags').toBe('A tag is listed twice.');
  await page
    .getByLabel('Cover')
    .setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: Buffer.from('not a picture') });
  await errorOf('cover').toBe('That file is not an image.');
  await page.getByRole('button', { name: 'Save post' }).click();
  await errorOf('date').toBe('The date field is required.');

  const markup = '<img src=x onerror="window.ran = true">';
  await enter('Title', markup);
  await errorOf('title').toBe('');
  await enter('Date', '2026-02-01');
  await enter('Tags', '<b>bold</b>, news');
  await enter('Body', markup);
  await page.getByLabel('Author').selectOption('Guest writer');
  await page.getByLabel('Cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: png(60, 40) });
  await errorOf('cover').toBe('');
  await page.getByRole('button', { name: 'Save post' }).click();

  await page.getByRole('heading', { name: markup }).waitFor();
  const post = page.locator('article').first();
  expect(await post.locator('li').allTextContents()).toEqual(['<b>bold</b>', 'news']);
  await expect.poll(() => post.locator('img').evaluate((image: any) => image.naturalWidth)).toBe(60);
  expect(await page.evaluate('window.ran')).toBeUndefined();
  expect((await page.locator('.error').allTextContents()).join('')).toBe('');
});

test('Swagger UI lists the routes, from local files only', async () => {
  const page = await browser.newPage();
  const origins = new Set();
  page.on('request', (sent) => sent.url().startsWith('http') && origins.add(new URL(sent.url()).origin));
  await page.goto(`${server.url}/docs`);
  await expect.poll(() => page.locator('.opblock').count(), { timeout: 20_000 }).toBe(10);
  expect([...origins]).toEqual([server.url]);
});

test.each(['application/json', 'multipart/form-data'])(
  "Swagger UI's own example creates a post as %s",
  async (type) => {
    const page = await browser.newPage();
    await page.goto(`${server.url}/docs`);
    await page.getByRole('button', { name: /Create a post/ }).click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.locator('.body-param-content-type select').selectOption(type);
    if (type !== 'application/json') await page.getByPlaceholder('title').fill('Sent as a form');
    const [response] = await Promise.all([
      page.waitForResponse(`${server.url}/posts`),
      page.getByRole('button', { name: 'Execute' }).click(),
    ]);
    expect(await response.json()).toMatchObject({
      authorId: 'editorial',
      tags: [{ name: 'news' }],
      seo: { description: 'A greeting.' },
    });
  },
);

test("the recipe's form shows its errors, and keeps what was typed as text, apart from the password", async () => {
  const page = await browser.newPage();
  await page.goto(`${await startRecipe('/sign-up')}/sign-up`);
  async function submit(email, password) {
    await page.getByLabel('email').fill(email);
    await page.getByLabel('password').fill(password);
    await Promise.all([page.waitForEvent('load'), page.getByRole('button').click()]);
  }

  const markup = '"><img src=x onerror="window.ran = true"> & é';
  await submit(markup, 'short');
  expect(await Promise.all(['email', 'password'].map((name) => page.getByLabel(name).inputValue()))).toEqual([
    markup,
    '',
  ]);
  expect(await page.locator('p').allTextContents()).toEqual([
    expect.stringContaining('email'),
    expect.stringContaining('at least 8'),
  ]);
  expect(await page.locator('img').count()).toBe(0);
  await submit('ann@example.com', 'a long pass phrase');
  expect(page.url()).toMatch(/\/welcome$/);
});
