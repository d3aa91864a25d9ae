import { Exists, sqlLookup, t, Unique } from 'typed-requests';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { failedAsync, oneField } from '../support/check';
import { describeDrivers } from '../support/databases';

const UUID = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
const ODD_TEXTS = ['a,b', '{a}', 'say "a"', 'back\\slash\\', 'NULL', ' a', '$1 ?'];

describeDrivers((db) => {
  const { dialect, lookup } = db;
  const isServer = dialect !== 'sqlite';
  const mark = dialect === 'postgres' && !db.name.startsWith('knex') ? '$1' : '?';

  /** The values for which the rule fails. */
  async function refused(type, rule, values) {
    const failures = await failedAsync(oneField([type], rule), { a: values }, { lookup });
    return values.filter((_, index) => `a.${index}` in failures);
  }
  const taken = (type, column, values, options?) => refused(type, Unique('things', column, options), values);

  beforeAll(async () => {
    if (dialect === 'postgres') await db.run('CREATE EXTENSION citext');
    const [caseless, moment] = dialect === 'postgres' ? ['CITEXT', 'TIMESTAMP(3)'] : ['VARCHAR(20)', 'DATETIME(3)'];
    await db.run(
      `CREATE TABLE things (id INTEGER, name VARCHAR(20), uid UUID, login ${caseless}, active BOOLEAN, word VARCHAR(9), day DATE, opens TIME, moment ${moment}, big BIGINT, price DECIMAL(6, 2))`,
      `INSERT INTO things VALUES (10, 'on', '${UUID}', 'Ann', TRUE, 'true', '2025-03-04', '10:00:00', '2025-03-04 10:00:00', 9007199254740993, 1.5)`,
      "INSERT INTO things (id, name, active, word, opens) VALUES (2025, 'off', FALSE, '1', '00:00:00')",
    );
  });

  describe.each(['America/New_York', 'Pacific/Auckland', 'UTC'])('on a server in %s', (zone) => {
    beforeAll(() => void vi.stubEnv('TZ', zone));
    afterAll(() => void vi.unstubAllEnvs());
    const days = ['2025-03-03', '2025-03-04', '2025-03-05'];

    test('a date alone is that day in a DATE column', async () => {
      expect(Intl.DateTimeFormat().resolvedOptions().timeZone).toBe(zone);
      expect(await taken(Date, 'day', days)).toEqual(['2025-03-04']);
      expect(await taken(String, 'day', days)).toEqual(['2025-03-04']);
    });

    test('and so it is in `where` and `ignore`', async () => {
      const answers = async (options) => (await taken(String, 'name', ['on'], options)).length;
      for (const day of days) {
        expect(await answers({ where: { day: new Date(day) } })).toBe(day === '2025-03-04' ? 1 : 0);
        expect(await answers({ ignore: new Date(day), ignoreColumn: 'day' })).toBe(day === '2025-03-04' ? 0 : 1);
      }
    });

    const instantTypes = { sqlite: [], postgres: ['TIMESTAMP', 'TIMESTAMPTZ'], mysql: ['DATETIME', 'TIMESTAMP'] };
    test.each(instantTypes[dialect])('a Date finds the %s that the driver wrote for it, and no other', async (type) => {
      const stored = ['2025-03-04T00:00:00.000Z', '2025-07-04T10:00:00.000Z'];
      await db.run('DROP TABLE IF EXISTS moments', `CREATE TABLE moments (at ${type})`);
      for (const text of stored) await db.query(`INSERT INTO moments VALUES (${mark})`, [new Date(text)]);
      const around = (text) =>
        Array.from({ length: 49 }, (_, hour) => new Date(Date.parse(text) + (hour - 24) * 36e5).toJSON());
      expect(await refused(Date, Unique('moments', 'at'), stored.flatMap(around))).toEqual(stored);
    });

    test.runIf(isServer)('a time finds the DATE that the driver wrote for it', async () => {
      const times = ['2025-03-04T02:00Z', '2025-06-04T22:00Z'];
      await db.run('DROP TABLE IF EXISTS days', 'CREATE TABLE days (day DATE)');
      for (const text of times) await db.query(`INSERT INTO days VALUES (${mark})`, [new Date(text)]);
      const others = ['2025-03-03T02:00Z', '2025-03-05T02:00Z', '2025-06-05T22:00Z'];
      expect(await refused(Date, Unique('days', 'day'), [...times, ...others])).toEqual(times);
    });

    test.runIf(isServer)('text is read by the database as a time or a date', async () => {
      const times = ['10:00', '10:00:00', '10:0', '10:00:00.0', '0:00'];
      expect(await taken(String, 'opens', [...times, '10:01'])).toEqual(times);
      const moments = ['2025-03-04T10:00', '2025-03-04 10:00:00', '2025-3-4 10:00', '2025-03-04T10:00:00.000Z'];
      expect(await taken(String, 'moment', [...moments, '2025-03-04T10:01', '2025-03-04'])).toEqual(moments);
    });
  });

  test.each([
    ['id', ['10:00', '2025-03-04', '10abc', 'true']],
    ['day', ['2025-03-04abc', 'room 12', '2025-02-30']],
    ['opens', ['abc', '10:00abc', '99:99']],
    ['moment', ['2025-03-04 10:00abc', 'abc']],
    ['active', ['abc']],
    ['uid', ['abc']],
  ])('text that only begins like a value of the column %s finds nothing', async (column, values) => {
    expect(await refused(String, Exists('things', column), values)).toEqual(values);
  });

  test('the ends of what a Date holds find nothing', async () => {
    const ends = ['+275760-09-13', '+275760-09-12T23:00Z', '-271821-04-20T01:00Z', '0000-01-01'];
    expect(await refused(Date, Exists('things', 'day'), ends)).toEqual(ends);
  });

  test.each([
    ['exists:things,name,active,true', ['off']],
    ['exists:things,name,active,false', ['on']],
    ['exists:things,name,active,1', ['off']],
    ['exists:things,name,active,0', ['on']],
    ['exists:things,name,word,true', ['off']],
    ['unique:things,name,NULL,id,active,true', ['on']],
    [Exists('things', 'name', { where: { active: true } }), ['off']],
    [Exists('things', 'name', { where: { active: false } }), ['on']],
  ])('a boolean condition holds, case %#', async (rule, failing) => {
    expect(await refused(String, rule, ['on', 'off'])).toEqual(failing);
  });

  test('numbers are compared exactly', async () => {
    expect(await taken(t.bigint, 'big', ['9007199254740992', '9007199254740993'])).toEqual(['9007199254740993']);
    expect(await taken(String, 'price', ['1.5', '1.50', '1.501'])).toEqual(['1.5', '1.50']);
  });

  test('text with marks of SQL or of arrays is only text', async () => {
    await db.run('CREATE TABLE texts (body VARCHAR(20))');
    for (const text of ODD_TEXTS) await db.query(`INSERT INTO texts VALUES (${mark})`, [text]);
    const others = ['a', 'b', 'x","a,b', 'backslash'];
    expect(await refused(String, Unique('texts', 'body'), [...ODD_TEXTS, ...others])).toEqual(ODD_TEXTS);
  });

  test.runIf(isServer).each([
    ['uid', UUID.toUpperCase(), UUID.replace('a0', 'b0')],
    ['login', 'ANN', 'Anne'],
    ['id', '010', '11'],
    ['price', '1.5', '1.51'],
  ])("one's own row is known by any spelling of its %s", async (ignoreColumn, own, other) => {
    expect(await taken(String, 'name', ['on', 'off'], { ignore: own, ignoreColumn })).toEqual(['off']);
    expect(await taken(String, 'name', ['on', 'new'], { ignore: other, ignoreColumn })).toEqual(['on']);
    expect(await taken(String, 'name', ['on', 'new'], { ignore: 'abc', ignoreColumn })).toEqual(['on']);
  });

  test('a value that does not fit leaves the ignored row ignored for the others', async () => {
    const rule = Unique('things', 'id', { ignore: dialect === 'sqlite' ? 'Ann' : 'ANN', ignoreColumn: 'login' });
    const failures = await failedAsync(oneField([String], rule), { a: ['abc', '10', '2025'] }, { lookup });
    expect(Object.keys(failures)).toEqual(dialect === 'postgres' ? ['a.0', 'a.2'] : ['a.2']);
  });

  test.runIf(dialect === 'postgres')('enums, domains and arrays are compared too', async () => {
    await db.run(
      "CREATE TYPE mood AS ENUM ('glad', 'sad')",
      'CREATE DOMAIN birthday AS DATE',
      'CREATE TABLE people (mood mood, born birthday, tags TEXT[])',
      "INSERT INTO people VALUES ('glad', '2025-03-04', '{a}')",
    );
    expect(await refused(String, Exists('people', 'mood'), ['glad', 'sad', 'odd'])).toEqual(['sad', 'odd']);
    expect(await refused(Date, Unique('people', 'born'), ['2025-03-04', '2025-03-05'])).toEqual(['2025-03-04']);
    expect(await refused(String, Unique('people', 'tags'), ['{a}', '{b}'])).toEqual(['{a}']);
  });

  test.runIf(db.name === 'postgres.js')('a driver may declare every string as text', async () => {
    const query = (sql, values) =>
      db.query(
        sql,
        values.map((value) => db.sql.typed(value, 25)),
      );
    const Class = oneField([String], Unique('things', 'name', { ignore: 10 }));
    const options = { lookup: sqlLookup({ dialect, query }) };
    expect(await failedAsync(Class, { a: ['on', 'off'] }, options)).toEqual({ 'a.1': ['unique'] });
  });

  test
    .runIf(dialect === 'sqlite')
    .each([
      "'2025-03-04T10:00:00.000Z'",
      "'2025-03-04T10:00:00.000+00:00'",
      "'2025-03-04 10:00:00.000 +00:00'",
      "strftime('%Y-%m-%d %H:%M:%f', '2025-03-04T10:00')",
      "datetime('2025-03-04T10:00')",
      "unixepoch('2025-03-04T10:00')",
      "unixepoch('2025-03-04T10:00') * 1000",
    ])('a Date finds %s', async (stored) => {
    await db.run(
      'DROP TABLE IF EXISTS moments',
      'CREATE TABLE moments (at DATETIME)',
      `INSERT INTO moments VALUES (${stored})`,
    );
    const values = ['2025-03-04T10:00Z', '2025-03-04T10:00:00.001Z', '2025-03-04'];
    expect(await refused(Date, Unique('moments', 'at'), values)).toEqual([values[0]]);
  });

  test.runIf(dialect === 'sqlite')('a statement stays within the limit on parameters', async () => {
    const day = new Date('2025-03-04');
    const moment = new Date('2025-03-04T10:00Z');
    const values = Array.from({ length: 1000 }, (_, index) => new Date(day.getTime() - index * 864e5).toJSON());
    const options = { where: { day, moment }, ignore: moment, ignoreColumn: 'opens' };
    expect(await taken(Date, 'day', values, options)).toEqual([values[0]]);
  });
});
