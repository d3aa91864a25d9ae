import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createApp } from './app.js';
import { openDatabase } from './database.js';

const { PORT = '3000', HOST = '127.0.0.1', DATABASE = join(__dirname, 'blog.sqlite') } = process.env;

const SAMPLE = {
  title: 'Hello',
  status: 'draft',
  body: 'A first post.',
  date: '2026-01-15',
  authorId: 'editorial',
  tags: [{ name: 'news' }],
};

async function start(): Promise<void> {
  const server = createApp(await openDatabase(DATABASE)).listen(Number(PORT), HOST, (error) => {
    if (error) throw error;
    const url = `http://${HOST}:${(server.address() as AddressInfo).port}`;
    console.log(`The blog is at ${url}, and its API docs are at ${url}/docs. Try:`);
    console.log(`curl -i ${url}/posts -H 'Content-Type: application/json' -d '${JSON.stringify(SAMPLE)}'`);
  });
}

void start();
