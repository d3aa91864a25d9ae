// Every kind of single value: how a side declares it, what clients send for it, and the rules that suit it.
// `good` is valid in JSON, and as text once spelt out. `odd` lies on either side of a limit. `held` is a default.

/** Stands for an upload in an input. Each library has its own class for files. */
export class Upload {
  constructor(readonly index: number) {}
}

const NUMBER_RULES = [
  ...['min:1', 'max:3', 'between:0,3', 'size:2', 'gt:0', 'lte:3', 'in:1,2,3', 'not_in:2', 'multiple_of:2'],
  ...['multiple_of:0.5', 'digits:1', 'max_digits:2', 'decimal:0,1', 'integer', 'numeric', 'max:9007199254740992'],
];
const ODD_NUMBERS = [
  ...[-0, -1, 1.5, 1e21, 1e-7, 2 ** 53, 2 ** 53 - 1, Number.NaN, Number.POSITIVE_INFINITY, 2n],
  ...['2', ' 2 ', '+2', '-0', '02', '2.0', '1e3', '0x1f', '1,5', '1,500', '.5', '9007199254740993', '1_0', '1e999'],
];
const NUMBER_CONSTRAINTS = [['IsNumber'], ['IsInt'], ['Min', 1], ['Max', 3], ['IsPositive'], ['IsIn', [1, 2]]];

const choice = (type, good, odd, held) => ({
  type,
  good,
  odd,
  held,
  rules: [`in:${good[0]}`, `not_in:${good[0]}`, 'required', 'filled'],
  isKey: true,
});

export const SCALARS: Record<string, any> = {
  string: {
    type: ({ t }) => t.string,
    good: ['card', 'ab', 'x1', 'a@b.co', 'Cash', '12', '2024-01-02', 'é😀'],
    odd: ['', ' ', ' ab ', 'a\r\nb', 'true', 'null', '\u0000', '\ud800', '__proto__', 'https://a.co/x', '{"a":1}', 3],
    held: () => 'card',
    rules: [
      ...['min:2', 'max:4', 'between:2,6', 'size:2', 'in:card,ab,12', 'not_in:ab', 'alpha_num', 'email', 'lowercase'],
      ...['regex:/^[a-z]/', 'starts_with:a,c', 'numeric', 'numeric|max:20', 'date', 'date|after:2024-01-01', 'ascii'],
      ...[
        'json',
        'url',
        'present',
        'filled',
        'bail|min:3|alpha',
        'date_format:Y-m-d',
        'any_of:email,alpha',
        'enum:card,ab',
      ],
    ],
    constraints: [['IsString'], ['MinLength', 2], ['MaxLength', 4], ['IsNotEmpty'], ['IsEmail'], ['IsDateString']],
    isKey: true,
  },
  number: {
    type: ({ t }) => t.number,
    good: [0, 0.5, 1, 2, 2.5, 3, -1.25],
    odd: ODD_NUMBERS,
    held: () => 1.5,
    rules: NUMBER_RULES,
    constraints: NUMBER_CONSTRAINTS,
    isKey: true,
  },
  int: {
    type: ({ t }) => t.int,
    good: [0, 1, 2, 2, 3, 40],
    odd: ODD_NUMBERS,
    held: () => 2,
    rules: NUMBER_RULES,
    constraints: NUMBER_CONSTRAINTS,
    isKey: true,
  },
  bigint: {
    type: ({ t }) => t.bigint,
    good: ['0', '2', '3', 1, '-7', '9007199254740993'],
    odd: [...ODD_NUMBERS, '9'.repeat(4096), '9'.repeat(4097), '2n'],
    held: () => 2n,
    rules: NUMBER_RULES,
    isKey: 'map',
  },
  boolean: {
    type: ({ t }) => t.boolean,
    good: [true, true, false],
    odd: [0, 1, 2, '0', '1', 'on', 'OFF', 'Yes', 'no', ' true ', 'false', 't', ['0', '1'], ['1', '0']],
    held: () => true,
    rules: ['accepted', 'declined', 'required', 'boolean', 'in:true', 'present'],
    constraints: [['IsBoolean'], ['Equals', true]],
    isKey: 'map',
  },
  date: {
    type: ({ t }) => t.date,
    good: ['2024-01-02', '2024-02-29T10:30:00.000Z', '2024-03-04T05:06', '2024-07-01T23:59:59+02:00'],
    odd: [
      ...['2023-02-29', '2024-03-31T02:30', '2024-10-27T02:30', '2024-01-02T10:00:00 02:00', '2024-01-02 10:00'],
      ...[' 2024-01-02 ', '02/01/2024', '2024-01', '0001-01-01', '9999-12-31T23:59:59-05:00', '+012024-01-02', 'now'],
      ...['2024-01-02T10:00:00.123456Z', 1704153600000, new Date(1704153600000), new Date(Number.NaN)],
    ],
    held: () => new Date(1706745600000),
    rules: [
      ...['after:2024-01-02', 'before:2024-07-01', 'after_or_equal:2024-01-02', 'before_or_equal:2024-03-04 05:06'],
      ...['date_equals:2024-01-02', 'date', 'before:tomorrow', 'date_format:Y-m-d', 'date_format:d/m/Y,Y-m-d'],
    ],
    constraints: [['IsDate'], ['MinDate', new Date(1704240000000)]],
    isKey: 'map',
  },
  url: {
    type: () => URL,
    good: ['https://a.co/', 'http://b.org/x?y=1#z', 'https://A.co'],
    odd: ['a.co', 'ftp://a.co', 'javascript:1', ' https://a.co ', 'https://é.co/é', new URL('https://c.co')],
    held: () => new URL('https://d.co'),
    rules: ['url:https', 'max:14', 'starts_with:https', 'in:https://a.co/'],
    isKey: 'map',
  },
  file: {
    type: ({ t }) => t.file,
    good: [new Upload(0), new Upload(1)],
    odd: ['a.txt', { originalname: 'a.txt', mimetype: 'text/plain', size: 1 }],
    rules: ['file', 'image', 'max:1', 'min:1', 'mimes:png', 'extensions:txt', 'dimensions:min_width=1'],
  },
  unknown: {
    type: ({ t }) => t.unknown,
    good: ['ab', 2, true, [1, 'a'], { some_key: { inner: [null] } }, {}, { $type: 'date', value: '2024-01-02' }],
    odd: [
      ...[null, '', 5n, -0, Number.NaN, new Date(0), new Set([1]), new Map([['k', 2n]]), [undefined], { k: undefined }],
      ...[new URL('https://c.co'), JSON.parse('{"__proto__":{"k":1}}'), { toJSON: 1 }, new Upload(0), Buffer.from('a')],
    ],
    held: () => ({ k: [1] }),
    rules: ['required', 'string', 'integer', 'max:2', 'array', 'in:ab,2', 'boolean', 'date', 'list', 'numeric|min:2'],
    constraints: [['Allow'], ['IsDefined'], ['IsObject']],
  },
  json: {
    type: ({ t }) => t.json,
    good: ['ab', 2, false, [1, ['a']], { some_key: { inner: null } }],
    odd: [null, '', 5n, new Date(0), [undefined], '[1]'],
    rules: ['required', 'max:2'],
  },
  pattern: {
    type: ({ t }) => t.pattern(/^[a-c]+$/i),
    good: ['ab', 'CAB'],
    odd: ['abd', ' ab', 'ab\n', ''],
    held: () => 'abc',
    rules: ['max:2', 'lowercase'],
    isKey: true,
  },
  template: {
    type: ({ t }) => t.template('u_', t.string, '-', t.int),
    good: ['u_a-1', 'u_--20'],
    odd: ['u_a-1.5', 'u_a-', 'U_a-1', 'u_a-1234567890123456'],
    rules: ['max:5'],
    isKey: true,
  },
  numberTemplate: {
    type: ({ t }) => t.template(t.number, 'px', t.bigint),
    good: ['1.5px2', '0px-3'],
    odd: ['0x1fpx1', '1e3px0x1', 'px1', '1px1.5', ' 1px1'],
    rules: ['min:6'],
  },
  literal: choice(
    ({ t }) => t.literal('a', 'b'),
    ['a', 'b'],
    ['A', ' a ', 'c'],
    () => 'a',
  ),
  numberLiteral: choice(
    ({ t }) => t.literal(1, 2.5, 0),
    [1, 2.5, 0],
    ['1', '1.0', -0, 3, true],
    () => 1,
  ),
  mixedLiteral: {
    ...choice(
      ({ t }) => t.literal('a', 1, '1', true),
      ['a', 1, '1', true],
      ['true', 'on', false, null],
      () => true,
    ),
    isKey: false,
  },
  bigintLiteral: {
    ...choice(
      ({ t }) => t.literal(5n, 'a'),
      ['5', 'a'],
      [5, 5n, '6'],
      () => 5n,
    ),
    isKey: false,
  },
  stringEnum: choice(
    ({ enums }) => enums.Colour,
    ['red', 'dark-blue'],
    ['Red', ' red ', 0],
    () => 'red',
  ),
  numberEnum: choice(
    ({ enums }) => enums.Tier,
    [0, 1],
    ['Pro', '1', '01', 2, -0, true],
    () => 1,
  ),
  namedEnum: choice(
    ({ t, enums }) => t.enum(enums.Tier, { by: 'name' }),
    ['Free', 'Pro'],
    [0, '1', 'pro'],
    () => 0,
  ),
  backedEnum: choice(
    ({ enums }) => enums.Status,
    ['draft', 'live'],
    ['Draft', {}],
    ({ enums }) => enums.Status.Live,
  ),
  backedIntEnum: choice(
    ({ enums }) => enums.Level,
    [1, 5],
    ['5', 'Low', 2],
    ({ enums }) => enums.Level.Low,
  ),
  namedBackedEnum: choice(
    ({ t, enums }) => t.enum(enums.Status, { by: 'name' }),
    ['Draft', 'Live'],
    ['draft', 'Default'],
    ({ enums }) => enums.Status.Draft,
  ),
  narrowedEnum: {
    ...choice(
      ({ enums }) => enums.Status,
      ['live', 'draft'],
      ['Live'],
      ({ enums }) => enums.Status.Live,
    ),
    rules: ['onlyLive'],
  },
  unitEnum: choice(
    ({ enums }) => enums.Suit,
    ['Hearts', 'Spades'],
    ['hearts', 0],
    ({ enums }) => enums.Suit.Spades,
  ),
  ownEnum: choice(
    ({ enums }) => enums.Size,
    ['s', 'l'],
    ['Small', 'm'],
    ({ enums }) => enums.Size.cases()[0],
  ),
  // A defined class that has fields too. Only a column takes it by its fields, as it was stored before its definition.
  point: {
    type: ({ Point }) => Point,
    good: ['1/2', '0/-3', '4/4', { x: 3, y: 4 }],
    odd: ['1', { x: 1, y: 2 }, { x: 1 }, { x: 'a', y: 2 }],
    rules: ['required', 'max:3'],
  },
  decimal: {
    type: ({ Amount }) => Amount,
    good: ['1', '2', '2.5', '0.1', '12345678901234567890.5'],
    odd: ['2.50', '1e3', 'NaN', 'abc', ' 2', 2],
    held: ({ Amount }) => new Amount('2'),
    rules: NUMBER_RULES,
    isKey: 'map',
  },
};

/** The enums of every sort, made with one library. */
// Not enumerable, so that it is not drawn: see newer.ts.
Object.defineProperty(SCALARS, 'day', {
  value: {
    type: ({ t }) => t.day,
    good: ['2024-01-02', '2024-02-29'],
    odd: ['2023-02-29', '2024-1-2', ' 2024-01-02 ', '2024-01-02T00:00:00Z', 20240102],
  },
});

export function enumsOf({ BackedEnum, UnitEnum }) {
  class Status extends BackedEnum {
    static Draft = new (Status as any)('draft');
    static Live = new (Status as any)('live');
    static Default = Status.Draft;
  }
  class Level extends BackedEnum {
    static Low = new (Level as any)(1);
    static High = new (Level as any)(5);
  }
  class Suit extends UnitEnum {
    static Hearts = new Suit();
    static Spades = new Suit();
  }
  class Size {
    constructor(
      readonly name: string,
      readonly value: string,
    ) {
      Object.freeze(this);
    }
    static cases = () => sizes;
    static tryFrom = (value) => sizes.find((size) => size.value === value) ?? null;
  }
  const sizes = [new Size('Small', 's'), new Size('Large', 'l')];
  const Tier = { Free: 0, Pro: 1, 0: 'Free', 1: 'Pro' };
  return { Colour: { Red: 'red', DarkBlue: 'dark-blue' }, Tier, Status, Level, Suit, Size };
}
