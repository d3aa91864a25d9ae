import { Exists, Field, param, safeParse, sqlLookup, t, Unique } from 'typed-requests';
import { beforeAll, expect, test } from 'vitest';
import { classWith, failedAsync, oneField } from '../support/check';
import { describeDrivers, openSqlite } from '../support/databases';
import { serve } from '../support/http';

const CASELESS = { sqlite: 'TEXT COLLATE NOCASE', postgres: 'CITEXT', mysql: 'VARCHAR(50) CHARACTER SET latin1' };

describeDrivers((db) => {
  const { dialect, lookup } = db;
  const check = (type, rule, a) => failedAsync(oneField(type, rule), { a }, { lookup });

  beforeAll(async () => {
    const odd = dialect === 'mysql' ? '`we"ird`' : '"we""ird"';
    if (dialect === 'postgres') await db.run('CREATE EXTENSION citext');
    await db.run(
      `CREATE TABLE posts (id INTEGER PRIMARY KEY, title ${CASELESS[dialect]}, code VARCHAR(10), blog INTEGER, gone VARCHAR(10), ${odd} INTEGER)`,
      "INSERT INTO posts VALUES (1, 'Hello', '5', 1, NULL, 7), (2, 'Old', 'x', 2, 'yes', 7)",
      'CREATE TABLE tags (id INTEGER PRIMARY KEY)',
      `INSERT INTO tags VALUES ${Array.from({ length: 1000 }, (_, id) => `(${id})`)}`,
    );
  });

  test('finds rows, by decorator and by string', async () => {
    expect(await check(t.int, Exists('posts', 'id'), 1)).toEqual({});
    expect(await check(String, 'exists:posts,id', '3')).toEqual({ a: ['exists'] });
    expect(await check(String, 'unique:posts,title', 'New')).toEqual({});
    expect(
      await failedAsync(classWith({ title: [Unique('posts'), Field(String)] }), { title: 'Old' }, { lookup }),
    ).toEqual({ title: ['unique'] });
  });

  test("compares by the column's collation and type", async () => {
    expect(await check([String], Unique('posts', 'title'), ['HELLO', 'hello', 'Bye'])).toEqual({
      'a.0': ['unique'],
      'a.1': ['unique'],
    });
    expect(await check([t.int], Exists('posts', 'code'), [5, 0])).toEqual({ 'a.1': ['exists'] });
  });

  test('takes `ignore` and `where` from the request', async () => {
    const rule = Unique('posts', 'title', {
      ignore: param('id'),
      where: (req) => ({ blog: req.get('x-blog'), gone: null }),
    });
    const put = (id, blog, a) =>
      serve(oneField(String, rule), { path: '/:id', options: { lookup } })
        .put(`/${id}`)
        .set('x-blog', blog)
        .send({ a });
    await put(1, '1', 'Hello').expect(200);
    await put(2, '1', 'Hello').expect(422);
    await put('abc', '1', 'Hello').expect(422);
    await put('1abc', '1', 'Hello').expect(422);
    await put('abc', '1', 'New').expect(200);
    await put('%00', '1', 'New').expect(200);
    await put(2, '2', 'Hello').expect(200);
    await put(1, '2', 'Old').expect(200);
    expect(await check(String, 'unique:posts,title,1,id,gone,NULL', 'Hello')).toEqual({});
  });

  test('does not drop a condition that has no value', async () => {
    expect(await check(t.int, Exists('posts', 'id', { where: { blog: param('blog') } }), 1)).toEqual({
      a: ['exists'],
    });
  });

  test('asks once for 1,000 ids', async () => {
    const ids = Array.from({ length: 1000 }, (_, index) => index + 1);
    // knex is known by its refusal of the first statement.
    await check(t.int, Exists('tags', 'id'), 1);
    db.queries = 0;
    expect(await check([t.int], Exists('tags', 'id'), ids)).toEqual({ 'a.999': ['exists'] });
    const Line = classWith({ id: [Exists('tags'), Field(t.int)] });
    expect(
      await check(
        [Line],
        [],
        ids.map((id) => ({ id })),
      ),
    ).toEqual({ 'a.999.id': ['exists'] });
    expect(db.queries).toBe(2);
  });

  test('binds values and quotes identifiers', async () => {
    expect(await check(String, Exists('posts', 'title'), "' OR '1'='1")).toEqual({ a: ['exists'] });
    expect(await check(t.unknown, Exists('posts', 'title'), { title: 1 })).toEqual({ a: ['exists'] });
    expect(await check(t.int, Exists('posts', 'we"ird'), 7)).toEqual({});
    await expect(check(String, Unique('posts', 'title` OR 1=1 -- "'), 'x')).rejects.toThrow(/column/i);
  });

  test('a value that the column cannot hold is an error at that value', async () => {
    const ids = ['1', '1abc', '99999999999999999999', '2', '1\0'];
    expect(Object.keys(await check([String], Exists('posts', 'id'), ids))).toEqual(['a.1', 'a.2', 'a.4']);
    expect(Object.keys(await check([String], Exists('posts', 'title'), ['Hello', '😀', 'Hello\0x']))).toEqual([
      'a.1',
      'a.2',
    ]);
  });

  test('a missing table is an error, never a pass', async () => {
    await expect(check(String, Unique('nowhere', 'title'), 'x')).rejects.toThrow(/nowhere/);
  });
});

test('a database that is down goes to next', async () => {
  const db = await openSqlite();
  db.close();
  const lookup = sqlLookup({ dialect: 'sqlite', query: db.query });
  await serve(oneField(String, Unique('posts', 'title')), { options: { lookup } })
    .post('/')
    .send({ a: 'x' })
    .expect(500);
});

test('a result that is not rows is an error, never a pass', async () => {
  const lookup = sqlLookup({ dialect: 'sqlite', query: () => [] });
  await expect(safeParse(oneField(String, Unique('posts', 'title')), { a: 'x' }, { lookup })).rejects.toThrow(
    /must return/,
  );
});

test('SQLite finds a number in a column with no declared type, and keeps texts apart', async () => {
  const db = await openSqlite();
  db.query("CREATE TABLE items (id, code TEXT, at); INSERT INTO items VALUES (5, '5', 86400), (1.5, '1.5', 0)");
  const lookup = sqlLookup({ dialect: 'sqlite', query: db.query });
  const taken = async (type, column, a, options?) =>
    Object.keys(await failedAsync(oneField([type], Unique('items', column, options)), { a }, { lookup }));
  expect(await taken(Number, 'id', [5, 6, 1.5])).toEqual(['a.0', 'a.2']);
  expect(await taken(String, 'code', ['05', '5', '5.0', '1.50'])).toEqual(['a.1']);
  expect(await taken(String, 'code', ['5', '1.5'], { ignore: '5' })).toEqual(['a.1']);
  expect(await taken(Date, 'at', ['1970-01-02', '1970-01-03'])).toEqual(['a.0']);
});
