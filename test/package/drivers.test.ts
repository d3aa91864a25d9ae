import { expect, onTestFinished, test } from 'vitest';
import { createDatabase, hasServer } from '../support/databases';
import { install, pack } from './install';

const PACKAGES = ['prisma', '@prisma/client', '@prisma/adapter-pg', '@prisma/adapter-mariadb'].map(
  (name) => `${name}@7.10.1`,
);

const schema = (provider) => `
generator client {
  provider = "prisma-client-js"
  output = "./${provider}"
}
datasource db {
  provider = "${provider}"
}`;

const PROGRAM = `
const { Exists, Field, Rules, safeParse, sqlLookup, Unique } = require('typed-requests');
const [driver, settings] = process.argv.slice(2);
const connection = JSON.parse(settings);

function prisma(provider, adapter) {
  const client = new (require('./' + provider).PrismaClient)({ adapter });
  return [provider, (sql, values) => client.$queryRawUnsafe(sql, ...values), () => client.$disconnect()];
}
const [dialect, query, close] = {
  'Prisma on PostgreSQL': () => prisma('postgresql', new (require('@prisma/adapter-pg').PrismaPg)(connection)),
  'Prisma on MariaDB': () => prisma('mysql', new (require('@prisma/adapter-mariadb').PrismaMariaDb)(connection)),
  'postgres.js 3'() {
    const sql = require('postgres')(connection);
    return ['postgres', (text, values) => sql.unsafe(text, values), () => sql.end()];
  },
}[driver]();
const lookup = sqlLookup({ dialect, query });

async function refused(type, rule, a) {
  class Subject {}
  Field([type])(Subject.prototype, 'a');
  Rules({ a: rule })(Subject);
  const { error } = await safeParse(Subject, { a }, { lookup });
  return a.filter((_, index) => error?.errors['a.' + index]);
}

(async () => {
  const uid = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
  const [moment, latin] = dialect === 'mysql' ? ['DATETIME', 'CHARACTER SET latin1'] : ['TIMESTAMP', ''];
  await query('DROP TABLE IF EXISTS users', []);
  await query(\`CREATE TABLE users (id UUID, name VARCHAR(9) \${latin}, active BOOLEAN, born DATE, seen \${moment})\`, []);
  await query(\`INSERT INTO users VALUES ('\${uid}', 'on', TRUE, '2025-03-04', '2025-03-04 10:00'), (NULL, 'off', FALSE, NULL, NULL)\`, []);
  const mark = dialect === 'mysql' ? '?' : '$1';
  await query(\`UPDATE users SET seen = \${mark} WHERE name = 'off'\`, [new Date('2025-07-04T10:00Z')]);
  const answers = {
    misfitId: await refused(String, Exists('users', 'id'), [uid, 'abc']),
    misfitText: await refused(String, Exists('users', 'name'), ['on', '😀']),
    misfitDate: await refused(String, Exists('users', 'born'), ['2025-03-04', 'abc']),
    inactive: await refused(String, 'exists:users,name,active,true', ['on', 'off']),
    day: await refused(Date, Unique('users', 'born'), ['2025-03-03', '2025-03-04', '2025-03-05']),
    time: await refused(String, Unique('users', 'seen'), ['2025-03-04T10:00', '2025-03-04T11:00']),
    instant: await refused(Date, Unique('users', 'seen'), ['2025-07-04T10:00Z', '2025-07-04T14:00Z']),
    others: await refused(String, Unique('users', 'name', { ignore: uid.toUpperCase() }), ['on', 'off']),
    all: await refused(String, Unique('users', 'name', { ignore: 'abc' }), ['on', 'off', 'new']),
  };
  process.stdout.write(JSON.stringify(answers));
  await close();
})();
`;

let project: ReturnType<typeof install> | undefined;

function installed() {
  if (project) return project;
  // Prisma's install scripts fetch its engine for migrations, which is not needed.
  project = install(pack(), '--ignore-scripts', 'postgres@3.4.11', ...PACKAGES);
  project.write({ 'main.js': PROGRAM, 'postgresql.prisma': schema('postgresql'), 'mysql.prisma': schema('mysql') });
  for (const provider of ['postgresql', 'mysql'])
    project.must('env', 'CHECKPOINT_DISABLE=1', 'npx', 'prisma', 'generate', '--schema', `${provider}.prisma`);
  return project;
}

for (const [driver, dialect] of [
  ['Prisma on PostgreSQL', 'postgres'],
  ['Prisma on MariaDB', 'mysql'],
  ['postgres.js 3', 'postgres'],
]) {
  test.skipIf(!hasServer(dialect))(
    `${driver} gives the right verdicts on both sides of UTC`,
    { timeout: 600_000 },
    async () => {
      const { must } = installed();
      const { connection, drop } = await createDatabase(dialect);
      onTestFinished(drop);
      for (const zone of ['America/New_York', 'Pacific/Auckland']) {
        const output = must('env', `TZ=${zone}`, 'node', 'main.js', driver, JSON.stringify(connection));
        expect(JSON.parse(output.slice(output.indexOf('{"misfitId"')))).toEqual({
          misfitId: ['abc'],
          misfitText: ['😀'],
          misfitDate: ['abc'],
          inactive: ['off'],
          day: ['2025-03-04'],
          time: ['2025-03-04T10:00'],
          instant: ['2025-07-04T10:00Z'],
          others: ['off'],
          all: ['on', 'off'],
        });
      }
    },
  );
}
