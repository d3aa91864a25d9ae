import type { EnumObject } from '../enums/enum-cases.js';
import type { JsonSchema } from '../kinds/kind.js';
import type { FieldType, Kind } from '../model/field-type.js';
import { t } from '../model/t.js';
import { escapePattern, patternSchema } from '../values/patterns.js';
import { isPlainEmail } from '../wire/plain-email.js';

type Test = (value: unknown) => boolean;

/** What we know of one of class-validator's own constraints. Its verdicts still come from class-validator. */
export interface BuiltIn {
  readonly implies?: (...constraints: never[]) => FieldType;
  /** The kinds whose type check says all that the constraint does. */
  readonly sameAs?: (...constraints: never[]) => readonly Kind[];
  /** Passes the usual values by itself, and leaves the rest to `ask`. Each is one small function, so that it is inlined. */
  readonly quick?: (ask: Test, ...constraints: never[]) => Test;
  /** A part of its default message, for one that is not always asked. A custom constraint may have taken its name. */
  readonly says?: string;
  readonly schema?: (...constraints: never[]) => JsonSchema | undefined;
  readonly stage?: 'size' | 'limit' | 'moment';
}

const ON_STRINGS = `
  IsFirebasePushId isAlpha isAlphanumeric isAscii isBIC isBase32 isBase58 isBase64 isBooleanString isBtcAddress isByteLength
  isCreditCard isCurrency isDataURI isDateString isDecimal isEAN isEthereumAddress isFqdn isFullWidth isHSL isHalfWidth isHash
  isHexColor isHexadecimal isIBAN isISO31661Alpha2 isISO31661Alpha3 isISO31661Numeric isISO4217CurrencyCode isISO6391 isISRC isISSN
  isIdentityCard isIp isIsbn isIsin isIso8601 isJson isJwt isLatLong isLocale isLowercase isMacAddress isMagnetURI isMilitaryTime
  isMimeType isMobilePhone isMongoId isMultibyte isNumberString isOctal isPassportNumber isPhoneNumber isPort isPostalCode isRFC3339
  isRgbColor isSemVer isStrongPassword isSurrogatePair isTaxId isTimeZone isUppercase isVariableWidth`;

const text = { implies: () => t.string };
const number = { implies: () => t.number };
const list = { implies: () => t.array(t.unknown) };
const date = { implies: () => t.date };
const object = { implies: () => t.record(t.unknown) };

/** class-validator does not count the second half of a surrogate pair, or a variation selector. Both are above 0xD800. */
function startsWithCounted(text: string, count: number): boolean {
  for (let index = 0; index < count; index++) if (!(text.charCodeAt(index) < 0xd800)) return false;
  return true;
}

function lengthWithin(ask: Test, min: number, max: number): Test {
  // One counted character takes at most three code units.
  const safe = 3 * min;
  const askShort: Test = (value) =>
    (typeof value === 'string' && value.length <= max && startsWithCounted(value, min)) || ask(value);
  return (value) => (typeof value === 'string' && value.length >= safe && value.length <= max) || askShort(value);
}

function atLeast(ask: Test, min: number): Test {
  return (value) => (typeof value === 'number' && value >= min) || ask(value);
}

function atMost(ask: Test, max: number): Test {
  return (value) => (typeof value === 'number' && value <= max) || ask(value);
}

function countWithin(ask: Test, min: number, max: number): Test {
  return (value) => (Array.isArray(value) && value.length >= min && value.length <= max) || ask(value);
}

function among(ask: Test, values: unknown): Test {
  // `includes` would find NaN, which class-validator does not.
  return Array.isArray(values) ? (value) => values.indexOf(value) >= 0 || ask(value) : ask;
}

const isScalar = (value: unknown): boolean => value === null || ['string', 'number', 'boolean'].includes(typeof value);
const oneOf = (values: unknown): JsonSchema | undefined =>
  Array.isArray(values) && values.length > 0 && values.every(isScalar) ? { enum: [...new Set(values)] } : undefined;
const not = (schema: JsonSchema | undefined): JsonSchema | undefined => schema && { not: schema };

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    ...Object.fromEntries(
      ON_STRINGS.trim()
        .split(/\s+/)
        .map((name) => [name, text]),
    ),
    isString: { ...text, says: 'must be a string', sameAs: () => ['string'] },
    isEmail: {
      ...text,
      says: 'must be an email',
      quick: (ask, options?: object) =>
        Object.keys(options ?? {}).length > 0
          ? ask
          : (value) => (typeof value === 'string' && isPlainEmail(value)) || ask(value),
      schema: () => ({ format: 'email' }),
    },
    isUrl: { ...text, schema: () => ({ format: 'uri' }) },
    isUuid: { ...text, schema: () => ({ format: 'uuid' }) },
    minLength: {
      ...text,
      says: 'longer than or equal to $constraint1',
      quick: (ask, min: number) => lengthWithin(ask, min, Infinity),
      schema: (minLength: number) => ({ minLength }),
    },
    maxLength: {
      ...text,
      says: 'shorter than or equal to $constraint1',
      quick: (ask, max: number) => lengthWithin(ask, 0, max),
      schema: (maxLength: number) => ({ maxLength }),
    },
    isLength: {
      ...text,
      says: 'longer than or equal to $constraint1',
      quick: (ask, min: number, max = Infinity) => lengthWithin(ask, min, max),
      schema: (minLength: number, maxLength?: number) =>
        maxLength === undefined ? { minLength } : { minLength, maxLength },
    },
    matches: {
      ...text,
      says: '$constraint1 regular expression',
      quick: (ask, pattern: unknown) =>
        pattern instanceof RegExp && !pattern.global && !pattern.sticky
          ? (value) => (typeof value === 'string' && pattern.test(value)) || ask(value)
          : ask,
      schema: (pattern: string | RegExp, flags?: string) =>
        patternSchema(pattern instanceof RegExp ? pattern : new RegExp(pattern, flags)),
    },
    contains: { ...text, schema: (seed: string) => ({ pattern: escapePattern(seed) }) },
    notContains: { ...text, schema: (seed: string) => not({ type: 'string', pattern: escapePattern(seed) }) },

    isInt: {
      says: 'must be an integer number',
      implies: () => t.int,
      sameAs: () => ['int'],
      schema: () => ({ type: 'integer' }),
    },
    isNumber: {
      ...number,
      says: 'conforming to the specified constraints',
      sameAs: (options?: { maxDecimalPlaces?: number }) =>
        options?.maxDecimalPlaces === undefined ? ['number', 'int'] : [],
    },
    min: {
      ...number,
      says: 'not be less than $constraint1',
      quick: atLeast,
      schema: (minimum: number) => ({ minimum }),
    },
    max: {
      ...number,
      says: 'not be greater than $constraint1',
      quick: atMost,
      schema: (maximum: number) => ({ maximum }),
    },
    isPositive: {
      ...number,
      says: 'must be a positive number',
      quick: (ask) => atLeast(ask, Number.MIN_VALUE),
      schema: () => ({ exclusiveMinimum: 0 }),
    },
    isNegative: {
      ...number,
      says: 'must be a negative number',
      quick: (ask) => atMost(ask, -Number.MIN_VALUE),
      schema: () => ({ exclusiveMaximum: 0 }),
    },
    isDivisibleBy: number,

    isBoolean: { says: 'must be a boolean value', implies: () => t.boolean, sameAs: () => ['boolean'] },
    isEnum: {
      implies: (entity: EnumObject | string[]) => (Array.isArray(entity) ? t.literal(...entity) : t.enum(entity)),
      sameAs: () => [],
      says: 'following values: $constraint2',
      quick: (ask, _entity: unknown, values: unknown) => among(ask, values),
      schema: (_entity: unknown, values: unknown[]) => oneOf(values),
    },
    isDate: { ...date, says: 'must be a Date instance', sameAs: () => ['date'] },
    minDate: { ...date, stage: 'moment' },
    maxDate: { ...date, stage: 'moment' },
    isObject: { ...object, says: 'must be an object', sameAs: () => ['record', 'class', 'object', 'map'] },
    isNotEmptyObject: object,

    isArray: { ...list, says: 'must be an array', sameAs: () => ['array', 'tuple'] },
    arrayNotEmpty: {
      ...list,
      stage: 'size',
      says: 'should not be empty',
      quick: (ask) => countWithin(ask, 1, Infinity),
      schema: () => ({ minItems: 1 }),
    },
    arrayMinSize: {
      ...list,
      stage: 'size',
      says: 'at least $constraint1 elements',
      quick: (ask, min: number) => countWithin(ask, min, Infinity),
      schema: (minItems: number) => ({ minItems }),
    },
    arrayMaxSize: {
      ...list,
      stage: 'limit',
      says: 'no more than $constraint1 elements',
      quick: (ask, max: number) => countWithin(ask, 0, max),
      schema: (maxItems: number) => ({ maxItems }),
    },
    arrayContains: list,
    arrayNotContains: list,
    arrayUnique: list,

    isDefined: {
      says: 'should not be null or undefined',
      quick: (ask) => (value) => (value !== undefined && value !== null) || ask(value),
      schema: () => not({ type: 'null' }),
    },
    isNotEmpty: {
      says: 'should not be empty',
      quick: (ask) => (value) => (value !== '' && value !== undefined && value !== null) || ask(value),
      schema: () => not({ enum: ['', null] }),
    },
    isEmpty: { schema: () => ({ enum: ['', null] }) },
    isIn: {
      says: 'following values: $constraint1',
      quick: among,
      schema: oneOf,
    },
    isNotIn: { schema: (values: unknown) => not(oneOf(values)) },
    equals: { schema: (value: unknown) => oneOf([value]) },
    notEquals: { schema: (value: unknown) => not(oneOf([value])) },
    isLatitude: {},
    isLongitude: {},
    isInstance: {},
  }),
);
