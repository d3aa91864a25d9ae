import { Data, Hidden, type Int } from 'typed-requests';
import { expect, test } from 'vitest';

class User extends Data {
  id!: Int;
  name!: string;
  @Hidden() password!: string;
}

test("a hidden field stays hidden in a union's object that has more keys than its member", () => {
  class Post extends Data {
    by!: Pick<User, 'id' | 'password'> | { guest: string };
  }
  const post = Post.from({ by: { guest: 'Ann' } });
  post.by = { ...User.from({ id: 1, name: 'Ann', password: 'secret' }) };
  expect(post.toPlain()).toEqual({ by: { id: 1 } });
});
