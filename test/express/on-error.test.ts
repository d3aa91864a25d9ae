import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import multer from 'multer';
import request from 'supertest';
import {
  Confirmed,
  errorHandler,
  Field,
  Hidden,
  handle,
  MapName,
  Password,
  reply,
  Same,
  t,
  typedRequests,
  UploadedFile,
  ValidationError,
  validateBody,
} from 'typed-requests';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EXPRESS_VERSIONS } from '../support/http';

class Card {
  @Field(String) holder!: string;
  @Hidden() @MapName('cvc') @Field(String) code!: string;
}
class SignUp {
  @Field(t.int) age!: number;
  @Confirmed() @Password() @Field(String) secret!: string;
  @Same('secret') @Field(String, { optional: true }) again?: string;
  @Field(Card, { optional: true }) card?: Card;
  @Field([Card], { optional: true }) cards?: Card[];
  @Field(t.record(t.union(Card, String)), { optional: true }) byName?: Record<string, Card | string>;
  @Field(UploadedFile, { optional: true }) photo?: UploadedFile;
}
class Post {
  @Field(String) title!: string;
  static authorize = (req) => req.get('x-deny') === undefined;
}

const show = (error, _req, res) => res.json(error.input);
const S = 'SECRET';

describe.each(EXPRESS_VERSIONS)('%s', (_, express: any) => {
  const post = (...handlers) =>
    request(
      express()
        .use(express.json(), express.urlencoded({ extended: false }))
        .post('/', ...handlers)
        .use(errorHandler()),
    ).post('/');
  const handler = vi.fn();

  describe('error.input', () => {
    const card = { holder: 'N', cvc: S };
    const shown = { holder: 'N' };

    test.each<any>([
      [
        { age: ' x ', other: '', secret: S, secret_confirmation: S, again: S },
        { age: ' x ', other: '' },
      ],
      [
        { card, cards: [card], byName: { a: card, b: 'text' } },
        { card: shown, cards: [shown], byName: { a: shown, b: 'text' } },
      ],
      [
        { card: [card], cards: { 5: card, ...card } },
        { card: [shown], cards: { 5: shown, ...shown } },
      ],
      [
        { card: { code: S }, other: { oldPassword: S }, 'secret[]': S },
        { card: {}, other: {} },
      ],
      ['age=x&card.holder=N&card.cvc=SECRET&cards[0][cvc]=SECRET', { age: 'x', card: shown, cards: { 0: {} } }],
      [`card=${JSON.stringify(card)}&cards=[{"cvc":"SECRET"`, { card: JSON.stringify(shown) }],
      [undefined, {}],
    ])('of %j is %j', async (sent, input) => {
      await post(handle(SignUp, handler, { onError: show }))
        .send(sent)
        .expect(422, input);
    });

    test('has no file, and the file is removed', async () => {
      const dest = mkdtempSync(join(tmpdir(), 'on-error-'));
      onTestFinished(() => rmSync(dest, { recursive: true }));
      const onError = (error, req, res) => res.json([error.input, existsSync(req.file.path)]);
      await post(multer({ dest }).single('photo'), validateBody(SignUp, { onError }))
        .field('age', 'x')
        .attach('photo', Buffer.from('a'), 'a.txt')
        .expect(422, [{ age: 'x' }, false]);
    });

    test('is not listed with the error', async () => {
      const onError = (error, _req, res) => res.json([error instanceof ValidationError, error, { ...error }]);
      const { body, text } = await post(handle(Post, handler, { onError })).send({ other: 'typed' });
      expect(body[0]).toBe(true);
      expect(body[1].errors).toHaveProperty('title');
      expect(text).not.toContain('typed');
    });
  });

  test.each<any>([
    ['redirects', (_error, _req, res) => res.redirect(303, '/form'), 303],
    ['answers later', (_error, _req, res) => void setImmediate(() => res.send('page')), 422],
    ['gives a reply', async () => reply(400), 400],
    ['throws', () => JSON.parse('{'), 500],
    ['rejects', async () => JSON.parse('{'), 500],
    ['hands the error on', (error, _req, _res, next) => next(error), 422],
    ['tries to go on', (_error, _req, _res, next) => next(), 422],
    ['leaves the route', (_error, _req, _res, next) => next('route'), 404],
  ])('no handler runs after an onError that %s', async (_, onError, status) => {
    await post(typedRequests({ onError }), validateBody(Post), handler).expect(status);
    expect(handler).not.toHaveBeenCalled();
  });

  test("outside a route, next('route') does not go on either", async () => {
    const app = express().use(validateBody(Post, { onError: (_error, _req, _res, next) => next('route') }), handler);
    await request(app).post('/').expect(422);
    expect(handler).not.toHaveBeenCalled();
  });

  test("gets a handler's ValidationError, and none of its other errors", async () => {
    const taken = ValidationError.withMessages({ title: 'Taken.' });
    const failing = (error) => post(handle(Post, () => Promise.reject(error), { onError: show, status: 201 }));
    for (const title of ['a', 'b']) await failing(taken).send({ title }).expect(422, { title });
    expect(taken).not.toHaveProperty('input');
    await failing(new Error('Down')).send({ title: 'a' }).expect(500);
  });

  test('is not asked about another refusal, or for Precognition', async () => {
    const checking = handle(Post, handler, { onError: show, precognition: true });
    await post(checking)
      .set('x-deny', '1')
      .expect(403, /"message"/);
    await post(checking)
      .set('Precognition', 'true')
      .expect(422, /"errors"/);
  });
});
