import type { Request } from 'express';
import type { EnumBy } from '../enums/enum-cases.js';
import { DefinitionError } from '../errors/definition-error.js';
import type { Caster } from '../model/declarations.js';
import type { OptionType } from '../model/option-types.js';
import { ANY, BOOLEAN, FUNCTION, listOfEach, oneOf, STRING } from '../model/option-types.js';
import { doubtDecorator, evenUncalled, type FieldDecorator, fieldDecorator, traitDecorator } from '../model/record.js';
import { type Infer, type TypeInput, toFieldType } from '../model/t.js';
import { definedOnly } from '../values/objects.js';
import { withKnownOptions } from './known-options.js';

export interface FieldOptions {
  /** The key may be absent. */
  readonly optional?: boolean;
  /** The value may be null. */
  readonly nullable?: boolean;
  /** How this field's enum cases are written in output. */
  readonly enums?: EnumBy;
  /** For the JSON Schema. */
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean;
}

const ENUMS_BY = oneOf('name', 'value');

const FIELD_OPTIONS = {
  optional: BOOLEAN,
  nullable: BOOLEAN,
  enums: ENUMS_BY,
  description: STRING,
  examples: listOfEach(ANY, 'a list'),
  deprecated: BOOLEAN,
} satisfies Record<keyof FieldOptions, OptionType>;

type Fits<Value, Property> = [Value] extends [Property]
  ? unknown
  : { '@Field lets in this type, which the property cannot hold': Value };

/** Compiles only on a property that can hold `Value`. */
export interface TypedFieldDecorator<Value> {
  <Target extends object, Key extends string | symbol | undefined>(
    target: Target & Fits<Value, Key extends keyof Target ? Target[Key] : unknown>,
    property: Key,
    descriptorOrIndex?: unknown,
  ): void;
  <Property>(value: undefined, context: ClassFieldDecoratorContext<unknown, Property> & Fits<Value, Property>): void;
  <Property>(value: unknown, context: ClassGetterDecoratorContext<unknown, Property> & Fits<Value, Property>): void;
}

/**
 * States a field's type, in place of the one that the transform would read from the source.
 *
 * @example
 * class CreatePost {
 *   @Field(String) title!: string;
 *   @Field([Tag], { optional: true }) tags?: Tag[];
 * }
 */
export function Field<const T extends TypeInput, const O extends FieldOptions = Record<never, never>>(
  type: T,
  options?: O & FieldOptions,
): TypedFieldDecorator<Infer<T> | (O extends { nullable: true } ? null : never)> {
  const decorator = traitDecorator(definedOnly({ ...options, type: toFieldType(type) }));
  return withKnownOptions(decorator, options, FIELD_OPTIONS) as TypedFieldDecorator<unknown>;
}

/** The key may be absent. The instance then has no such key. */
export const Optional = evenUncalled(() => traitDecorator({ optional: true }));

/** The property is no input, and no output either. */
export const Ignore = evenUncalled(() => traitDecorator({ ignored: true }));

/**
 * The field is read in and stored, but left out of output. With `unless`, the responses to some requests have it.
 *
 * @example
 * Hidden({ unless: (req) => req.user?.isAdmin })
 */
export const Hidden = evenUncalled((options?: { readonly unless?: (req: Request) => unknown }): FieldDecorator => {
  const shownTo = typeof options?.unless === 'function' ? options.unless : undefined;
  return withKnownOptions(traitDecorator(definedOnly({ hidden: true, shownTo })), options, { unless: FUNCTION });
});

/** The getter is written in output, through its return type. It is never read from input. */
export const Computed = evenUncalled(() => traitDecorator({ derived: true }));

/** The field's name on the wire: one for both directions, or `{ input, output }`. */
export function MapName(
  name: string | { readonly input?: string; readonly output?: string },
  output?: string,
): FieldDecorator {
  const names = typeof name === 'string' ? { input: name, output: output ?? name } : name;
  const decorator = traitDecorator(definedOnly({ inputName: names.input, outputName: names.output }));
  return withKnownOptions(decorator, names, { input: STRING, output: STRING });
}

/** How this field's enum cases are written in output. */
export function EnumsBy(by: EnumBy): FieldDecorator {
  return withKnownOptions(traitDecorator({ enums: by }), { by }, { by: ENUMS_BY });
}

/** Converts the value after its rules have passed (`in`), and again for output (`out`). See `casts`. */
export function Cast(caster: Caster): FieldDecorator {
  const decorator = traitDecorator({ cast: caster });
  // A caster may be an object with state of its own, so its other keys count only where it has none of ours.
  if (caster?.in || caster?.out || caster?.type) return decorator;
  return doubtDecorator({
    code: 'unclaimed',
    message: '@Cast has neither `in` nor `out`, so it does nothing. Give it { in, out }, or call one of `casts`.',
  });
}

/**
 * Tidies a value that has the field's type, before any rule. With `each`, it tidies each item.
 *
 * @example
 * Clean((email) => email.toLowerCase())
 */
// biome-ignore lint/suspicious/noExplicitAny: an inline function must be able to use its parameter without an annotation
export function Clean<Value = any>(
  clean: (value: Value) => Value,
  options?: { readonly each?: boolean },
): FieldDecorator {
  if (typeof clean !== 'function') throw new DefinitionError('@Clean needs a function.');
  const cleaner = { clean: clean as (value: unknown) => unknown, each: options?.each === true };
  // Decorators run from the bottom up.
  const decorator = fieldDecorator(({ traits }) =>
    Object.assign(traits, { cleaners: [cleaner, ...(traits.cleaners ?? [])] }),
  );
  return withKnownOptions(decorator, options, { each: BOOLEAN });
}

/** In a query or a form, the list is also read from separated values: `?ids=1,2`. */
export const Split = evenUncalled((separator: string = ','): FieldDecorator => {
  if (typeof separator !== 'string' || separator === '')
    throw new DefinitionError("@Split needs a separator, such as ','.");
  return traitDecorator({ separator });
});
