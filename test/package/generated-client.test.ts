import { afterAll, beforeAll, expect, test } from 'vitest';
import { startExample } from '../support/example-app';
import { folder, tsconfig } from '../support/projects';
import { CHECKOUT } from './install';

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const exactly = <Expected>() => <Actual>(_value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};

interface Post {
  id: number;
  title: string;
  status: 'draft' | 'published' | 'archived';
  color: string;
  body: string;
  date: string;
  authorId: string | null;
  author: { id: string; name: string } | null;
  tags: { name: string }[];
  seo: { description: string; canonicalUrl?: string; noIndex: boolean } | null;
  coverUrl: string | null;
}
interface Invalid {
  message: string;
  errors: { [path: string]: string[] };
  truncated?: boolean;
}

const client = createClient<paths>({ baseUrl: process.argv[2] });
const body = { title: 'Typed', status: 'draft' as const, body: 'Text', date: '2026-01-15', authorId: 'guest', tags: [{ name: 'a' }] };

const created = await client.POST('/posts', { body });
exactly<Post | undefined>()(created.data);
exactly<Invalid | undefined>()(created.error);
const refused = await client.POST('/posts', { body });
const patched = await client.PATCH('/posts/{id}', { params: { path: { id: created.data!.id } }, body: { status: 'published' } });
exactly<Post | undefined>()(patched.data);
const listed = await client.GET('/posts', { params: { query: { status: 'published', perPage: 5 } } });
exactly<Post[] | undefined>()(listed.data);

export function mistakes() {
  // @ts-expect-error: a date is a string
  client.POST('/posts', { body: { ...body, date: 5 } });
  // @ts-expect-error: no such status
  client.GET('/posts', { params: { query: { status: 'lost' } } });
  // @ts-expect-error: the check of types can fail
  exactly<Post>()({ ...created.data!, date: 0 as unknown });
}
console.log(JSON.stringify({ created: created.data, refused: refused.error, patched: patched.data, listed: listed.data }));
`;

// openapi-typescript needs TypeScript 5, so it cannot be installed beside ours.
const PACKAGES = ['openapi-typescript@7.13.0', 'openapi-fetch@0.17.0', 'typescript@5.9.3', '@types/node@20'];

let server: Awaited<ReturnType<typeof startExample>>;

beforeAll(async () => {
  folder({}, CHECKOUT).must('npm', 'run', 'build');
  server = await startExample();
});
afterAll(() => server.stop());

test("a client generated from the example's document has exact types, and creates, patches and lists a post", async () => {
  const { must } = folder({
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': tsconfig(),
    'openapi.json': await (await fetch(`${server.url}/openapi.json`)).text(),
    'client.ts': CLIENT,
  });
  must('npm', 'install', '--prefer-offline', '--ignore-scripts', ...PACKAGES);
  must('npx', 'openapi-typescript', 'openapi.json', '--output', 'api.ts');
  must('npx', 'tsc');
  const { created, refused, patched, listed } = JSON.parse(must('node', 'client.js', server.url));

  expect(created).toMatchObject({ title: 'Typed', color: 'amber', author: { id: 'guest', name: 'Guest writer' } });
  expect(refused.errors).toEqual({ title: ['Another post has this title.'] });
  expect(patched).toEqual({ ...created, status: 'published', color: 'green' });
  expect(listed).toEqual([patched]);
});
