import * as cv from 'class-validator';
import {
  After,
  Between,
  Cast,
  Clean,
  casts,
  Data,
  DefinitionError,
  defaultInferrers,
  defineRule,
  Email,
  EnumsBy,
  Field,
  FromHeader,
  Gt,
  Hidden,
  Ignore,
  In,
  Lt,
  MapName,
  Max,
  Min,
  OmitOf,
  Optional,
  PartialOf,
  PickOf,
  Prohibited,
  Required,
  Rule,
  Rules,
  safeParseSync,
  TypedRequest,
  t,
  toPlain,
  typedRequests,
  Validate,
  validateBody,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';
import { warningsOf } from '../support/warnings';

let made = 0;
/** A warning comes once, so each class gets a name of its own. */
const named = (Class) => Object.defineProperty(Class, 'name', { value: `Case${made++}` });
const fields = (properties, ...decorators) => named(classWith(properties, ...decorators));
const withMembers = (members, statics = {}, Base = fields({ a: Field(String) })) => {
  const Class = named(class extends Base {});
  Object.assign(Class.prototype, members);
  return Object.assign(Class, statics);
};
const around = (type) => fields({ inner: Field(type) });
const checked = () => withMembers({}, { after() {} }, fields({ a: Field(String), b: Field(String) }));
const cents = { in: (euros) => Math.round(euros * 100) };
const any = (value): any => value;

const MISTAKES: [string, string, RegExp, () => any][] = [
  [
    'authorize without static',
    'hook-not-run',
    /authorize\(\) is not static/,
    () => withMembers({ authorize: () => false }),
  ],
  [
    'the same below a class that has the hook',
    'hook-not-run',
    /authorize\(\) is not static/,
    () => withMembers({ authorize: () => false }, {}, withMembers({}, { authorize: () => true })),
  ],
  [
    'the same in a class that is only derived from',
    'hook-not-run',
    /authorize\(\) is not static/,
    () => PartialOf(withMembers({ authorize: () => false })),
  ],
  ['after without static', 'hook-not-run', /after\(\) is not static/, () => withMembers({ after(_data, _context) {} })],
  [
    'prepare without static',
    'hook-not-run',
    /prepare\(\) is not static/,
    () => withMembers({ prepare: (input) => input }),
  ],
  [
    'messages without static',
    'hook-not-run',
    /messages\(\) is not static/,
    () => withMembers({ messages: () => ({}) }),
  ],
  ['rules()', 'hook-not-run', /no hook rules\(\).*@Rules/, () => withMembers({ rules: () => ({}) })],
  ['static rules', 'hook-not-run', /`static rules`.*@Rules/, () => withMembers({}, { rules: { a: 'max:1' } })],
  ['static authorise', 'hook-not-run', /Name it authorize/, () => withMembers({}, { authorise: () => false })],
  ['a hook that is no function', 'hook-not-run', /no function/, () => withMembers({}, { authorize: false })],
  [
    'authorize on a nested class',
    'hook-not-run',
    /not asked inside/,
    () => around(withMembers({}, { authorize: () => false })),
  ],
  [
    'authorize on an item class',
    'hook-not-run',
    /not asked inside/,
    () => around([withMembers({}, { authorize: () => false })]),
  ],
  [
    'OmitOf a class with after',
    'hook-not-run',
    /derived from/,
    () => named(class extends OmitOf(checked(), any('a')) {}),
  ],
  ['PickOf a class with after', 'hook-not-run', /derived from/, () => PickOf(checked(), any('a'))],
  ['PartialOf a PickOf of one', 'hook-not-run', /derived from/, () => PartialOf(PickOf(checked(), any('a')))],
  ['after in a deep partial class', 'hook-not-run', /deep partial/, () => PartialOf(around(checked()), { deep: true })],
  [
    'a rule that @Rules replaces',
    'overruled',
    /"max:5" does not act, as "max:10"/,
    () => fields({ n: [Max(5), Field(t.int)] }, Rules({ n: 'max:10' })),
  ],
  [
    'two casts',
    'overruled',
    /set its cast/,
    () => fields({ n: [Cast(casts.json()), Cast({ in: Number }), Field(t.int)] }),
  ],
  ['two types', 'overruled', /set its type/, () => fields({ n: [Field(String), Field(t.int)] })],
  [
    'a rule on an ignored property',
    'unclaimed',
    /\.b: The rule "max:1" does not act/,
    () => fields({ a: Field(String), b: [Ignore(), Max(1)] }),
  ],
  [
    '@Clean on an ignored property',
    'unclaimed',
    /@Clean does not act/,
    () => fields({ a: Field(String), b: [Ignore(), Clean((x) => x)] }),
  ],
  [
    '@EnumsBy without an enum',
    'unclaimed',
    /@EnumsBy does not act/,
    () => fields({ a: [EnumsBy('name'), Field(String)] }),
  ],
  [
    'a cast with misspelt keys',
    'unclaimed',
    /neither `in` nor `out`/,
    () => fields({ a: [Cast(any({ from: Number })), Field(String)] }),
  ],
  [
    '@Validate on a property',
    'unclaimed',
    /from class-validator/,
    () => fields({ a: [Validate(any(class {})), Field(String)] }),
  ],
  [
    'a map of rules on a property',
    'unclaimed',
    /use @Rule\./,
    () => fields({ a: [Rules({ a: 'max:1' }), Field(String)] }),
  ],
  [
    'an input name beside a header',
    'unclaimed',
    /read as "x-b"/,
    () => fields({ a: [MapName({ input: 'c' }), FromHeader('x-b'), Field(String)] }),
  ],
  [
    'inferrers that lose the rules',
    'unclaimed',
    /keep defaultInferrers/,
    () => fields({ a: [Max(1), Field(String)] }, Validate({ inferrers: [() => []] })),
  ],
  [
    'a minimum above a maximum',
    'impossible-rules',
    /"min:10" and "max:5"/,
    () => fields({ n: [Min(10), Max(5), Field(t.int)] }),
  ],
  [
    'bounds that leave no room',
    'impossible-rules',
    /"gt:5" and "lt:5"/,
    () => fields({ n: [Gt(5), Lt(5), Field(Number)] }),
  ],
  [
    'the same for items',
    'impossible-rules',
    /between:1,2/,
    () => fields({ n: [Rule('min:3|between:1,2', { each: true }), Field([String])] }),
  ],
  [
    "the same in class-validator's words",
    'impossible-rules',
    /minLength:9/,
    () => fields({ n: [cv.MinLength(9), cv.MaxLength(2)] }),
  ],
  [
    'required and prohibited',
    'impossible-rules',
    /prohibited/,
    () => fields({ n: [Required(), Prohibited(), Field(String)] }),
  ],
  ['a list outside the type', 'impossible-rules', /"in:c"/, () => fields({ n: [In('c'), Field(t.literal('a', 'b'))] })],
  [
    'a size beside euros to cents',
    'cast-size',
    /what the cast gives/,
    () => fields({ n: [Max(100), Cast(cents), Field(t.int)] }),
  ],
  [
    "a nested class's limit",
    'option-not-used',
    /maxItems/,
    () => around(fields({ a: Field([String]) }, Validate({ maxItems: 2 }))),
  ],
  [
    "an item class's source",
    'option-not-used',
    /option from/,
    () => [fields({ a: Field(String) }, Validate({ from: 'query' }))],
  ],
  [
    "a class's option of a wrong type",
    'option-type',
    /coerce must be true or false/,
    () => fields({ a: Field(String) }, Validate(any({ coerce: 'no' }))),
  ],
  [
    "a decorator's option of a wrong type",
    'option-type',
    /"optional"/,
    () => fields({ a: Field(String, any({ optional: 'false' })) }),
  ],
  [
    "a rule's option of a wrong type",
    'option-type',
    /"message"/,
    () => fields({ a: [Max(1, any({ message: 5 })), Field(String)] }),
  ],
  [
    'a misspelt direction',
    'unknown-option',
    /no option "in"/,
    () => fields({ a: [MapName(any({ in: 'b' })), Field(String)] }),
  ],
];

describe.each(MISTAKES)('%s', (_, code, message, make) => {
  test('gets one warning, however many routes have it', async () => {
    const Class = make();
    const warnings = await warningsOf(() => [validateBody(Class), validateBody(Class, { trim: true })]);
    expect(warnings).toEqual([{ code, message: expect.stringMatching(message) }]);
  });

  test("is an error under warnings: 'throw'", () => {
    expect(() => validateBody(make(), { warnings: 'throw' })).toThrow(
      expect.objectContaining({ name: 'DefinitionError', code }),
    );
  });
});

test.each([
  ['t.record', () => t.record(String, any({ keys: t.int })), /Did you mean "key"/],
  ['t.enum', () => t.enum({ A: 1 }, any({ by: 'names' })), /one of name, value/],
  ['PartialOf', () => PartialOf(fields({ a: Field(String) }), any({ depp: true })), /Did you mean "deep"/],
  ['defineRule', () => defineRule('stray', any({ check: () => () => true, mesage: 'x' })), /Did you mean "message"/],
  ['safeParse', () => safeParseSync(around(String), {}, any({ lookup: {} })), /lookup must be a function/],
])('a wrong option of %s is reported', async (_, use, message) => {
  expect((await warningsOf(use)).map((each) => each.message)).toEqual([expect.stringMatching(message)]);
});

test.each([{ trim: 'yes' }, { trim: ['a'] }, { inferrers: () => [] }, { methods: 'POST' }, null])(
  'the options %j are a DefinitionError',
  (options) => {
    expect(() => typedRequests(any(options))).toThrow(DefinitionError);
  },
);

describe("warnings: 'throw'", () => {
  const mistaken = (...decorators) => fields({ n: [Min(2), Max(1), Field(t.int)] }, ...decorators);

  test('holds on a class and in safeParse, each time', () => {
    expect(() => validateBody(mistaken(Validate({ warnings: 'throw' })))).toThrow(DefinitionError);
    const Class = mistaken();
    expect(failed(Class, { n: 1 })).toEqual({ n: ['min'] });
    for (const _ of [1, 2]) expect(() => failed(Class, { n: 1 }, { warnings: 'throw' })).toThrow(DefinitionError);
  });

  test("of an app holds for the routes registered after it, and not for a later app's", async () => {
    typedRequests({ warnings: 'throw' });
    expect(() => validateBody(mistaken())).toThrow(DefinitionError);
    await null;
    expect(await warningsOf(() => validateBody(mistaken()))).toHaveLength(1);
  });
});

describe('a correct class gets no warning', () => {
  class Range extends Data {
    static readonly EMPTY = 0;
    static parse = (text) => text;
    @Field(Date) from!: Date;
    @After('from') @Field(Date) to!: Date;
    #calls = 0;
    @Ignore() cache = new Map();
    after(other) {
      return this.from > other && ++this.#calls;
    }
    labels() {
      return [];
    }
  }
  class Guarded extends TypedRequest {
    static authorize = () => true;
    @Max(9) @Field(String) name!: string;
  }
  class Ticket extends Guarded {
    @Field([String]) labels!: string[];
    @Field([String]) rules!: string[];
    @Field(Range) range!: Range;
    @Field(Guarded) owner!: Guarded;
    prepare() {}
    get title() {
      return this.name;
    }
  }
  const below = (decorators) => {
    class Child extends Ticket {}
    for (const decorate of decorators) decorate(Child.prototype, 'name');
    return Child;
  };

  test.each([
    ['with methods, private state and statics of its own', Ticket],
    ['that replaces a rule of its parent', below([Max(20)])],
    ['that ignores a field of its parent', below([Ignore()])],
    [
      'that replaces a rule of a nested class',
      fields({ inner: Field(Range), b: Field(fields({ a: [Max(1), Field(String)] })) }, Rules({ 'b.a': 'max:2' })),
    ],
    ['that is derived, with its own after', Object.assign(class extends PartialOf(checked()) {}, { after() {} })],
    [
      'with a method that is marked as no hook',
      withMembers({ rules() {} }),
      (Class) => Ignore()(Class.prototype, 'rules'),
    ],
    [
      'that is derived from a class with such a method',
      PartialOf(
        (() => {
          const Class = withMembers({ rules() {} });
          Ignore()(Class.prototype, 'rules');
          return Class;
        })(),
      ),
    ],
    [
      'with a size beside a cast from text',
      fields({
        n: [Max(9), Cast({ in: (text) => text.length }), Field(t.int)],
        m: [Max(9), Cast({ in: Number }), Field(t.int)],
      }),
    ],
    [
      'whose cast says what it takes',
      fields({ n: [Max(9), Cast({ ...cents, schema: { type: 'number' } }), Field(t.int)] }),
    ],
    ['with bounds that meet', fields({ n: [Min(5), Max(5), Between(1, 5), Field(t.int)] })],
    [
      'with one more inferrer',
      fields(
        { a: [Email(), Field(String)] },
        Validate({ inferrers: [...defaultInferrers, (_, rules) => rules.map(String)] }),
      ),
    ],
  ] as any[])('%s', (_, Class, change) => {
    change?.(Class);
    expect(() => validateBody(Class, { warnings: 'throw' })).not.toThrow();
  });
});

describe('a decorator whose meaning is plain is honoured', () => {
  test('@Rules with a string, on a property', () => {
    const Class = classWith({
      n: [Max(10), Rules(any('max:5')), Field(t.int)],
      m: [Max(3), Rules(any('max:5')), Field(t.int)],
    });
    expect(failed(Class, { n: 8, m: 4 })).toEqual({ n: ['max'], m: ['max'] });
  });

  test('one without its parentheses', () => {
    const Class = classWith({ a: [Email, Optional], b: [Hidden, Field(String)] });
    expect(failed(Class, { a: 'x', b: 'y' })).toEqual({ a: ['email'] });
    expect(toPlain(valid(Class, { b: 'y' }))).toEqual({});
  });
});
