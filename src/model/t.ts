import { DefinitionError } from '../errors/definition-error.js';
import { isPlainObject, mapValues } from '../wire/objects.js';
import { UploadedFile } from '../wire/uploaded-file.js';
import { type EnumBy, type EnumObject, type EnumProvider, enumCases, isEnumProvider } from './enum-cases.js';
import { type Class, type FieldType, fieldType, type Int, isFieldType, type Literal } from './field-type.js';

/** A `t` value, or its shorthand: `String`, `Date`, an enum, a class, `() => Class`, `[T]`. */
export type TypeInput =
  FieldType | EnumObject | EnumProvider | { readonly prototype: object } | readonly [TypeInput] | (() => TypeInput);

type CaseOf<E> = E extends { cases(): unknown; readonly prototype: infer Case extends object }
  ? Case
  : E extends EnumProvider<infer Case>
    ? Case
    : E[keyof E];

/** The TypeScript type of the values that a `TypeInput` lets through. */
export type Infer<T> =
  T extends FieldType<infer Value>
    ? Value
    : T extends StringConstructor
      ? string
      : T extends NumberConstructor
        ? number
        : T extends BooleanConstructor
          ? boolean
          : T extends BigIntConstructor
            ? bigint
            : T extends DateConstructor
              ? Date
              : T extends readonly [infer Item]
                ? Infer<Item>[]
                : T extends () => infer Result
                  ? Infer<Result>
                  : T extends { cases(): unknown }
                    ? CaseOf<T>
                    : T extends { readonly prototype: infer Instance extends object }
                      ? Instance
                      : T[keyof T];

type InferFields<F> = { -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: Infer<F[K]> } & {
  -readonly [K in keyof F as undefined extends Infer<F[K]> ? K : never]?: Exclude<Infer<F[K]>, undefined>;
};

/** Put off until the class is used, when every import has settled and an error can name the field. */
function lazy<T>(make: () => FieldType): FieldType<T> {
  let made: FieldType | undefined;
  return fieldType({ kind: 'lazy', get: () => (made ??= make()) });
}

const collection = <T>(kind: 'array' | 'set' | 'map' | 'record', item: TypeInput): FieldType<T> =>
  fieldType({ kind, item: toFieldType(item) });

/**
 * Types for `@Field`.
 *
 * @example
 * class Search {
 *   @Field(t.array(t.literal('new', 'used'))) conditions!: ('new' | 'used')[];
 * }
 */
export const t = {
  string: fieldType<string>({ kind: 'string' }),
  number: fieldType<number>({ kind: 'number' }),
  int: fieldType<Int>({ kind: 'int' }),
  boolean: fieldType<boolean>({ kind: 'boolean' }),
  bigint: fieldType<bigint>({ kind: 'bigint' }),
  date: fieldType<Date>({ kind: 'date' }),
  file: fieldType<UploadedFile>({ kind: 'file' }),
  unknown: fieldType<unknown>({ kind: 'unknown' }),
  literal: <const Values extends Literal[]>(...values: Values): FieldType<Values[number]> =>
    fieldType({ kind: 'literal', values }),
  enum: <E extends EnumObject | EnumProvider>(source: E, options: { by?: EnumBy } = {}): FieldType<CaseOf<E>> =>
    lazy(() => fieldType({ kind: 'enum', cases: enumCases(source ?? notAType(source), options.by) })),
  array: <const T extends TypeInput>(item: T): FieldType<Infer<T>[]> => collection('array', item),
  set: <const T extends TypeInput>(item: T): FieldType<Set<Infer<T>>> => collection('set', item),
  map: <const T extends TypeInput>(value: T): FieldType<Map<string, Infer<T>>> => collection('map', value),
  record: <const T extends TypeInput>(value: T): FieldType<Record<string, Infer<T>>> => collection('record', value),
  tuple: <const Items extends TypeInput[]>(
    ...items: Items
  ): FieldType<{ -readonly [K in keyof Items]: Infer<Items[K]> }> =>
    fieldType({ kind: 'tuple', items: items.map(toFieldType) }),
  object: <const Fields extends Record<string, TypeInput>>(fields: Fields): FieldType<InferFields<Fields>> =>
    fieldType({ kind: 'object', fields: mapValues(fields, toFieldType) }),
  union: <const Members extends TypeInput[]>(...members: Members): FieldType<Infer<Members[number]>> =>
    fieldType({ kind: 'union', members: members.map(toFieldType) }),
  /** For a key of `t.object`. A field takes `@Field(type, { optional: true })`. */
  optional: <const T extends TypeInput>(type: T): FieldType<Infer<T> | undefined> => ({
    ...lazy(() => toFieldType(type)),
    optional: true,
  }),
  nullable: <const T extends TypeInput>(type: T): FieldType<Infer<T> | null> => ({
    ...lazy(() => toFieldType(type)),
    nullable: true,
  }),
};

const CONSTRUCTORS = new Map<unknown, FieldType>([
  [String, t.string],
  [Number, t.number],
  [Boolean, t.boolean],
  [BigInt, t.bigint],
  [Date, t.date],
  [UploadedFile, t.file],
]);

function notAType(input: unknown): never {
  const hint =
    input === undefined ? 'In an import cycle, write `() => Class`.' : 'Use a value of `t`, a class or an enum.';
  const shown = typeof input === 'function' ? input.name : Array.isArray(input) ? 'This list' : String(input);
  throw new DefinitionError(`${shown} is not a field type. ${hint}`);
}

export function toFieldType(input: TypeInput): FieldType {
  if (isFieldType(input)) return input;
  const known = CONSTRUCTORS.get(input);
  if (known) return known;
  if (Array.isArray(input) && input.length === 1) return collection('array', input[0]);
  if (isEnumProvider(input) || isPlainObject(input)) return t.enum(input as EnumObject);
  if (typeof input !== 'function' || [Array, Object, Set, Map].includes(input as never))
    return lazy(() => notAType(input));
  if (input.prototype === undefined) return lazy(() => toFieldType((input as () => TypeInput)()));
  return fieldType({ kind: 'class', target: input as unknown as Class });
}
