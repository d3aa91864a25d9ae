import { Cast, Field, Rule, safeParseSync, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';

function classOf(fields: Record<string, any[]>): any {
  class Subject {}
  for (const [name, decorators] of Object.entries(fields)) for (const each of decorators) each(Subject.prototype, name);
  return Subject;
}

const optional = (type: any) => Field(type, { optional: true });
const Plain = classOf({ next: [optional([() => Plain])], id: [Field(t.int)] });
const Wider = classOf({ next: [optional([() => Wider])], id: [Field(t.int)], more: [optional(t.int)] });
const Ruled = classOf({ next: [optional([() => Ruled])], id: [Rule('different:top'), Field(t.int)] });

/** Two members that differ in `id`, which is read after all that is below it. */
function twins(first: (self: any) => any[], second = (self: any): any[] => [optional([self])], prepare?: unknown): any {
  const self = t.union(
    () => First,
    () => Second,
  );
  const First = Object.assign(classOf({ next: first(self), id: [Field(t.int)] }), prepare && { prepare });
  const Second = Object.assign(classOf({ next: second(self), id: [Field(t.string)] }), prepare && { prepare });
  return classOf({ top: [optional(t.int)], a: [Field(self)] });
}

const chain = (levels: number, last: unknown[]): object =>
  Array.from({ length: levels }).reduce<object>((inner) => ({ id: 'x', next: [inner] }), { id: 'x', next: last });

function readsOfLeaves(Class: any, levels: number, end: object): number {
  let reads = 0;
  const leaves = Array.from({ length: 100 }, (_, id) => ({
    get id() {
      reads++;
      return id;
    },
  }));
  safeParseSync(Class, { a: chain(levels, [...leaves, end]) });
  return reads;
}

describe.each([{ id: -1 }, { id: 'x' }, { id: true }, { id: -1, more: 1 }])('with %j at the end', (end) => {
  const ruled = (self: any) => [Rule('max:200|distinct'), optional([self])];
  test.each([
    ['itself', twins((self) => [optional([self])])],
    ['a recursive class', twins(() => [optional([Plain])])],
    ['a recursive class with another key', twins(() => [optional([Wider])])],
    ['a recursive class that names a field', twins(() => [optional([Ruled])])],
    ['anything', twins(() => [optional(t.unknown)])],
    ['a list with rules', twins(ruled, ruled)],
  ])('a union that holds %s reads a leaf no more often at 28 levels than at 8', (_, Class) => {
    const few = readsOfLeaves(Class, 8, end);
    expect(few).toBeGreaterThanOrEqual(100);
    expect(readsOfLeaves(Class, 28, end)).toBeLessThanOrEqual(few);
  });

  test('nor does a recursive class', () => {
    const reads = (levels: number) => {
      const Loose = classOf({ next: [optional([() => Loose])], id: [Field(t.string)] });
      return readsOfLeaves(classOf({ a: [Field(Loose)] }), levels, end);
    };
    expect(reads(28)).toBeLessThanOrEqual(reads(8));
  });
});

describe('where each reading makes new objects, the calls grow with the levels and do not double', () => {
  let calls = 0;
  function counted<T>(value: T): T {
    if (++calls > 5000) throw new ReferenceError('Too many calls.');
    return value;
  }
  const cast = (self: any) => [Cast({ in: counted }), optional([self])];
  const checked = (self: any) => [Rule(() => counted(true)), optional([self])];
  const quoted = (json: string) => `"${json.replace(/["\\]/g, (mark) => (mark === '"' ? '\\u0022' : '\\u005c'))}"`;
  const asText = (levels: number) =>
    Array.from({ length: levels }).reduce<string>((inner) => `{"id":"x","next":[${quoted(inner)}]}`, '{"id":"x"}');
  const cloning = twins(
    (self) => [optional([self])],
    undefined,
    (input: object) => structuredClone(counted(input)),
  );

  test.each([
    ['a cast', (levels: number) => safeParseSync(twins(cast, cast), { a: chain(levels, []) })],
    ['a prepare hook', (levels: number) => safeParseSync(cloning, { a: chain(levels, []) })],
    ['JSON text', (levels: number) => safeParseSync(twins(checked, checked), { a: asText(levels) }, { from: 'form' })],
  ])('%s', (_, parse) => {
    calls = 0;
    expect(parse(28).success).toBe(true);
    expect(calls).toBeLessThan(28 * 10);
  });
});

test('a verdict is not used again where a rule would name another field', () => {
  const Row = classOf({ n: [Rule('same:id'), Field(t.string)] });
  const Rows = classOf({ rows: [Field([Row])] });
  const [First, Second] = [[Cast({ in: () => 'other' })], []].map((casts) =>
    classOf({ id: [...casts, Rule('string'), Field(t.string)], inner: [Field(Rows)] }),
  );
  const rows = Array.from({ length: 50 }, () => ({ n: 'other' }));
  const { data, error } = safeParseSync<any>(classOf({ a: [Field(t.union(Second, First))] }), {
    a: { id: 'x', inner: { rows } },
  });
  expect(error?.errors).toBeUndefined();
  expect(data?.a).toBeInstanceOf(First);
});
