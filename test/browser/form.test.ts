import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build as esbuild } from 'esbuild';
import express from 'express';
import { type Browser, chromium } from 'playwright-core';
import { build as vite } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { png } from '../support/images';
import { linkedProject } from '../support/projects';

const SOURCES = ['form-view.ts', 'form-with-class.ts', 'form-with-dto.ts', 'form-with-zod.ts'];
const PACKAGES = ['react', 'react-dom', 'react-hook-form', '@hookform', 'zod', 'class-validator', 'class-transformer'];

const { root, write, exec } = linkedProject({
  'tsconfig.json': { compilerOptions: { target: 'es2022', experimentalDecorators: true } },
  ...Object.fromEntries(SOURCES.map((name) => [name, readFileSync(`test/browser/${name}`, 'utf8')])),
});
for (const name of PACKAGES) symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));

/** Each gives the scripts of a production build, the entry first. */
const BUNDLERS = {
  async esbuild(entry) {
    const { outputFiles, warnings } = await esbuild({
      entryPoints: [join(root, entry)],
      bundle: true,
      minify: true,
      write: false,
    });
    expect(warnings).toEqual([]);
    return [{ fileName: 'main.js', code: outputFiles[0].text }];
  },
  async Vite(entry, more = {}) {
    // Vitest sets this to `test`, which would give React's development build.
    const { NODE_ENV } = process.env;
    process.env.NODE_ENV = 'production';
    onTestFinished(() => void Object.assign(process.env, { NODE_ENV }));
    const build = { ...more, write: false, rolldownOptions: { input: join(root, entry) } };
    const { output }: any = await vite({ root, logLevel: 'error', build });
    return output;
  },
};

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((directory) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)));

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ['--disable-quic', '--disable-gpu'],
  });
});
afterAll(() => browser?.close());

const WATCHER = `
  try { new Function(''); } catch { document.title = 'no eval'; }
  window.violations = [];
  document.addEventListener('securitypolicyviolation', ({ sourceFile }) => violations.push(sourceFile));`;

async function openUnderPolicy(scripts) {
  const app = express().use((_req, res, next) => {
    res.set('Content-Security-Policy', "default-src 'self'");
    next();
  });
  for (const { fileName, code } of [...scripts, { fileName: 'watcher.js', code: WATCHER }])
    app.get(`/${fileName}`, (_req, res) => res.type('js').send(code));
  const html = `<main></main><script src="/watcher.js"></script><script type="module" src="/${scripts[0].fileName}"></script>`;
  const server = app.get('/', (_req, res) => res.send(html)).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    server.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${(server.address() as any).port}`);
  expect(await page.title()).toBe('no eval');
  return page;
}

async function submit(page, values) {
  for (const [name, value] of Object.entries(values)) await page.getByLabel(name).fill(value);
  await page.getByRole('button').click();
}

const shown = (page, selector) => expect.poll(() => page.locator(selector).allTextContents(), { timeout: 10_000 });
const BAD = { email: 'nope', password: 'short', age: '17', born: '2021-02-03' };
const GOOD = { email: 'a@example.com', password: 'long enough', age: '30', born: '1990-02-03' };

// The aim is 1.25 for both. Vite drops more of Zod than esbuild does, and there the aim is not met.
const MAX_RATIOS = { esbuild: 1.25, Vite: 1.55 };

describe.each(Object.entries(BUNDLERS))('bundled by %s', (name, bundle) => {
  test('a class validates a form under a policy without unsafe-eval', async () => {
    const page = await openUnderPolicy(await bundle('form-with-class.ts'));
    await submit(page, BAD);
    await shown(page, 'span').toEqual([
      expect.stringMatching(/email field.*address/),
      expect.stringContaining('at least 8 characters'),
      expect.stringContaining('at least 18'),
      expect.stringContaining('earlier than 2020-01-01'),
      expect.stringContaining('must be accepted'),
    ]);
    await page.getByLabel('terms').check();
    await submit(page, GOOD);
    await shown(page, 'output').toEqual(['true 1990 31']);
    await shown(page, 'span').toEqual(['', '', '', '', '']);
    expect(await page.evaluate("violations.filter((file) => !file.endsWith('watcher.js'))")).toEqual([]);
  });

  test("so does a class-validator DTO with a transform and rule strings, and the schema's entry knows it", async () => {
    const page = await openUnderPolicy(await bundle('form-with-dto.ts'));
    await submit(page, BAD);
    await shown(page, 'span').toEqual(Array(5).fill(expect.stringContaining(' must ')));
    await page.getByLabel('terms').check();
    await submit(page, GOOD);
    await shown(page, 'output').toEqual(['A@EXAMPLE.COM 5']);
  });

  test(`the form is within ${MAX_RATIOS[name]} times the same form with Zod, gzipped`, async () => {
    const sizeOf = async (entry) => (await bundle(entry)).reduce((sum, { code }) => sum + gzipSync(code).length, 0);
    const [ours, zod] = [await sizeOf('form-with-class.ts'), await sizeOf('form-with-zod.ts')];
    console.info(`${name}: ${ours} bytes, and ${zod} with Zod`);
    expect(ours / zod).toBeLessThanOrEqual(MAX_RATIOS[name]);
  });

  async function outputOf(source) {
    write({ 'script.ts': source });
    // It runs in Node, which has no document for Vite to preload in.
    const scripts = await bundle('script.ts', { modulePreload: false });
    write(Object.fromEntries(scripts.map(({ fileName, code }) => [fileName, code])));
    return exec('node', scripts[0].fileName).output;
  }

  test('a class with a record, a given value, a day and a computed getter works without Express', async () => {
    const output =
      await outputOf(`import { Computed, Data, Field, FromServer, Load, safeParse, t } from 'typed-requests';
      class A extends Data {
        @FromServer(() => 'never') user!: string;
        @Load(t.int, (id) => ({ id })) post!: { id: number };
        @Field(t.day) on!: string;
        @Computed() @Field(String) get both() { return this.user + this.post.id; }
      }
      safeParse(A, { post: 7, on: '2026-01-15' }, { given: { user: 'ann' } }).then(({ data }) => console.log(JSON.stringify(data)));`);
    expect(output).toBe('{"on":"2026-01-15","both":"ann7"}\n');
  });

  test('code that names UploadedFile can inspect a file', async () => {
    const output = await outputOf(`import { UploadedFile } from 'typed-requests';
      const buffer = Buffer.from('${png(4, 2).toString('hex')}', 'hex');
      UploadedFile.from({ buffer, size: buffer.length }).then((file) => console.log(file.mimetype, file.width));`);
    expect(output).toBe('image/png 4\n');
  });

  test("a Standard Schema gives its JSON Schema beside the schemas' entry, and otherwise says what to import", async () => {
    const source = `import { standardSchema, t } from 'typed-requests';
      try {
        console.log(standardSchema(t.int)['~standard'].jsonSchema.input({ target: 'draft-07' }).type);
      } catch (error) {
        console.log(error.message);
      }`;
    expect(await outputOf(`import 'typed-requests/openapi'; ${source}`)).toBe('integer\n');
    expect(await outputOf(source)).toContain("import 'typed-requests/openapi'");
  });

  test('a likely mistake is a warning, unless the bundler sets the condition `production`', async () => {
    const output = await outputOf(`import { After, Field, safeParseSync } from 'typed-requests';
      class Trip { @After('strat') @Field(Date) end; }
      console.log(safeParseSync(Trip, { end: '2024-01-02' }).success);`);
    expect(output).toMatch(/^true/);
    expect(output.includes('strat')).toBe(name === 'esbuild');
  });
});

test('the form also works where nothing is dropped, as under a development server', async () => {
  const options = { bundle: true, splitting: true, format: 'esm', outdir: root, write: false } as const;
  const entryPoints = [join(root, 'form-with-class.ts')];
  const { outputFiles } = await esbuild({ ...options, entryPoints, treeShaking: false, ignoreAnnotations: true });
  const page = await openUnderPolicy(outputFiles.map(({ path, text }) => ({ fileName: basename(path), code: text })));
  await page.getByLabel('terms').check();
  await submit(page, GOOD);
  await shown(page, 'output').toEqual(['true 1990 31']);
});
