import type { MigrationInterface, QueryRunner } from 'typeorm';

// A released migration never changes. A change to the tables is a new one, so that every older file still opens.
class CreateBlog implements MigrationInterface {
  readonly name = 'CreateBlog1767225600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE authors (id TEXT PRIMARY KEY, name TEXT NOT NULL)');
    await runner.query(`CREATE TABLE posts (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      title TEXT NOT NULL COLLATE NOCASE UNIQUE,
      status TEXT NOT NULL,
      body TEXT NOT NULL,
      date TEXT NOT NULL,
      authorId TEXT REFERENCES authors (id),
      tags TEXT NOT NULL,
      seo TEXT,
      coverType TEXT,
      cover BLOB
    )`);
    await runner.query("INSERT INTO authors VALUES ('editorial', 'Editorial desk'), ('guest', 'Guest writer')");
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE posts');
    await runner.query('DROP TABLE authors');
  }
}

class AddUsers implements MigrationInterface {
  readonly name = 'AddUsers1798070400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE users (name TEXT PRIMARY KEY, salt TEXT NOT NULL, passwordHash TEXT NOT NULL)');
    await runner.query(
      'CREATE TABLE sessions (tokenHash TEXT PRIMARY KEY, userName TEXT NOT NULL REFERENCES users (name))',
    );
    await runner.query('ALTER TABLE posts ADD COLUMN owner TEXT');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE posts DROP COLUMN owner');
    await runner.query('DROP TABLE sessions');
    await runner.query('DROP TABLE users');
  }
}

export const migrations = [CreateBlog, AddUsers];
