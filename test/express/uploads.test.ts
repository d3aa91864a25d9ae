import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import multer from 'multer';
import { Dimensions, Field, Image, Max, Rule, t, UploadedFile } from 'typed-requests';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { classWith, oneField } from '../support/check';
import { EXPRESS_VERSIONS, serve } from '../support/http';
import { png } from '../support/images';

let dest: string;
beforeEach(() => {
  dest = mkdtempSync(join(tmpdir(), 'uploads-'));
});
afterEach(() => rmSync(dest, { recursive: true }));

const picture = png(30, 20);
const svg = Buffer.from('<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>');
const pdf = Buffer.from('%PDF-1.4\n%%EOF\n');

describe.each([
  ['memory', () => multer()],
  ['disk', () => multer({ dest })],
])('%s storage', (_, upload) => {
  test('gives typed files, single, in lists and nested, described by their content', async () => {
    const Class = classWith({
      cover: [Image(), Dimensions({ ratio: 3 / 2 })],
      extras: Field([t.file]),
      items: Field([t.object({ name: String, photo: t.file })]),
    });
    const app = serve(Class, { before: [upload().any()] });
    await app
      .post('/')
      .attach('cover', picture, { filename: 'cover.txt', contentType: 'text/plain' })
      .attach('extras[]', pdf, 'a.pdf')
      .field('items[0][name]', 'one')
      .attach('items[0][photo]', picture, 'p.png')
      .expect(200);
    const [{ cover, extras, items }] = app.received;
    expect(cover).toBeInstanceOf(UploadedFile);
    expect(cover).toMatchObject({
      mimetype: 'image/png',
      extension: 'png',
      clientMimetype: 'text/plain',
      width: 30,
      height: 20,
      size: picture.length,
    });
    expect(JSON.parse(JSON.stringify(extras))).toEqual([
      { originalname: 'a.pdf', mimetype: 'application/pdf', size: pdf.length },
    ]);
    expect(items).toEqual([{ name: 'one', photo: expect.any(UploadedFile) }]);
  });

  test.each([
    ['image', picture, 'a.png', true],
    ['image', Buffer.from('<script>alert(1)</script>'), 'a.png', false],
    ['image', Buffer.from('GIF89a<?php evil(); ?>'), 'a.gif', false],
    ['image', picture.subarray(0, 10), 'a.png', false],
    ['image', svg, 'a.svg', false],
    ['image:allow_svg', svg, 'a.svg', true],
    ['mimes:jpeg,png', picture, 'a.pdf', true],
    ['mimes:png', pdf, 'a.png', false],
    ['mimes:csv', Buffer.from('BMW,1\nVW,2\n'), 'cars.csv', true],
    ['mimes:csv', Buffer.from('\ufeffa,b\n', 'utf16le'), 'a.csv', true],
    ['mimes:csv,txt', Buffer.from('<html><body>x'), 'a.csv', false],
    ['mimes:txt', Buffer.alloc(0), 'a.txt', false],
    ['mimetypes:image/*', picture, 'a', true],
    ['mimetypes:application/pdf', picture, 'a.pdf', false],
    ['extensions:png', picture, 'A.PNG', true],
    ['extensions:png', picture, 'a.png.exe', false],
    ['dimensions:min_width=30,max_height=20,ratio=3/2', picture, 'a.png', true],
    ['dimensions:width=31', picture, 'a.png', false],
    ['dimensions:min_width=1', pdf, 'a.png', false],
    ['max:1', Buffer.alloc(1024, 'x'), 'a.txt', true],
    ['max:1', Buffer.alloc(1025, 'x'), 'a.txt', false],
    ['between:2,3', Buffer.alloc(1025, 'x'), 'a.txt', false],
    ['encoding:utf-8', Buffer.from('é'), 'a.txt', true],
    ['encoding:utf-8', Buffer.from('é', 'latin1'), 'a.txt', false],
  ])('%s, case %#', async (rule, content, name, passes) => {
    const response = await serve(oneField(t.file, rule), { before: [upload().single('a')] })
      .post('/')
      .attach('a', content, name);
    expect(response.status).toBe(passes ? 200 : 422);
  });
});

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  const fields = () => ({ title: Field(String), cover: [Max(100), Field(t.file)] });
  const send = (Class, options = {}) =>
    serve(Class, { express, options, before: [multer({ dest }).fields([{ name: 'cover' }])] })
      .post('/')
      .attach('cover', picture, 'a.png');

  test('keeps the file of an accepted request', async () => {
    await send(classWith(fields())).field('title', 'a').expect(200);
    expect(readdirSync(dest)).toHaveLength(1);
  });

  test.each([
    ['a failing field', () => send(classWith(fields())), 422],
    ["onError: 'next'", () => send(classWith(fields()), { onError: 'next' }), 422],
    ['`authorize`', () => send(Object.assign(classWith(fields()), { authorize: () => false })), 403],
    [
      'a rule that throws',
      () => send(classWith({ cover: [Rule(async () => Promise.reject(new Error('down'))), Field(t.file)] })),
      500,
    ],
    [
      'Precognition',
      () => send(classWith(fields()), { precognition: true }).set('Precognition', 'true').field('title', 'a'),
      204,
    ],
  ])('removes the file after %s', async (_, sending, status) => {
    await sending().expect(status);
    expect(readdirSync(dest)).toEqual([]);
  });

  test('neither text nor JSON can pose as a file, and a file is no text', async () => {
    const pose = { originalname: 'a.png', mimetype: 'image/png', size: 1, path: '/etc/passwd' };
    const app = serve(classWith(fields()), { express, before: [multer().any()] });
    expect((await app.post('/').send({ title: 'a', cover: pose })).body.errors).toEqual({
      cover: [expect.stringContaining('uploaded file')],
    });
    expect(
      Object.keys(
        (await app.post('/').field('cover', JSON.stringify(pose)).attach('title', picture, 'a.png')).body.errors,
      ),
    ).toEqual(['title', 'cover']);
  });

  test("multer's errors are JSON", async () => {
    const app = serve(classWith(fields()), { express, before: [multer({ limits: { fileSize: 10 } }).single('cover')] });
    await app.post('/').attach('cover', picture, 'a.png').expect(413, { message: 'File too large: cover.' });
    await app.post('/').attach('other', pdf, 'a.pdf').expect(400);
    await app.post('/').type('multipart/form-data').send('x').expect(400);
    await app
      .post('/')
      .type('multipart/form-data; boundary=b')
      .send('--b\r\nContent-Disposition: form-data; name="a"\r\n\r\ncut')
      .expect(400);
  });
});
