import { Field, t } from 'typed-requests';
import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { answer } from '../support/http';

class TagView {
  @Field(String) name!: string;
}
class PostView {
  @Field(t.int) id!: number;
  @Field([TagView]) tags!: TagView[];
}
const NOT_LOADED = /at "tags": .*(not loaded|got a Promise)/;

describe("TypeORM's lazy relation", () => {
  class Post {}
  class Tag {}
  const id = { type: 'integer', primary: true } as const;
  const entities = [
    new EntitySchema<any>({
      name: 'Post',
      target: Post,
      columns: { id },
      relations: { tags: { type: 'one-to-many', target: 'Tag', inverseSide: 'post', lazy: true } },
    }),
    new EntitySchema<any>({
      name: 'Tag',
      target: Tag,
      columns: { id, name: { type: 'text' } },
      relations: { post: { type: 'many-to-one', target: 'Post' } },
    }),
  ];
  const source = new DataSource({ type: 'sqljs', entities, synchronize: true });
  const find = (relations = {}) => source.manager.findOneOrFail<any>(Post, { where: { id: 1 }, relations });
  const written = { id: 1, tags: [{ name: 'a' }] };

  beforeAll(async () => {
    await source.initialize();
    await source.manager.insert<any>(Post, { id: 1 });
    await source.manager.insert<any>(Tag, { id: 1, name: 'a', post: { id: 1 } });
  });
  afterAll(() => source.destroy());

  test('is written where it was joined or awaited', async () => {
    expect(await answer(await find({ tags: true }), PostView)).toEqual(written);
    const post = await find();
    await post.tags;
    expect(await answer(post, PostView)).toEqual(written);
  });

  test('is otherwise an error that names the path', async () => {
    expect(await answer(await find(), PostView)).toMatch(NOT_LOADED);
  });
});

describe('a collection that is no array', () => {
  const collection = (isLoaded) => ({
    isInitialized: () => isLoaded,
    *[Symbol.iterator]() {
      if (isLoaded) yield { name: 'a', hash: 'h' };
    },
  });

  test('is written where it is loaded', async () => {
    for (const tags of [collection(true), collection(true)[Symbol.iterator]()])
      expect(await answer({ id: 1, tags }, PostView)).toEqual({ id: 1, tags: [{ name: 'a' }] });
  });

  test.each([collection(false), Promise.resolve([])])('is otherwise an error, and no empty list (%#)', async (tags) => {
    expect(await answer({ id: 1, tags }, PostView)).toMatch(NOT_LOADED);
  });

  test.each(['ab', new Map(), new Uint8Array(1)])('text, a map and bytes are none (%#)', async (tags) => {
    expect(await answer({ id: 1, tags }, PostView)).toMatch(/at "tags": expected an array/);
  });
});

test('a reference is written where it is loaded', async () => {
  const type = t.object({ tags: TagView });
  const reference = (isLoaded) => ({ isInitialized: () => isLoaded, unwrap: () => ({ name: 'a', hash: 'h' }) });
  expect(await answer({ tags: reference(true) }, type)).toEqual({ tags: { name: 'a' } });
  expect(await answer({ tags: reference(false) }, type)).toMatch(NOT_LOADED);
});
