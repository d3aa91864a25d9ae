import { Clean, Distinct, Email, Field, Filled, In, Max, Rule, safeParse, t, Unique } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed, failedAsync, messages, rulesByPath, valid } from '../support/check';
import { serve } from '../support/http';

const each = { each: true };
const oneOrMany = (type) => Field(t.union(type, t.array(type)));

test('`each` holds for a lone value in a query', async () => {
  const app = serve(classWith({ role: [In(['user'], each), oneOrMany(t.string)] }));
  expect((await app.get('/?role=admin')).body.errors).toEqual({ role: ['The role field must be one of: user.'] });
  expect(Object.keys((await app.get('/?role=user&role=admin')).body.errors)).toEqual(['role.1']);
  expect((await app.get('/?role=user')).status).toBe(200);
});

test.each([
  ['a size', Max(3, each), t.int, 4, 3, 'max'],
  ['a format', Email(each), t.string, 'no', 'a@b.co', 'email'],
  ['a function', Rule((value) => value.n > 0, each), t.object({ n: t.int }), { n: 0 }, { n: 1 }, 'custom'],
])('%s with `each` judges a lone value, and not the list as a whole', (_, rule, type, bad, good, name) => {
  const Subject = classWith({ a: [rule, oneOrMany(type)] });
  expect(failed(Subject, { a: bad })).toEqual({ a: [name] });
  expect(failed(Subject, { a: good })).toEqual({});
  expect(failed(Subject, { a: [good, good, good, good] })).toEqual({});
});

test('a lone value in an unknown field is judged, and an object there by its values', () => {
  const Subject = classWith({ a: [Max(2, each), Field(t.unknown)] });
  expect(messages(Subject, { a: 'abc' })).toEqual({ a: ['The a field must be at most 2 characters long.'] });
  expect(failed(Subject, { a: { x: 1, y: 1, z: 3 } })).toEqual({ 'a.z': ['max'] });
});

test('async rules judge a lone value', async () => {
  const Subject = classWith({ a: [Rule(async (value) => value !== 'x', each), oneOrMany(t.string)] });
  expect(await failedAsync(Subject, { a: 'x' })).toEqual({ a: ['custom'] });
  const Fresh = classWith({ a: [Unique('users', 'name', each), oneOrMany(t.string)] });
  const lookup = async ({ values }) => values.map((value) => value === 'taken');
  expect(rulesByPath(await safeParse(Fresh, { a: 'taken' }, { lookup }))).toEqual({ a: ['unique'] });
  expect(rulesByPath(await safeParse(Fresh, { a: 'free' }, { lookup }))).toEqual({});
});

test('a rule about presence judges a lone value, and leaves the field optional', () => {
  const Subject = classWith({
    a: [Filled(each), Distinct(each), Field(t.optional(t.union(t.string, t.array(t.string))))],
  });
  expect(failed(Subject, { a: ' ' }).a).toContain('filled');
  expect(failed(Subject, { a: 'x' })).toEqual({});
  expect(failed(Subject, {})).toEqual({});
});

test('a member that is no item is spared', () => {
  const Subject = classWith({ to: [Email(each), Field(t.union(t.literal('all'), t.boolean, t.array(t.string)))] });
  expect(valid(Subject, { to: 'all' }).to).toBe('all');
  expect(valid(Subject, { to: true }).to).toBe(true);
  expect(failed(Subject, { to: ['all'] })).toEqual({ 'to.0': ['email'] });
});

test('@Clean with `each` tidies a lone value', () => {
  const Subject = classWith({ a: [Clean((text) => `${text}!`, each), oneOrMany(t.string)] });
  expect(valid(Subject, { a: 'x' }).a).toBe('x!');
  expect(valid(Subject, { a: ['x', 'y'] }).a).toEqual(['x!', 'y!']);
});

test('a union with `unknown` may hold a list, so its lone value is judged too', () => {
  const Class = classWith({ a: [Rule('in:user', { each: true }), Field(t.union(t.unknown, t.int))] });
  expect(failed(Class, { a: 'admin' })).toEqual({ a: ['in'] });
  expect(failed(Class, { a: 'user' })).toEqual({});
});
