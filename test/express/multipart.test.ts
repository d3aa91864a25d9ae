import multer from 'multer';
import { Field, t } from 'typed-requests';
import { expect, test, vi } from 'vitest';
import { removeUploads } from '../../src/express/request/uploads';
import { classWith, oneField } from '../support/check';
import { serve } from '../support/http';

const content = Buffer.from('text');
const withMulter = (Class, options?) => serve(Class, { before: [multer(options).any()] });

test.each([undefined, 'utf8'])('names arrive as they were sent (defParamCharset: %s)', async (defParamCharset) => {
  const names = ['résumé.txt', '履歴書.txt', '😀.txt', 'Größe ±5%41.txt', 'plain.txt'];
  const app = withMulter(classWith({ pièces: Field([t.file]), état: Field(t.record(String)) }), { defParamCharset });
  const sending = app.post('/').field('état[größe]', 'é');
  for (const name of names) sending.attach('pièces', content, name);
  await sending.expect(200);
  expect(app.received[0].pièces.map(({ originalname }) => originalname)).toEqual(names);
  expect(app.received[0].état).toEqual({ größe: 'é' });
});

test('a text part and a file part that are named 5,000 deep are ignored, or refused', async () => {
  const name = `a${'[b]'.repeat(5000)}`;
  const send = (Class) =>
    withMulter(Class).post('/').field('title', 'x').field(name, 'x').attach(name, content, 'a.txt');
  await send(classWith({ title: Field(String) })).expect(200);
  await send(oneField(t.unknown)).expect(422);
  await send(oneField(t.record(String))).expect(422);
});

test("text under a file's name is not lost, unless it is blank", async () => {
  const send = (type, name, text) =>
    withMulter(oneField(type)).post('/').field(name, text).attach(name, content, 'a.txt');
  await send(t.file, 'a', '').expect(200);
  await send([t.file], 'a[]', '').expect(200);
  await send(t.file, 'a', 'kept.txt').expect(422);
  await send([t.file], 'a[]', 'kept.txt').expect(422);

  const app = withMulter(oneField([t.union(t.file, String)]));
  await app.post('/').field('a[]', 'kept.txt').attach('a[]', content, 'a.txt').expect(200);
  expect(app.received[0].a).toMatchObject(['kept.txt', { originalname: 'a.txt' }]);
});

test('a `path` that is a URL is never removed', async () => {
  const rm = vi.spyOn(process.getBuiltinModule('node:fs/promises'), 'rm').mockResolvedValue();
  const paths = ['https://files.example/a.txt', 's3://bucket/a.txt', 'uploads/a', 'C:\\uploads\\a'];
  await removeUploads({ files: paths.map((path) => ({ fieldname: 'a', path })) } as any);
  const removed = rm.mock.calls.map(([path]) => path);
  rm.mockRestore();
  expect(removed).toEqual(['uploads/a', 'C:\\uploads\\a']);
});
