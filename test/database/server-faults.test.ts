import { DefinitionError, Exists, param, Unique } from 'typed-requests';
import { beforeAll, expect, test } from 'vitest';
import { failedAsync, oneField } from '../support/check';
import { describeDrivers } from '../support/databases';
import { serve } from '../support/http';

const check = ({ lookup }, rule, a) =>
  failedAsync(oneField(Array.isArray(a) ? [String] : String, rule), { a }, { lookup });

describeDrivers((db) => {
  beforeAll(() =>
    db.run(
      'CREATE TABLE stock (id INTEGER, parts INTEGER, note TEXT)',
      "INSERT INTO stock VALUES (1, 1, '1'), (2, 0, 'two')",
      'CREATE VIEW shares AS SELECT id, 10 / parts AS share FROM stock',
      'CREATE VIEW numbered AS SELECT CAST(note AS INTEGER) AS id FROM stock',
      'CREATE VIEW broken AS SELECT id + 1 / 0 AS id FROM stock',
    ),
  );

  test.each([
    ['a division by zero', Exists('shares', 'share'), '7', /division by zero/],
    ['the same, for a list', Exists('shares', 'share'), ['7', '8', '9'], /division by zero/],
    ['the same, beside a value that does not fit', Exists('shares', 'share'), ['x', '7'], /division by zero/],
    ['the same, with a row to ignore', Unique('shares', 'share', { ignore: 1 }), '7', /division by zero/],
    ['a stored text that is no number', Unique('numbered', 'id'), '7', /"two"/],
    ['one that is raised before a row is read', Exists('broken', 'id'), '7', /division by zero/],
  ])('an error of a view is no fault of the value: %s', async (_, rule, value, message) => {
    await expect(check(db, rule, value)).rejects.toThrow(message);
  });

  test('it goes to next, while a value that does not fit the view is a 422', async () => {
    const rule = Unique('shares', 'share', { ignore: param('id') });
    const app = serve(oneField(String, rule), { path: '/:id', options: { lookup: db.lookup } });
    await app.put('/abc').send({ a: '7' }).expect(500);
    await app.put('/1').send({ a: 'seven' }).expect(422);
  });
}, /^pg|PG|ostgre/);

describeDrivers((db) => {
  test.each(['x', ['x', '1']])('a look-up that ends its transaction says so: %j', async (value) => {
    await db.run('BEGIN', 'CREATE TABLE tags (id INTEGER)');
    const error = await check(db, Exists('tags', 'id'), value).catch((thrown) => thrown);
    await db.run('ROLLBACK');
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.message).toMatch(/outside the transaction/);
  });
}, /^pg|PGlite/);

describeDrivers((db) => {
  beforeAll(() =>
    db.run(
      'CREATE TABLE notes (a VARCHAR(9) COLLATE utf8mb4_unicode_ci, b VARCHAR(9) COLLATE utf8mb4_general_ci)',
      "INSERT INTO notes VALUES ('two', 'x')",
      'CREATE FUNCTION number_in(note TEXT) RETURNS INTEGER DETERMINISTIC RETURN note',
      'CREATE VIEW numbered AS SELECT number_in(a) AS id FROM notes',
      'CREATE VIEW joined AS SELECT CONCAT(a, b) AS id FROM notes',
    ),
  );

  test.each([
    ['numbered', /Incorrect integer value/],
    ['joined', /Illegal mix of collations/],
  ])('an error of the view %s is no fault of the value', async (view, message) => {
    await expect(check(db, Unique(view, 'id'), ['7', '8'])).rejects.toThrow(message);
  });
}, /mysql|Maria/);
