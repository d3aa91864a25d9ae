import type { EnumObject } from '../model/enum-cases.js';
import type { FieldType, Kind } from '../model/field-type.js';
import type { JsonSchema } from '../model/rule.js';
import { t } from '../model/t.js';
import { escapePattern, patternSchema } from '../wire/patterns.js';
import { isPlainEmail } from '../wire/plain-email.js';

/** What we know of one of class-validator's own constraints. Its verdicts still come from class-validator. */
export interface BuiltIn {
  readonly implies?: (...constraints: never[]) => FieldType;
  /** The kinds whose type check says all that the constraint does. */
  readonly sameAs?: (...constraints: never[]) => readonly Kind[];
  /** A quick test that is true only where the constraint passes. Where it is false, the constraint is asked. */
  readonly surely?: (...constraints: never[]) => ((value: unknown) => boolean) | undefined;
  readonly schema?: (...constraints: never[]) => JsonSchema | undefined;
  readonly stage?: 'size' | 'limit';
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

const lengthWithin = (min: number, max: number) => (value: unknown) =>
  typeof value === 'string' && value.length <= max && (value.length > 3 * min || startsWithCounted(value, min));

const numberWithin = (min: number, max: number) => (value: unknown) =>
  typeof value === 'number' && value >= min && value <= max;
const countWithin = (min: number, max: number) => (value: unknown) =>
  Array.isArray(value) && value.length >= min && value.length <= max;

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
    isString: { ...text, sameAs: () => ['string'] },
    isEmail: {
      ...text,
      surely: (options?: object) =>
        Object.keys(options ?? {}).length > 0 ? undefined : (value) => typeof value === 'string' && isPlainEmail(value),
      schema: () => ({ format: 'email' }),
    },
    isUrl: { ...text, schema: () => ({ format: 'uri' }) },
    isUuid: { ...text, schema: () => ({ format: 'uuid' }) },
    minLength: {
      ...text,
      surely: (min: number) => lengthWithin(min, Infinity),
      schema: (minLength: number) => ({ minLength }),
    },
    maxLength: {
      ...text,
      surely: (max: number) => lengthWithin(0, max),
      schema: (maxLength: number) => ({ maxLength }),
    },
    isLength: {
      ...text,
      surely: (min: number, max?: number) => lengthWithin(min, max ?? Infinity),
      schema: (minLength: number, maxLength?: number) =>
        maxLength === undefined ? { minLength } : { minLength, maxLength },
    },
    matches: {
      ...text,
      surely: (pattern: unknown) =>
        pattern instanceof RegExp && !pattern.global && !pattern.sticky
          ? (value) => typeof value === 'string' && pattern.test(value)
          : undefined,
      schema: (pattern: string | RegExp, flags?: string) =>
        patternSchema(pattern instanceof RegExp ? pattern : new RegExp(pattern, flags)),
    },
    contains: { ...text, schema: (seed: string) => ({ pattern: escapePattern(seed) }) },
    notContains: { ...text, schema: (seed: string) => not({ type: 'string', pattern: escapePattern(seed) }) },

    isInt: { implies: () => t.int, sameAs: () => ['int'], schema: () => ({ type: 'integer' }) },
    isNumber: {
      ...number,
      sameAs: (options?: { maxDecimalPlaces?: number }) =>
        options?.maxDecimalPlaces === undefined ? ['number', 'int'] : [],
    },
    min: {
      ...number,
      surely: (min: number) => numberWithin(min, Infinity),
      schema: (minimum: number) => ({ minimum }),
    },
    max: {
      ...number,
      surely: (max: number) => numberWithin(-Infinity, max),
      schema: (maximum: number) => ({ maximum }),
    },
    isPositive: {
      ...number,
      surely: () => numberWithin(Number.MIN_VALUE, Infinity),
      schema: () => ({ exclusiveMinimum: 0 }),
    },
    isNegative: {
      ...number,
      surely: () => numberWithin(-Infinity, -Number.MIN_VALUE),
      schema: () => ({ exclusiveMaximum: 0 }),
    },
    isDivisibleBy: number,

    isBoolean: { implies: () => t.boolean, sameAs: () => ['boolean'] },
    isEnum: {
      implies: (entity: EnumObject | string[]) => (Array.isArray(entity) ? t.literal(...entity) : t.enum(entity)),
      sameAs: () => [],
      surely(_entity: unknown, values: unknown[] = []) {
        return (value) => values.includes(value);
      },
      schema: (_entity: unknown, values: unknown[]) => oneOf(values),
    },
    isDate: { ...date, sameAs: () => ['date'] },
    minDate: date,
    maxDate: date,
    isObject: { ...object, sameAs: () => ['record', 'class', 'object', 'map'] },
    isNotEmptyObject: object,

    isArray: { ...list, sameAs: () => ['array', 'tuple'] },
    arrayNotEmpty: {
      ...list,
      stage: 'size',
      surely: () => countWithin(1, Infinity),
      schema: () => ({ minItems: 1 }),
    },
    arrayMinSize: {
      ...list,
      stage: 'size',
      surely: (min: number) => countWithin(min, Infinity),
      schema: (minItems: number) => ({ minItems }),
    },
    arrayMaxSize: {
      ...list,
      stage: 'limit',
      surely: (max: number) => countWithin(0, max),
      schema: (maxItems: number) => ({ maxItems }),
    },
    arrayContains: list,
    arrayNotContains: list,
    arrayUnique: list,

    isDefined: { surely: () => (value) => value !== undefined && value !== null, schema: () => not({ type: 'null' }) },
    isNotEmpty: {
      surely: () => (value) => value !== '' && value !== undefined && value !== null,
      schema: () => not({ enum: ['', null] }),
    },
    isEmpty: { schema: () => ({ enum: ['', null] }) },
    isIn: {
      surely: (values: unknown) => (Array.isArray(values) ? (value) => values.includes(value) : undefined),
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
