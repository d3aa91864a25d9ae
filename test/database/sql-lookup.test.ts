import { PGlite } from '@electric-sql/pglite';
import mysql from 'mysql2/promise';
import initSqlJs from 'sql.js';
import { Exists, Field, param, safeParse, sqlLookup, t, Unique } from 'typed-requests';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { classWith, failedAsync, oneField } from '../support/check';
import { serve } from '../support/http';

const DATABASES = {
  async sqlite() {
    const db = new (await initSqlJs()).Database();
    const query = (sql, values) => db.exec(sql, values)[0]?.values;
    return { query, close: () => db.close(), caseless: 'TEXT COLLATE NOCASE', odd: '"we""ird"' };
  },
  async postgres() {
    const db = new PGlite();
    await db.exec(
      "CREATE COLLATION caseless (provider = icu, locale = '@colStrength=secondary', deterministic = false)",
    );
    return {
      query: (sql, values) => db.query(sql, values),
      close: () => db.close(),
      caseless: 'TEXT COLLATE caseless',
      odd: '"we""ird"',
    };
  },
  async mysql() {
    const db = await mysql.createConnection({ socketPath: process.env.MARIADB_SOCKET, user: 'root' });
    for (const sql of ['DROP DATABASE IF EXISTS lookups', 'CREATE DATABASE lookups', 'USE lookups'])
      await db.query(sql);
    return {
      query: (sql, values) => db.query(sql, values),
      close: () => db.end(),
      caseless: 'VARCHAR(50) CHARACTER SET latin1',
      odd: '`we"ird`',
    };
  },
};

for (const [dialect, open] of Object.entries(DATABASES)) {
  // `.ci/run` starts a MariaDB and names its socket.
  describe.skipIf(dialect === 'mysql' && !process.env.MARIADB_SOCKET)(dialect, () => {
    let db: any;
    let queries = 0;
    const lookup = sqlLookup({ dialect: dialect as never, query: (sql, values) => ++queries && db.query(sql, values) });
    const check = (type, rule, a) => failedAsync(oneField(type, rule), { a }, { lookup });

    beforeAll(async () => {
      db = await open();
      await db.query(
        `CREATE TABLE posts (id INTEGER PRIMARY KEY, title ${db.caseless}, code VARCHAR(10), blog INTEGER, gone VARCHAR(10), ${db.odd} INTEGER)`,
      );
      await db.query("INSERT INTO posts VALUES (1, 'Hello', '5', 1, NULL, 7), (2, 'Old', 'x', 2, 'yes', 7)");
      await db.query('CREATE TABLE tags (id INTEGER PRIMARY KEY)');
      await db.query(`INSERT INTO tags VALUES ${Array.from({ length: 1000 }, (_, id) => `(${id})`)}`);
    }, 60_000);
    afterAll(() => db.close());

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
      queries = 0;
      expect(await check([t.int], Exists('tags', 'id'), ids)).toEqual({ 'a.999': ['exists'] });
      const Line = classWith({ id: [Exists('tags'), Field(t.int)] });
      expect(
        await check(
          [Line],
          [],
          ids.map((id) => ({ id })),
        ),
      ).toEqual({ 'a.999.id': ['exists'] });
      expect(queries).toBe(2);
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
}

test('a database that is down goes to next', async () => {
  const db = await DATABASES.sqlite();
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
