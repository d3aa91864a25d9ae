import 'typed-requests';
import * as cv from 'class-validator';

enum Tier {
  Free,
  Pro,
}

/** The arguments that come before the validation options, and values that pass. */
const SPECIAL = {
  Equals: [['x'], 'x'],
  NotEquals: [['x'], 'x'],
  IsIn: [[['x', 1, null]], 'x'],
  IsNotIn: [[['x', 1]]],
  IsEnum: [[Tier], 0, 1],
  IsInstance: [[Object]],
  IsDivisibleBy: [[2], 4],
  Min: [[2], 2],
  Max: [[2], 2],
  MinDate: [[new Date(0)]],
  MaxDate: [[new Date(0)], new Date(-1)],
  IsNumber: [[{ maxDecimalPlaces: 1 }], 1.5],
  Contains: [['b'], 'abc'],
  NotContains: [['b']],
  MinLength: [[2]],
  MaxLength: [[2]],
  Length: [[2, 3]],
  IsByteLength: [[2, 3]],
  Matches: [[/^a/, undefined], 'ab'],
  IsHash: [['md5'], 'd41d8cd98f00b204e9800998ecf8427e'],
  IsPassportNumber: [['US'], '790369937'],
  IsPostalCode: [['DE'], '10115'],
  IsIdentityCard: [['ES'], '99999999R'],
  IsMobilePhone: [['de-DE', {}], '+4915123456789'],
  IsPhoneNumber: [['DE'], '+4915123456789'],
  IsTaxId: [['en-US'], '01-1234567'],
  ArrayContains: [[['x']], ['x']],
  ArrayNotContains: [[['x']]],
  ArrayMinSize: [[2]],
  ArrayMaxSize: [[2]],
  ArrayUnique: [[(item) => item]],
  IsMACAddress: [[{}], '00:1a:2b:3c:4d:5e'],
};

export const SAMPLE_TEXTS = [
  ...[
    '',
    ' ',
    'a',
    'ab',
    'abc',
    'ABC',
    '12',
    '1.5',
    '17',
    'true',
    '{}',
    'é',
    'ｆ',
    'ｆa',
    '😀',
    '😀😀',
    'a\ufe0f',
    'a\ufe0fb',
    '\ud800',
    '#fff',
    'de',
    'DE',
    'DEU',
    '276',
    'EUR',
    '23:59',
    '$1.00',
  ],
  ...[
    'a@b.co',
    'a+b@x-y.example.com',
    'a@b-.co',
    'a@b.c',
    'a..b@c.de',
    '\ud800@b.co',
    'example.com',
    'https://example.com',
    '192.0.2.1',
    '2024-01-15',
    '2024-01-15T10:30:00Z',
    'Europe/Oslo',
  ],
  ...[
    '3f2b8c1e-9d4a-4b7e-8a21-5c6d7e8f9a0b',
    '507f1f77bcf86cd799439011',
    'YQ==',
    'MY======',
    '1.2.3',
    'a.b.c',
    '4111111111111111',
    'DE89370400440532013000',
    'DEUTDEFF',
    '9783161484100',
    '0378-5955',
  ],
  ...[
    'US0378331005',
    'USRC17607839',
    'text/plain',
    'data:,a',
    'rgb(1,2,3)',
    'hsl(1,2%,3%)',
    '52.5,13.4',
    'Aa1!aaaa',
    '1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa',
    `0x${'a'.repeat(40)}`,
  ],
  ...[`magnet:?xt=urn:btih:${'a'.repeat(40)}`, '-JhLeOlGIEjaIOFHR0xd'],
];

const NOT_CONSTRAINTS = /^(?:Validat|Allow$|IsOptional$|MetadataStorage$)/;

/** Every built-in constraint that the installed class-validator exports. */
export const CONSTRAINTS = Object.entries<any>(cv)
  .filter(([name, factory]) => /^[A-Z]/.test(name) && typeof factory === 'function' && !NOT_CONSTRAINTS.test(name))
  .map(([name, factory]) => {
    // A parameter with a default is not counted, so the source says where the options go.
    const before = String(factory).split(')')[0].split(',').length - 1;
    const [args = Array(before).fill(undefined), ...samples] = SPECIAL[name] ?? [];
    return { name, samples, decorator: (options = {}) => factory(...args, options) };
  });
