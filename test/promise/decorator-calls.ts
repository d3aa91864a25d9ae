import { t, UploadedFile } from 'typed-requests';
import { png } from '../support/images';

/** The fields beside the one that has the rule. `none` is declared too, and never sent. */
export const SIBLINGS = { word: 'x', yes: true, no: false, five: 5, words: ['x'] };

const upload = (originalname, buffer) =>
  UploadedFile.from({ fieldname: 'a', originalname, mimetype: '', size: buffer.length, buffer });
const picture = await upload('a.png', png(4, 2));
const note = await upload('a.txt', Buffer.from('plain'));

enum Tier {
  Free = 'free',
  Pro = 'pro',
}

const NONE = [[]];
const ONE_OR_MANY = [['x'], ['x', 'y'], [['x', 'y']]];
const IF = [
  ['word', 'x'],
  ['word', 'y', 'x'],
  ['word', ['x', 'y']],
];
const UNLESS = [
  ['word', 'y'],
  ['word', 'y', 'z'],
  ['word', ['y', 'z']],
];
const WITH = [['word'], ['word', 'five'], [['word', 'five']]];
const WITHOUT = [['none'], ['none', 'none'], [['none']]];
const MOMENT = [['2024-01-02'], [new Date('2024-01-02')], [() => new Date('2024-01-02')]];
const LOOKUP = [['users'], ['users', 'a'], ['users', 'a', { where: { active: true } }]];
const STRICT = [[], ['strict']];
const ASCII = [[], ['ascii']];
const ABSENT = undefined;

/** For each decorator: its lists of arguments, a type, a value that passes with each list, and one that fails. */
export const CALLS: Record<string, [argumentLists: any[][], type: any, good: unknown, bad?: unknown]> = {
  Required: [NONE, t.string, 'x', ''],
  Filled: [NONE, t.string, 'x', ''],
  RequiredIf: [IF, t.string, 'x', ''],
  RequiredUnless: [UNLESS, t.string, 'x', ''],
  RequiredIfAccepted: [[['yes']], t.string, 'x', ''],
  RequiredIfDeclined: [[['no']], t.string, 'x', ''],
  RequiredWith: [WITH, t.string, 'x', ''],
  RequiredWithAll: [WITH, t.string, 'x', ''],
  RequiredWithout: [WITHOUT, t.string, 'x', ''],
  RequiredWithoutAll: [WITHOUT, t.string, 'x', ''],
  Present: [NONE, t.string, '', ABSENT],
  PresentIf: [IF, t.string, '', ABSENT],
  PresentUnless: [UNLESS, t.string, '', ABSENT],
  PresentWith: [WITH, t.string, '', ABSENT],
  PresentWithAll: [WITH, t.string, '', ABSENT],
  Missing: [NONE, t.string, ABSENT, ''],
  MissingIf: [IF, t.string, ABSENT, ''],
  MissingUnless: [UNLESS, t.string, ABSENT, ''],
  MissingWith: [WITH, t.string, ABSENT, ''],
  MissingWithAll: [WITH, t.string, ABSENT, ''],
  Prohibited: [NONE, t.string, '', 'x'],
  ProhibitedIf: [IF, t.string, '', 'x'],
  ProhibitedUnless: [UNLESS, t.string, '', 'x'],
  ProhibitedIfAccepted: [[['yes']], t.string, '', 'x'],
  ProhibitedIfDeclined: [[['no']], t.string, '', 'x'],
  Prohibits: [WITH, t.string, '', 'x'],

  // These never fail. Each lets through what the type alone would refuse.
  Bail: [NONE, t.string, 'x'],
  Nullable: [NONE, t.string, null],
  Sometimes: [NONE, t.string, ABSENT],
  Exclude: [NONE, t.string, 7],
  ExcludeIf: [IF, t.string, 7],
  ExcludeUnless: [UNLESS, t.string, 7],
  ExcludeWith: [WITH, t.string, 7],
  ExcludeWithout: [WITHOUT, t.string, 7],

  BooleanType: [STRICT, t.unknown, true, 'x'],
  Accepted: [NONE, t.boolean, true, false],
  AcceptedIf: [IF, t.boolean, true, false],
  Declined: [NONE, t.boolean, false, true],
  DeclinedIf: [IF, t.boolean, false, true],

  StringType: [NONE, t.unknown, 'x', 1],
  Alpha: [ASCII, t.string, 'x', '1'],
  AlphaNum: [ASCII, t.string, 'x1', '-'],
  AlphaDash: [ASCII, t.string, 'x-', '!'],
  Ascii: [NONE, t.string, 'x', 'é'],
  Lowercase: [NONE, t.string, 'x', 'X'],
  Uppercase: [NONE, t.string, 'X', 'x'],
  StartsWith: [ONE_OR_MANY, t.string, 'xa', 'ax'],
  EndsWith: [ONE_OR_MANY, t.string, 'ax', 'xa'],
  DoesntStartWith: [ONE_OR_MANY, t.string, 'ax', 'xa'],
  DoesntEndWith: [ONE_OR_MANY, t.string, 'xa', 'ax'],
  Regex: [[[/^x/]], t.string, 'x', 'y'],
  NotRegex: [[[/^x/]], t.string, 'y', 'x'],

  Email: [[[], ['strict'], ['rfc', 'filter']], t.string, 'a@example.com', 'x'],
  Url: [[[], ['https'], ['http', 'https'], [['https']]], t.string, 'https://example.com', 'x'],
  ActiveUrl: [NONE, t.string, 'https://taken.example', 'https://free.example'],
  Uuid: [[[], [4]], t.string, '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d', 'x'],
  Ulid: [NONE, t.string, '01ARZ3NDEKTSV4RRFFQ69G5FAV', 'x'],
  Ip: [NONE, t.string, '::1', 'x'],
  Ipv4: [NONE, t.string, '192.0.2.1', '::1'],
  Ipv6: [NONE, t.string, '::1', '192.0.2.1'],
  MacAddress: [NONE, t.string, '00:11:22:33:44:55', 'x'],
  HexColor: [NONE, t.string, '#fff', 'x'],
  Json: [NONE, t.string, '{}', '{'],
  Base64: [NONE, t.string, 'eA==', '!'],
  Encoding: [[['ascii']], t.string, 'x', 'é'],

  Numeric: [STRICT, t.unknown, 1.5, 'x'],
  Integer: [STRICT, t.unknown, 1, 1.5],
  Decimal: [[[1], [1, 2]], t.number, 1.5, 1.555],
  Digits: [[[2]], t.int, 12, 1],
  DigitsBetween: [[[2, 3]], t.int, 12, 1],
  MinDigits: [[[2]], t.int, 12, 1],
  MaxDigits: [[[1]], t.int, 1, 12],
  MultipleOf: [[[2]], t.int, 4, 3],
  Size: [[[2]], t.int, 2, 3],
  Min: [[[2]], t.int, 2, 1],
  Max: [[[2]], t.int, 2, 3],
  Between: [[[1, 2]], t.int, 2, 3],
  Gt: [[[5], ['five']], t.int, 6, 5],
  Gte: [[[5], ['five']], t.int, 5, 4],
  Lt: [[[5], ['five']], t.int, 4, 5],
  Lte: [[[5], ['five']], t.int, 5, 6],

  Same: [[['word']], t.string, 'x', 'y'],
  Different: [WITH, t.string, 'y', 'x'],
  Confirmed: [[[], ['word']], t.string, 'x', 'y'],
  In: [ONE_OR_MANY, t.string, 'x', 'z'],
  NotIn: [ONE_OR_MANY, t.string, 'z', 'x'],
  Enum: [
    [[Tier], [['pro']], [Tier, { only: [Tier.Pro] }], [Tier, { except: [Tier.Free], by: 'value' }]],
    t.string,
    'pro',
    'z',
  ],
  AnyOf: [[[['email']], [['email', 'uuid']]], t.string, 'a@example.com', 'x'],

  ArrayType: [[[], ...ONE_OR_MANY], t.unknown, { x: 1 }, 'x'],
  List: [NONE, t.unknown, [], {}],
  ObjectType: [NONE, t.unknown, {}, 'x'],
  ArrayKeys: [ONE_OR_MANY, t.record(t.int), { x: 1 }, { z: 1 }],
  RequiredArrayKeys: [ONE_OR_MANY, t.record(t.int), { x: 1, y: 1 }, { z: 1 }],
  InArrayKeys: [ONE_OR_MANY, t.record(t.int), { x: 1 }, { z: 1 }],
  InArray: [[['words.*']], t.string, 'x', 'y'],
  Contains: [ONE_OR_MANY, t.array(t.string), ['x', 'y'], ['z']],
  DoesntContain: [ONE_OR_MANY, t.array(t.string), ['z'], ['x']],
  Distinct: [[...STRICT, ['strict', 'ignore_case']], t.array(t.string), ['x', 'y'], ['x', 'x']],

  DateType: [NONE, t.string, '2024-01-02', 'x'],
  DateFormat: [[['Y'], ['Y', 'Y-m'], [['Y', 'Y-m']]], t.date, '2024', 'x'],
  DateEquals: [MOMENT, t.date, '2024-01-02', '2024-01-03'],
  After: [MOMENT, t.date, '2024-01-03', '2024-01-02'],
  AfterOrEqual: [MOMENT, t.date, '2024-01-02', '2024-01-01'],
  Before: [MOMENT, t.date, '2024-01-01', '2024-01-02'],
  BeforeOrEqual: [MOMENT, t.date, '2024-01-02', '2024-01-03'],
  Timezone: [[[], ['Europe'], ['per_country', 'NO']], t.string, 'Europe/Oslo', 'x'],

  FileType: [NONE, t.unknown, note, 'x'],
  Image: [[[], ['allow_svg']], t.file, picture, note],
  Mimes: [[['png'], ['png', 'pdf'], [['png']]], t.file, picture, note],
  Mimetypes: [[['image/*'], ['image/png', 'image/gif'], [['image/*']]], t.file, picture, note],
  Extensions: [[['png'], ['png', 'pdf'], [['png']]], t.file, picture, note],
  Dimensions: [[[{ minWidth: 4 }], [{ width: 4, ratio: 2 }]], t.file, picture, note],

  Exists: [LOOKUP, t.string, 'taken', 'free'],
  Unique: [LOOKUP, t.string, 'free', 'taken'],
  Password: [[[], [{ min: 9 }], [{ min: 9, letters: true }]], t.string, 'long enough', 'x'],
  CurrentPassword: [[[], ['web']], t.string, 'taken', 'free'],
  Can: [[['edit'], ['edit', 1], ['edit', 1, { team: 2 }]], t.string, 'taken', 'free'],
};

const isTaken = (value) => value.startsWith('taken');
export const APP_OPTIONS = {
  lookup: async ({ values }) => values.map(isTaken),
  resolveHost: isTaken,
  currentPassword: isTaken,
  can: (_ability, value) => isTaken(value),
};
