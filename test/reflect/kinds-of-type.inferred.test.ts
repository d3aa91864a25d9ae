import { randomUUID, type UUID } from 'node:crypto';
import type {
  EmptyObject,
  JsonValue,
  RequireAllOrNone,
  RequireAtLeastOne,
  RequireExactlyOne,
  RequireOneOrNone,
  Tagged,
} from 'type-fest';
import { Data, type Int, Max, rulesOf, safeParseSync } from 'typed-requests';
import { expect, test } from 'vitest';
import { modelOf } from '../../src/model/class-model';
import { Declarations } from '../../src/model/declarations';
import { ownReflection } from '../../src/model/reflected';
import { failed, valid } from '../support/check';

/** Each field's values that pass, and those that do not. */
function expectVerdicts(Class, cases: Record<string, [good: unknown[], bad: unknown[]]>) {
  expect(Object.keys(cases)).toEqual(Object.keys(rulesOf(Class)).filter((path) => !path.includes('.')));
  const verdicts = Object.entries(cases).map(([name, [good, bad]]) => {
    const passes = (value) => safeParseSync(Class, { [name]: value }).success;
    return [name, [[...good, ...bad].filter(passes), [...good, ...bad].filter((value) => !passes(value))]];
  });
  expect(Object.fromEntries(verdicts)).toEqual(cases);
}

type Sku = Tagged<string, 'Sku'>;
enum Tier {
  Free = 'free',
  Pro = 'pro',
}

test('a template literal is checked by its pattern', () => {
  class Texts extends Data {
    id?: `usr_${string}`;
    uuid?: UUID;
    key = randomUUID();
    size?: `${number}px` | 'auto';
    page?: `p${Int}`;
    code?: Uppercase<string>;
    title?: `${Capitalize<string>}!`;
    both?: `a${string}` & `${string}z`;
    branded?: Tagged<`sku-${Sku}`, 'Code'>;
  }
  expectVerdicts(Texts, {
    id: [['usr_1'], ['org_1', 1]],
    uuid: [[randomUUID()], ['a-b']],
    key: [[randomUUID()], ['a']],
    size: [
      ['1.5px', 'auto'],
      ['px', 'apx'],
    ],
    page: [['p2'], ['p1.5']],
    code: [['É1'], ['é']],
    title: [['Hi!'], ['hi!']],
    both: [['abz'], ['ab', 'bz']],
    branded: [['sku-1'], ['1']],
  });
});

test('a generic base gets its types from the subclass, in templates and mapped types too', () => {
  class Listing<Field extends string, Filter> extends Data {
    sort?: Field | `-${Field}`;
    cursor?: `${Field}:${string}`;
    filter?: Partial<Filter>;
  }
  function Sorted<Field extends string>() {
    class Base extends Data {
      sort?: `-${Field}`;
    }
    return Base;
  }
  class Posts extends Listing<'name' | 'date', { views: Int }> {}
  class Users extends Sorted<'age'>() {}
  expectVerdicts(Posts, {
    sort: [['name', '-date'], ['-age']],
    cursor: [['name:a'], ['age:a']],
    filter: [[{}, { views: 1 }], [{ views: 'a' }]],
  });
  expectVerdicts(Users, { sort: [['-age'], ['-name']] });
  expect(() => rulesOf(Listing)).toThrow(/Listing\.sort: .*Extend the class with a type argument/);
});

test('JSON types take any JSON, also as Prisma writes them', () => {
  interface InputArray extends ReadonlyArray<Input | null> {}
  type Input =
    string | number | boolean | { readonly [Key in string]?: Input | null } | InputArray | { toJSON(): unknown };
  class Documents extends Data {
    any?: JsonValue;
    input?: Input;
  }
  const json = ['', 0, false, [], {}, { a: [null, { b: '' }] }];
  expectVerdicts(Documents, { any: [[...json, null], []], input: [json, [null]] });

  class Demanded extends Data {
    input!: Input;
  }
  for (const input of json) expect(valid(Demanded, { input }).input).toEqual(input);
  expect(Object.keys(failed(Demanded, {}))).toEqual(['input']);
});

test('keys are checked, and converted for a map', () => {
  class Keyed extends Data {
    stock?: Record<Sku, Int>;
    users?: Record<`usr_${string}` | `org_${string}`, Int>;
    years?: Record<number, Int>;
    anyKey?: Record<PropertyKey, Int>;
    byId?: Map<Int, string>;
    byTier?: ReadonlyMap<Tier, string>;
    byDay?: Map<Date, string>;
    open?: { id?: string; secret?: never; [key: string]: unknown };
    counts?: { total: Int } & Record<string, Int>;
  }
  expectVerdicts(Keyed, {
    stock: [[{ a: 1 }], [{ a: 'a' }]],
    users: [[{ usr_1: 1, org_1: 1 }], [{ a: 1 }]],
    years: [[{ 2024: 1 }], [{ a: 1 }]],
    anyKey: [[{ a: 1, 1: 1 }], [{ a: 'a' }]],
    byId: [[{ 1: 'a' }], [{ 1.5: 'a' }, { a: 'a' }]],
    byTier: [[{ pro: 'a' }], [{ gold: 'a' }]],
    byDay: [[{ '2024-01-01': 'a' }], [{ soon: 'a' }]],
    open: [[{ id: 'a', b: 1 }], [{ id: 1 }, { secret: 1 }]],
    counts: [[{ total: 1, a: 1 }], [{ a: 1 }, { total: 1, a: 'a' }]],
  });
  expect(valid(Keyed, { byId: { 7: 'a' }, open: { id: 'a', b: [1] } })).toEqual({
    byId: new Map([[7, 'a']]),
    open: { id: 'a', b: [1] },
  });
});

test('a brand gives its base type, and so does an interface that only renames one', () => {
  interface Names extends Array<string> {}
  interface Pair extends Readonly<[Int, string]> {}
  class Branded extends Data {
    @Max(2) list?: Tagged<Int[], 'Ids'>;
    named?: readonly string[] & { readonly __brand: 'Names' };
    day?: Date & { __brand: 'Day' };
    set?: Tagged<Set<Int>, 'Set'>;
    point?: Tagged<{ x: Int }, 'Point'>;
    names?: Names;
    pair?: Pair;
    frozen?: Readonly<Date>;
  }
  expectVerdicts(Branded, {
    list: [[[1]], [['a'], [1, 2, 3]]],
    named: [[['a']], [[1]]],
    day: [['2024-01-01'], ['soon']],
    set: [[[1]], [['a']]],
    point: [[{ x: 1 }], [{}]],
    names: [[['a']], [[1]]],
    pair: [[[1, 'a']], [['a', 1]]],
    frozen: [['2024-01-01'], [{}]],
  });
});

test('keys that exclude or demand each other give the right verdicts', () => {
  type Keys = { a?: string; b?: boolean; c?: Int | null; note?: string };
  class Lookup extends Data {
    @Max(3) id?: string;
    page = 1;
  }
  class ByName extends Data {
    name!: string;
    id?: never;
  }
  class ById extends Data {
    name?: never;
    id!: Int;
  }
  class Choices extends Data {
    one?: RequireExactlyOne<Keys, 'a' | 'b' | 'c'>;
    some?: RequireAtLeastOne<Keys, 'a' | 'b' | 'c'>;
    few?: RequireOneOrNone<Keys, 'a' | 'b'>;
    all?: RequireAllOrNone<Keys, 'a' | 'b'>;
    written?: { a: string; b?: never } | { a?: never; b: boolean };
    ruled?: RequireExactlyOne<Lookup, 'id' | 'page'>;
    classes?: ByName | ById;
  }
  const [a, b, both] = [{ a: 'a' }, { b: false }, { a: 'a', b: true }];
  expectVerdicts(Choices, {
    one: [
      [a, b, { c: null, note: 'x' }],
      [{}, { note: 'x' }, both, { a: 1 }],
    ],
    some: [
      [a, b, both],
      [{}, { note: 'x' }, { a: 'a', b: 1 }],
    ],
    few: [
      [{ note: 'x' }, a, b],
      [both, { a: 1 }],
    ],
    all: [
      [{ note: 'x' }, both],
      [a, b],
    ],
    written: [
      [a, b],
      [{}, both],
    ],
    ruled: [
      [{ id: 'a' }, { page: 2 }],
      [{}, { id: 'long' }, { id: 'a', page: 2 }],
    ],
    classes: [[{ name: 'a' }, { id: 1 }], [{ name: 'a', id: 1 }]],
  });
  expect(valid(Choices, { one: a, some: both })).toEqual({ one: a, some: both });
});

test('outside a union, a key that the type forbids is treated as undeclared', () => {
  class Edit extends Data {
    row!: { name: string; id?: never };
  }
  const sent = { row: { name: 'a', id: 1 } };
  for (const unknownKeys of ['strip', 'keep']) expect(valid(Edit, sent, { unknownKeys }).row).toEqual({ name: 'a' });
  expect(Object.keys(failed(Edit, sent, { unknownKeys: 'reject' }))).toEqual(['row.id']);
});

test('types that the checker works out are read as their result', () => {
  const SIZES = ['s', 'm'] as const;
  type Pay = { kind: 'card'; number: string } | { kind: 'cash' };
  class Worked extends Data {
    key?: keyof Pay;
    size?: (typeof SIZES)[number];
    card?: Pay & { kind: 'card' };
    cash?: Extract<Pay, { kind: 'cash' }>;
    awaited?: Awaited<Promise<Int>>;
    guarded?: NoInfer<Int[]>;
    empty?: EmptyObject;
    none?: Record<string, never>;
    options?: Intl.PluralRulesOptions;
  }
  expectVerdicts(Worked, {
    key: [['kind'], ['number']],
    size: [['s'], ['l']],
    card: [[{ kind: 'card', number: '1' }], [{ kind: 'cash' }]],
    cash: [[{ kind: 'cash' }], [{ kind: 'card', number: '1' }]],
    awaited: [[1], ['a']],
    guarded: [[[1]], [['a']]],
    empty: [[{}], [1]],
    none: [[{}], [1]],
    options: [[{ type: 'ordinal' }], [{ type: 'odd' }]],
  });
});

test("a doc comment's text and tags reach the model", () => {
  /**
   * A post.
   * @deprecated
   */
  class Post extends Data {
    /**
     * The title.
     * @example "a"
     * @example b
     */
    title!: string;
  }
  const model = modelOf(Post, () => new Declarations());
  expect(model.docs).toEqual({ description: 'A post.', deprecated: true });
  expect(model.fields[0]).toMatchObject({ description: 'The title.', examples: ['"a"', 'b'] });
});

test('a class is plain unless its constructor may do more than define its fields', () => {
  const Logged = (..._: unknown[]) => {};
  class Plain extends Data {
    @Max(1) a!: string;
  }
  class Foreign extends Data {
    @Logged a!: string;
  }
  class Secretive extends Data {
    #a = 1;
    peek() {
      return this.#a;
    }
  }
  expect([Plain, Foreign, Secretive].map((Class) => ownReflection(Class)?.plain)).toEqual([true, undefined, undefined]);
});
