import {
  bitsOf,
  type EnumBy,
  type EnumObject,
  type EnumProvider,
  enumCases,
  isEnumProvider,
} from '../enums/enum-cases.js';
import { DefinitionError } from '../errors/definition-error.js';
import { isArrow } from '../guesses/is-arrow.js';
import * as catalogue from '../kinds/catalogue.js';
import type { ScalarKind } from '../kinds/kind.js';
import { KINDS, scalarKind } from '../kinds/kind-of.js';
import type { Literal } from '../kinds/named-values.js';
import { isPlainObject, mapValues } from '../values/objects.js';
import type { ResolvedType } from './field-type.js';
import { BRAND, type Class, type FieldType, fieldType, isFieldType, type Kind } from './field-type.js';
import { ANY, BOOLEAN, oneOf, reportStrayOptions } from './option-types.js';
import { otherVersionError } from './other-copies.js';
import { resolveType } from './resolve-type.js';
import { type Slot, templateType } from './template-pattern.js';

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
                  ? // The compiler also asks about `TypeInput` itself, which would have no end.
                    TypeInput extends Result
                    ? unknown
                    : Infer<Result>
                  : T extends { cases(): unknown }
                    ? CaseOf<T>
                    : T extends { readonly prototype: infer Instance extends object }
                      ? Instance
                      : T[keyof T];

type InferFields<F> = { -readonly [K in keyof F as undefined extends Infer<F[K]> ? never : K]: Infer<F[K]> } & {
  -readonly [K in keyof F as undefined extends Infer<F[K]> ? K : never]?: Exclude<Infer<F[K]>, undefined>;
};

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

type TemplatePart =
  string | FieldType<string | number | bigint> | StringConstructor | NumberConstructor | BigIntConstructor;

type PartText<Part> = Part extends string
  ? Part
  : Infer<Part> extends string
    ? string
    : Infer<Part> extends number
      ? `${number}`
      : `${bigint}`;

type Joined<Parts> = Parts extends readonly [infer First, ...infer Rest] ? `${PartText<First>}${Joined<Rest>}` : '';

/** Where the keys can be listed, a client need not send them all. */
type RecordOf<Key, Value> = { [Each in keyof KeysOf<Key>]: Value };

type KeysOf<Key> = [Key] extends [PropertyKey]
  ? Record<never, never> extends Record<Key, true>
    ? Record<Key, true>
    : Partial<Record<Key, true>>
  : never;

type WithRest<Fields, Rest> = [Rest] extends [never] ? Fields : Fields & Record<string, Infer<Rest>>;

/** Put off until the class is used, when every import has settled and an error can name the field. */
export function lazy<T>(make: () => FieldType): FieldType<T> {
  let made: FieldType | undefined;
  return fieldType({ kind: 'lazy', get: () => (made ??= make()) });
}

const collection = <T>(kind: 'array' | 'set' | 'map' | 'record', item: TypeInput): FieldType<T> =>
  fieldType({ kind, item: toFieldType(item) });

const keyKinds = (canBeKey: (kind: ScalarKind) => unknown): Kind[] =>
  (Object.keys(KINDS) as Kind[]).filter((name) => canBeKey(scalarKind(name) as ScalarKind));
const RECORD_KEYS = keyKinds(({ fromKey }) => fromKey);
const MAP_KEYS = keyKinds(({ lossy }) => !lossy).filter((name) => name !== 'never');

function checkKey(key: FieldType, allowed: readonly Kind[]): FieldType {
  const { type, optional, nullable } = resolveType(key);
  if (optional || nullable) throw new DefinitionError('A key is always text, so its type cannot be optional or null.');
  if (!allowed.includes(type.kind) && type.kind !== 'union') {
    throw new DefinitionError(
      `Its keys cannot be read from text. Their type must be one of: ${allowed.join(', ').replace('instance', 'a class from defineType')}.`,
    );
  }
  if (type.kind === 'union') for (const member of type.members) checkKey(member, allowed);
  if (type.kind === 'instance' && type.definition) checkKey(type.definition.wire, allowed);
  return key;
}

function dictionary<T>(kind: 'map' | 'record', item: TypeInput, options: { key?: TypeInput }): FieldType<T> {
  reportStrayOptions(`t.${kind}`, options, { key: ANY });
  if (!Object.hasOwn(options, 'key')) return collection(kind, item);
  const key = lazy(() => checkKey(toFieldType(options.key as TypeInput), kind === 'map' ? MAP_KEYS : RECORD_KEYS));
  return fieldType({ kind, item: toFieldType(item), key });
}

function template(parts: readonly TemplatePart[]): FieldType {
  const texts = [''];
  const slots: Slot[] = [];
  for (const part of parts) {
    if (typeof part === 'string') {
      texts.push(texts.pop() + part);
      continue;
    }
    const type = toFieldType(part);
    if (type === t.string) slots.push([]);
    else if (type.kind === 'number' || type.kind === 'int' || type.kind === 'bigint') slots.push(type.kind);
    else
      throw new DefinitionError(
        'A part of t.template is text, t.string, t.number, t.int or t.bigint. For other text, use t.pattern.',
      );
    texts.push('');
  }
  return templateType([{ texts, slots }]);
}

const json: FieldType<Json> = lazy((): FieldType => {
  const members = [t.string, t.number, t.boolean, collection('array', json), collection('record', json)];
  return { ...fieldType({ kind: 'union', members }), nullable: true };
});

type Catalogue = typeof catalogue;

const scalars = mapValues({ ...catalogue }, (_, kind) => fieldType({ kind } as ResolvedType)) as {
  [Name in keyof Catalogue]: FieldType<Catalogue[Name] extends ScalarKind<infer Value, infer _> ? Value : never>;
};

/** Users get it with `of`, from type-of.ts. */
export const t = {
  ...scalars,
  unknown: fieldType<unknown>({ kind: 'unknown' }),
  /** Any value that JSON can hold, null included. */
  json,
  /** A string that matches. `T` is the type that such a string has, such as a brand. */
  pattern: <T extends string = string>(pattern: RegExp): FieldType<NoInfer<T>> =>
    fieldType({ kind: 'string', pattern: new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, '')) }),
  /** A template literal type: `t.template('usr_', t.string)`. */
  template: <const Parts extends TemplatePart[]>(...parts: Parts): FieldType<Joined<Parts>> =>
    lazy(() => template(parts)),
  literal: <const Values extends Literal[]>(...values: Values): FieldType<Values[number]> =>
    fieldType({ kind: 'literal', values }),
  /** With `flags`, any combination of a numeric enum's bits is a value. */
  enum: <E extends EnumObject | EnumProvider>(
    source: E,
    options: { by?: EnumBy; flags?: boolean } = {},
  ): FieldType<CaseOf<E>> => {
    reportStrayOptions('t.enum', options, { by: oneOf('name', 'value'), flags: BOOLEAN });
    return lazy(() => {
      const cases = enumCases(source ?? notAType(source), options.by);
      return fieldType(options.flags ? { kind: 'int', bits: bitsOf(cases) } : { kind: 'enum', cases });
    });
  },
  array: <const T extends TypeInput>(item: T): FieldType<Infer<T>[]> => collection('array', item),
  set: <const T extends TypeInput>(item: T): FieldType<Set<Infer<T>>> => collection('set', item),
  map: <const T extends TypeInput, const Key extends TypeInput = StringConstructor>(
    value: T,
    options: { key?: Key } = {},
  ): FieldType<Map<Infer<Key>, Infer<T>>> => dictionary('map', value, options),
  record: <const T extends TypeInput, const Key extends TypeInput = StringConstructor>(
    value: T,
    options: { key?: Key } = {},
  ): FieldType<RecordOf<Infer<Key>, Infer<T>>> => dictionary('record', value, options),
  tuple: <const Items extends TypeInput[]>(
    ...items: Items
  ): FieldType<{ -readonly [K in keyof Items]: Infer<Items[K]> }> =>
    fieldType({ kind: 'tuple', items: items.map(toFieldType) }),
  /** `rest` is the type of the values under all other keys, as in an index signature. */
  object: <const Fields extends Record<string, TypeInput>, const Rest extends TypeInput = never>(
    fields: Fields,
    options: { rest?: Rest } = {},
  ): FieldType<WithRest<InferFields<Fields>, Rest>> => {
    reportStrayOptions('t.object', options, { rest: ANY });
    return fieldType({
      kind: 'object',
      fields: mapValues(fields, toFieldType),
      rest: Object.hasOwn(options, 'rest') ? collection('record', options.rest as TypeInput) : undefined,
    });
  },
  union: <const Members extends TypeInput[]>(...members: Members): FieldType<Infer<Members[number]>> =>
    fieldType({ kind: 'union', members: members.map(toFieldType) }),
  /** For a key of `t.object`. A field takes `@Field(type, { optional: true })`. */
  optional: <const T extends TypeInput>(type: T): FieldType<Infer<T> | undefined> =>
    Object.assign(
      lazy<Infer<T>>(() => toFieldType(type)),
      { optional: true },
    ),
  nullable: <const T extends TypeInput>(type: T): FieldType<Infer<T> | null> =>
    Object.assign(
      lazy<Infer<T>>(() => toFieldType(type)),
      { nullable: true },
    ),
};

const SHORTHANDS = Object.entries(scalars).flatMap(([name, type]) => {
  const shorthand = scalarKind(name)?.shorthand;
  return shorthand ? [{ type, shorthand, atLoad: shorthand() }] : [];
});

function notAType(input: unknown): never {
  const hint =
    input === undefined ? 'In an import cycle, write `() => Class`.' : 'Use a value of `t`, a class or an enum.';
  const shown = typeof input === 'function' ? input.name : Array.isArray(input) ? 'This list' : String(input);
  throw new DefinitionError(`${shown} is not a field type. ${hint}`);
}

export function toFieldType(input: TypeInput): FieldType {
  if (isFieldType(input)) return input;
  // Fake timers replace the global `Date`.
  const known = SHORTHANDS.find(({ shorthand, atLoad }) => input === atLoad || input === shorthand());
  if (known) return known.type;
  if (Array.isArray(input) && input.length === 1) return collection('array', input[0]);
  if (isPlainObject(input) && Object.getOwnPropertySymbols(input).some((key) => key.description === BRAND.description))
    return lazy(() => {
      throw otherVersionError('Its type comes from the `t` of');
    });
  if (isEnumProvider(input) || isPlainObject(input)) return t.enum(input as EnumObject);
  if (typeof input !== 'function' || [Array, Object, Set, Map].includes(input as never))
    return lazy(() => notAType(input));
  if (isArrow(input)) return lazy(() => toFieldType((input as () => TypeInput)()));
  return fieldType({ kind: 'class', target: input as unknown as Class });
}
