import { Data, EnumsBy, Hidden, type Int, Validate } from 'typed-requests';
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

test('`enums` is ranked through a mapped type as it is for the class itself', () => {
  enum Role {
    Admin = 'admin',
  }
  @Validate({ enums: 'name' })
  class Seat extends Data {
    role!: Role;
    @EnumsBy('name') fixed!: Role;
  }
  class Table extends Data {
    whole!: Seat;
    part!: Partial<Seat>;
  }
  const seat = { role: 'admin', fixed: 'admin' };
  const table = Table.from({ whole: seat, part: seat });
  const both = (role) => ({ whole: { role, fixed: 'Admin' }, part: { role, fixed: 'Admin' } });
  expect(table.toPlain()).toEqual(both('Admin'));
  expect(table.toPlain({ enums: 'value' })).toEqual(both('admin'));
});
