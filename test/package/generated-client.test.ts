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

const password = 'a long pass phrase';
const as = async (name: string) => ({ Authorization: 'Bearer ' + (await client.POST('/users', { body: { name, password } })).data!.token });
const [ann, bob] = [await as('ann'), await as('bob')];
const draft = await client.POST('/posts', { body: { ...body, title: 'Owned' }, headers: ann });

// This client's \`error\` is one union for all statuses, so the generated types of each status narrow it.
type Answers = paths['/posts/{id}/publish']['post']['responses'];
type Answer = { [Status in keyof Answers]: { status: Status; body: Answers[Status]['content']['application/json'] } }[keyof Answers];
async function publish(id: number, headers = {}) {
  const { response, data, error } = await client.POST('/posts/{id}/publish', { params: { path: { id } }, headers });
  const answer = { status: response.status, body: data ?? error } as Answer;
  exactly<200 | 401 | 403 | 404 | 409>()(answer.status);
  if (answer.status === 200) return [answer.status, answer.body.color];
  if (answer.status !== 409) return [answer.status, answer.body.message];
  exactly<'name-taken' | 'not-a-draft'>()(answer.body.reason);
  return [answer.status, answer.body.reason];
}
const { id } = draft.data!;
const publishing = [await publish(id), await publish(id, bob), await publish(99, ann), await publish(id, ann), await publish(id, ann)];
const statuses = [created, refused].map(({ response }) => response.status);

export function mistakes() {
  // @ts-expect-error: a date is a string
  client.POST('/posts', { body: { ...body, date: 5 } });
  // @ts-expect-error: no such status
  client.GET('/posts', { params: { query: { status: 'lost' } } });
  // @ts-expect-error: the check of types can fail
  exactly<Post>()({ ...created.data!, date: 0 as unknown });
}
console.log(JSON.stringify({ created: created.data, refused: refused.error, patched: patched.data, listed: listed.data, publishing, statuses }));
`;

// openapi-typescript needs TypeScript 5, so it cannot be installed beside ours.
const PACKAGES = ['openapi-typescript@7.13.0', 'openapi-fetch@0.17.0', 'typescript@5.9.3', '@types/node@20'];

let server: Awaited<ReturnType<typeof startExample>>;

beforeAll(async () => {
  folder({}, CHECKOUT).must('npm', 'run', 'build');
  server = await startExample();
});
afterAll(() => server.stop());

test("a client generated from the example's document has exact types, and meets every status", async () => {
  const { must } = folder({
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': tsconfig(),
    'openapi.json': await (await fetch(`${server.url}/openapi.json`)).text(),
    'client.ts': CLIENT,
  });
  must('npm', 'install', '--prefer-offline', '--ignore-scripts', ...PACKAGES);
  must('npx', 'openapi-typescript', 'openapi.json', '--output', 'api.ts');
  must('npx', 'tsc');
  const { created, refused, patched, listed, publishing, statuses } = JSON.parse(must('node', 'client.js', server.url));

  expect(created).toMatchObject({ title: 'Typed', color: 'amber', author: { id: 'guest', name: 'Guest writer' } });
  expect(refused.errors).toEqual({ title: ['Another post has this title.'] });
  expect(patched).toEqual({ ...created, status: 'published', color: 'green' });
  expect(listed).toEqual([patched]);
  expect(statuses).toEqual([201, 422]);
  expect(publishing).toEqual([
    [401, 'You must sign in first.'],
    [403, 'You may not make this request.'],
    [404, 'There is no such post.'],
    [200, 'green'],
    [409, 'not-a-draft'],
  ]);
});
