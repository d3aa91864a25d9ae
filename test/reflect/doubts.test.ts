import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { link, project, REGISTER, tsconfig } from '../support/projects';

const HEAD = `import { Data, Email, Field, handle, Hidden, Ignore, MapName, Max, Nullable, OmitOf, Optional, PartialOf, PickOf, Rule, Rules, rulesOf, Size, t, Validate } from 'typed-requests';
  import { IsOptional, IsString, Length } from 'class-validator';
  type Ctor<T = {}> = new (...args: any[]) => T;`;

/** Registers a route for the class `A` of each source. Gives its warnings, or its error, and its rules. */
function register(sources: string[], { shared = '', options = {}, files = {} } = {}) {
  const blocks = sources.map(
    (source) => `{ ${source}
      const warnings: string[] = [];
      process.emitWarning = (message) => void warnings.push(String(message));
      try { handle(A as any, () => {}); results.push({ warnings, rules: rulesOf(A) }); }
      catch (error) { results.push({ warnings: [String(error)] }); } }`,
  );
  const app = project({
    'tsconfig.json': tsconfig({ experimentalDecorators: true, ...options }),
    // A warning comes once, so each class has a name of its own.
    'a.ts': `${HEAD}\n${shared}\nconst results: object[] = [];
      ${blocks.map((block, index) => block.replace(/\bA\b/g, `A${index}`)).join('\n')}
      console.log(JSON.stringify(results));`,
    ...files,
  });
  link(app, 'class-validator', resolve('node_modules/class-validator'));
  return JSON.parse(app.must('node', ...REGISTER, 'a.ts'));
}

/** Each source with what its one warning says, or with nothing where it is correct. */
function expectWarnings(cases: [source: string, warning?: RegExp][], settings = {}) {
  const results = register(
    cases.map(([source]) => source),
    settings,
  );
  expect(results.map(({ warnings }, index) => [cases[index][0], warnings])).toEqual(
    cases.map(([source, warning]) => [source, warning ? [expect.stringMatching(warning)] : []]),
  );
  return results;
}

const fields = (body) => `class A extends Data { ${body} }`;

test("a property's type without its rules is reported, until the field says what it wants", () => {
  const shared = `import type { Entity } from './entity.js';
    @Rules({ city: 'max:9' })
    class Address extends Data {
      @Size(5) zip!: string; city!: string; @MapName('s') @Nullable() street!: string | null;
      @Max(3) few!: string[]; @Max(3, { each: true }) short!: string[];
    }
    class Heir extends Address {}
    class Dto { @Length(2) code!: string; @IsString() text!: string }
    type Zip = Address['zip'];
    interface Row { zip: Address['zip'] }`;
  const files = {
    'entity.ts': `import { Email } from 'typed-requests';
      export class Entity { @Email() mail!: string }
      throw new Error('It was loaded.');`,
  };
  const zip = /A\d+\.a: `Address\['zip'\]`.*@Size\(5\).*repeat them here.*write the type itself\. \(a\.ts:\d+:\d+\)/;
  const [first] = expectWarnings(
    [
      [fields("a!: Address['zip']"), zip],
      [fields("a?: Address['zip'][] | null"), zip],
      [fields('a!: Record<string, Zip>'), zip],
      [fields("a!: { b: { c: NonNullable<Address['zip']> } }"), zip],
      [fields('a!: Row'), zip],
      [fields("a!: Row['zip']"), zip],
      [`${fields('')} interface A { a: Address['zip'] }`, zip],
      [fields("a!: Heir['zip']"), /@Size\(5\)/],
      [fields("a!: Address['city']"), /max:9/],
      [fields("a!: Address['short'][number]"), /each/],
      [fields("a!: Dto['code']"), /@Length\(2\)/],
      [fields("a!: Entity['mail']"), /@Email\(\)/],
      [fields("@Size(5) a!: Address['zip']")],
      [`@Rules({ a: 'size:5' }) ${fields("a!: Address['zip']")}`],
      [fields("@Field(String) a!: Address['zip']")],
      [fields("@Ignore() a!: Address['zip']; b!: string")],
      [fields("a!: Pick<Address, 'zip'>")],
      [fields("a!: Address['street']; b!: Address['few'][number]; c!: Dto['text']")],
      [`class B extends Data { a!: Zip; b!: string } class A extends OmitOf(B, 'a') {}`],
      [`class B extends Data { a!: Zip } class A extends B { declare a: string }`],
    ],
    { shared, files },
  );
  expect(first.rules).toEqual({ a: ['required', 'string'] });
});

test('a type that the checker leaves out as not resolved is reported', () => {
  const shared = `import type { Gone } from './gone.js';
    import type { Packaged } from 'packaged';
    interface Child extends Missing { x: string }
    interface Grandchild extends Child { y: string }
    interface Imported extends Gone { x: string }
    interface Sound { x: string }`;
  const files = {
    'node_modules/packaged/package.json': { types: 'index.d.ts' },
    'node_modules/packaged/index.d.ts':
      "import type { Peer } from 'peer'; export interface Packaged extends Peer { x: string }",
  };
  expectWarnings(
    [
      [fields('a!: Child'), /A0\.a: The type `Missing` is not resolved.*Import it.*\(a\.ts:\d+:\d+\)/],
      [fields('a!: Partial<Grandchild>[]'), /`Missing`/],
      [fields('a!: { b: Imported & Sound }'), /`Gone`/],
      [fields('a!: Packaged'), /`Peer`/],
      [`${fields('x!: string')} interface A extends Gone {}`, /A4: The type `Gone`/],
      [`class B extends Data { x!: string } interface B extends Gone {} class A extends B {}`, /`Gone`/],
      [fields('a!: Sound; @Ignore() b!: Child')],
    ],
    { shared, files },
  );
});

describe('a decorator that makes the declared type untrue', () => {
  test('is reported', () => {
    const absent = /A\d+\.n: .*absent.*n\?:/;
    const isNull = /A\d+\.n: .*null.*\| null/;
    expectWarnings([
      [fields('@Optional() n!: string'), absent],
      [fields('@Optional() n!: boolean'), absent],
      [fields('@IsOptional() n!: string'), absent],
      [fields('@Field(String, { optional: true }) n!: string'), absent],
      [fields('@Field(t.optional(t.string)) n!: string'), absent],
      [fields('@Nullable() n!: string'), isNull],
      [fields("@Rule('nullable') n?: string"), isNull],
      [fields('n: string = null!'), isNull],
      [
        fields(
          "@Optional() a?: string; @Optional() b = 'b'; @Optional() c!: unknown; @Optional() d!: string | undefined",
        ),
      ],
      [fields('@Nullable() a!: string | null; @IsOptional() b?: string')],
      ['class B extends Data { n!: string } class A extends PartialOf(B) {}'],
      ['class A { @Optional() @Email() n!: string }'],
    ]);
  });

  test('is not where the project lets any type be missing', () => {
    expectWarnings([[fields('@Optional() @Nullable() n!: string')]], { options: { strict: false } });
  });
});

test('`undefined` behind a cast is no default', () => {
  const [{ rules }] = register([fields('a: string = undefined!; b: string = void 0 as any')]);
  expect(rules).toEqual({ a: ['required', 'string'], b: ['required', 'string'] });
});

test.each([true, false])(
  'a rule on a member that is no input is reported (experimentalDecorators: %s)',
  (experimentalDecorators) => {
    const named = /A\d*\.n\b|\bn: /;
    expectWarnings(
      [
        [fields("a!: string; @Max(5) private n = ''"), named],
        [fields('a!: string; @Max(5) protected n!: string'), named],
        [fields("a!: string; @Field(String) private n = ''"), named],
        [fields("a!: string; @Max(5) accessor n = ''"), named],
        [fields("a!: string; @Max(5) n() { return 'too long'; }"), named],
        [`class B extends Data { @Max(5) protected n = '' } class A extends B { a!: string }`, /\.n\b/],
        [
          fields(
            'a!: string; private b = 1; @Hidden() protected c = 1; @Ignore() private d = 1; #e = 1; static f = 1; g() {}',
          ),
        ],
      ],
      { options: { experimentalDecorators } },
    );
  },
);

test('a protected property that a subclass makes public stays no input, and is reported', () => {
  const parent = 'class B extends Data { protected n!: string }';
  const [{ rules }] = expectWarnings([
    [`${parent} class A extends B { declare n: string }`, /A0\.n: It is not public in an ancestor/],
    [`${parent} class A extends B { @Ignore() override n = '' }`],
  ]);
  expect(rules).toEqual({});
});

test("a class's options are reported where a type mixes its keys with another's", () => {
  const shared = `@Validate({ unknownKeys: 'reject' }) class Strict extends Data { s!: string }
    @Validate({ naming: 'snake_case' }) class Named extends Data { n!: string }
    class Other extends Data { o!: string }`;
  expectWarnings(
    [
      [fields('a!: Strict & Other'), /A0\.a: .*Strict.*unknownKeys/],
      [fields('a!: Strict & { more: string }; b!: Named & Other')],
      [`@Validate({ unknownKeys: 'reject' }) ${fields('a!: Strict & Other')}`],
    ],
    { shared },
  );
});

describe('with useDefineForClassFields off', () => {
  const settings = {
    options: { useDefineForClassFields: false },
    shared: `class Base extends Data { id!: number }
      const Loose: Ctor = Base;
      const Stamped = <T extends Ctor>(Parent: T) => class extends Parent { at?: Date };
      const Erased = (Parent: Ctor): Ctor => class Inner extends Parent { lost!: string };
      const bases = new Map<string, any>([['base', Base]]);`,
  };

  test('a class is read although a cast hides its base', () => {
    const sources = [
      'class A extends (Base as Ctor<{}>) { x!: string }',
      'class A extends (Base as any) { x!: string }',
      'class A extends Loose { x!: string }',
      'class A extends Stamped(Base as Ctor) { x!: string }',
      'class B extends Loose { x!: string } class A extends B {}',
    ];
    const checked = { warnings: [], rules: { id: ['required', 'numeric'], x: ['required', 'string'] } };
    expect(register(sources, settings)).toMatchObject(sources.map(() => checked));
  });

  test('a property that cannot be read, and would leave no trace, is reported', () => {
    expectWarnings(
      [
        ["class A extends bases.get('base') { x!: string }", /A0\.x: .*@Field\(type\).*@Ignore\(\).*\(a\.ts:\d+:\d+\)/],
        ['class A extends Erased(Base) { x!: string }', /A1\.lost/],
        ['class A extends Loose { run!: () => void }', /A2\.run/],
        ['class B { @Email() mail!: string; x?: string } class A extends Data { b!: B }', /B\.x/],
        ['class B { @Email() mail!: string } class A extends B { x!: string }', /A4\.x/],
        ['class A { @Email() mail!: string; @Ignore() x!: string; private y!: string; static z: string }'],
      ],
      settings,
    );
  });
});
