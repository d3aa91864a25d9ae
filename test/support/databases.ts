import { randomUUID } from 'node:crypto';
import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import knex from 'knex';
import mysql from 'mysql2/promise';
import pg from 'pg';
import postgres from 'postgres';
import initSqlJs from 'sql.js';
import { sqlLookup } from 'typed-requests';
import { DataSource } from 'typeorm';
import { afterAll, beforeAll, describe } from 'vitest';

// `.ci/run` starts the servers and names them. Without one, its drivers are skipped.
const { MARIADB_SOCKET, POSTGRES_SOCKET_DIR } = process.env;

const connections = {
  postgres: (database) => ({ host: POSTGRES_SOCKET_DIR, user: 'postgres', database }),
  mysql: (database) => ({ socketPath: MARIADB_SOCKET, user: 'root', database }),
};

async function openPg(connection) {
  const client = new pg.Client(connection);
  await client.connect();
  return { query: (sql, values?) => client.query(sql, values), close: () => client.end() };
}

const openMysql = (method) => async (connection) => {
  const client = await mysql.createConnection(connection);
  return { query: (sql, values?) => client[method](sql, values), close: () => client.end() };
};

const openKnex = (client) => (connection) => {
  const db = knex({ client, connection });
  return { query: (sql, values) => db.raw(sql, values), close: () => db.destroy() };
};

function openPostgresJs(connection) {
  const sql = postgres({ ...connection, onnotice() {} });
  return { sql, query: (text, values) => sql.unsafe(text, values), close: () => sql.end() };
}

async function openTypeOrm({ user, ...connection }) {
  const source = await new DataSource({ type: 'postgres', username: user, ...connection }).initialize();
  return { query: (sql, values) => source.query(sql, values), close: () => source.destroy() };
}

export async function openSqlite() {
  const db = new (await initSqlJs()).Database();
  return { query: (sql, values?) => db.exec(sql, values)[0]?.values, close: () => db.close() };
}

function openPglite() {
  const db = new PGlite({ extensions: { citext } });
  return { query: (sql, values) => db.query(sql, values), close: () => db.close() };
}

const DRIVERS = [
  { name: 'sql.js', dialect: 'sqlite', open: openSqlite, isEmbedded: true },
  { name: 'PGlite', dialect: 'postgres', open: openPglite, isEmbedded: true },
  { name: 'pg', dialect: 'postgres', open: openPg },
  { name: 'postgres.js', dialect: 'postgres', open: openPostgresJs },
  { name: 'knex on PostgreSQL', dialect: 'postgres', open: openKnex('pg') },
  { name: 'TypeORM on PostgreSQL', dialect: 'postgres', open: openTypeOrm },
  { name: 'mysql2', dialect: 'mysql', open: openMysql('query') },
  { name: 'mysql2, prepared', dialect: 'mysql', open: openMysql('execute') },
  { name: 'knex on MariaDB', dialect: 'mysql', open: openKnex('mysql2') },
];

/** An empty database on a server, so that test files can run side by side. */
export async function createDatabase(dialect) {
  const name = `lookups_${randomUUID().replaceAll('-', '')}`;
  const admin = await (dialect === 'postgres' ? openPg : openMysql('query'))(connections[dialect](undefined));
  await admin.query(`CREATE DATABASE ${name}`);
  return {
    connection: connections[dialect](name),
    drop: () => admin.query(`DROP DATABASE ${name}`).finally(admin.close),
  };
}

export const hasServer = (dialect) => Boolean(dialect === 'postgres' ? POSTGRES_SOCKET_DIR : MARIADB_SOCKET);

/** Declares the tests once for each driver. `db.queries` counts the statements of `db.lookup`. */
export function describeDrivers(tests, only: RegExp = /./) {
  for (const { name, dialect, open, isEmbedded } of DRIVERS.filter(({ name }) => only.test(name))) {
    describe.skipIf(!isEmbedded && !hasServer(dialect))(name, () => {
      let database: any;
      const db: any = {
        name,
        dialect,
        queries: 0,
        lookup: sqlLookup({ dialect: dialect as never, query: (sql, values) => ++db.queries && db.query(sql, values) }),
        async run(...statements) {
          for (const sql of statements) await db.query(sql, []);
        },
      };
      beforeAll(async () => {
        database = isEmbedded ? undefined : await createDatabase(dialect);
        Object.assign(db, await open(database?.connection));
      });
      afterAll(async () => {
        await db.close();
        await database?.drop();
      });
      tests(db);
    });
  }
}
