import { outputOptions } from '../engine/build/output-options.js';
import type { Result } from '../engine/execute.js';
import { en } from '../errors/locales/en.js';
import { ValidationError } from '../errors/validation-error.js';
import { isText } from '../model/check-options.js';
import { type Class, classOf } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import { defaultToJson, type OutputOptions, toPlain } from '../output/plain.js';
import type { Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { deepEqual } from '../values/equality.js';
import { definedOnly, getOwn, setOwn } from '../values/objects.js';
import { asText, isEnvironment } from './environment.js';
import { hydrate, readJson, unwrap } from './hydrate.js';
import { safeParse } from './safe-parse.js';
import { type StandardSchema, standardSchema } from './standard-schema.js';

/** An object's properties without its methods. */
export type FieldsOf<T> = {
  [Key in keyof T as Key extends '~data'
    ? never
    : 0 extends 1 & T[Key]
      ? Key
      : T[Key] extends (...args: never[]) => unknown
        ? never
        : Key]: T[Key];
};

export function hydrateAny<T extends object>(target: Class<T>, input: unknown, options?: Options): Result<T> {
  if (isEnvironment(input)) return hydrateAny(target, { ...input }, asText(options));
  const read = readJson(input);
  if (!read.success) return read;
  const isHeld = read.data instanceof target || read.data instanceof Data;
  return hydrate(target, read.data, isHeld ? 'held' : options && isText(options) ? 'text' : 'json', options);
}

/**
 * A typed value that is made from input, compared, copied and written out. With the transform on, its properties'
 * types are its rules.
 *
 * @example
 * class Artist extends Data {
 *   name!: string;
 *   age?: Int;
 * }
 * Artist.from('{"name":"Nina"}').with({ age: 30 }).toPlain();
 */
export abstract class Data {
  /** Tells the transform that this is a data class. It does not exist at run time. */
  declare readonly '~data'?: true;

  /** From an object, JSON text or an instance. Checks types and casts, runs no declared rule, and throws a `ValidationError`. */
  static from<T extends Data>(this: Class<T>, input: unknown, options?: Options): T {
    return unwrap(hydrateAny(this, input, options));
  }

  /** Like `from`, but null for bad input. A mistake in the class still throws. */
  static tryFrom<T extends Data>(this: Class<T>, input: unknown, options?: Options): T | null {
    return hydrateAny(this, input, options).data ?? null;
  }

  /** Like `from`, and runs every rule and hook. */
  static async withValidation<T extends Data>(this: Class<T>, input: unknown, options?: Options): Promise<T> {
    return unwrap(await safeParse(this, unwrap(readJson(input)), options));
  }

  /** `from` for each item of a list. Errors start with the item's index. */
  static collect<T extends Data>(this: Class<T>, list: Iterable<unknown> | string, options?: Options): T[] {
    const items = unwrap(readJson(list));
    if (typeof items !== 'object' || items === null || !(Symbol.iterator in items)) {
      throw new ValidationError([{ path: '', rule: 'list', message: en['input.list'], params: {} }]);
    }
    return [...(items as Iterable<unknown>)].map((item, index) => {
      const result = hydrateAny(this, item, options);
      if (result.success) return result.data;
      throw new ValidationError(
        result.error.issues.map((issue) => ({ ...issue, path: [index, issue.path].join('.').replace(/\.$/, '') })),
      );
    });
  }

  /** A static member cannot name its subclass's type. `standardSchema(Class)` can. */
  // biome-ignore lint/suspicious/noExplicitAny: see above
  static get '~standard'(): StandardSchema<any>['~standard'] {
    return standardSchema(this as unknown as Class)['~standard'];
  }

  /** Whether `other` is of the same class, with equal values in all fields. */
  equals(other: unknown): boolean {
    if (!(other instanceof Data) || classOf(other) !== classOf(this)) return false;
    const { fields, rest, options, model } = ruleSetOf(classOf(this)).root.shape as Shape;
    const keepsKeys =
      rest || (outputOptions.get(this) ?? options).unknownKeys === 'keep' || options.unknownKeys === 'keep';
    const kept = keepsKeys ? Object.keys({ ...this, ...other }).filter((key) => !model?.ignored.includes(key)) : [];
    const names = [...fields.map((field) => field.model.name), ...kept];
    return names.every((name) => deepEqual(getOwn(this, name), getOwn(other, name)));
  }

  /** A deep copy. */
  clone(): this {
    return this.with({});
  }

  /** A deep copy with some fields changed, by property name. Throws a `ValidationError` on a wrong type. */
  with(changes: Partial<FieldsOf<this>>): this {
    const changed = Object.create(Object.getPrototypeOf(this));
    for (const [name, value] of [...Object.entries(this), ...Object.entries(changes)]) setOwn(changed, name, value);
    const options = definedOnly({ ...outputOptions.get(this), immutable: Object.isFrozen(this) || undefined });
    return unwrap(hydrate(classOf(this), changed, 'held', options));
  }

  /** Plain values under their output names, without hidden fields. Dates and bigints become text. */
  toPlain(options?: OutputOptions): Record<string, unknown> {
    return toPlain(this, options);
  }

  toJSON(): Record<string, unknown> {
    return this.toPlain();
  }
}

defaultToJson.add(Data.prototype.toJSON);

/**
 * A data class that describes a request. It may have the static hooks `authorize(req)`, `prepare(input, req)`,
 * `after(data, context)`, `messages` and `labels`.
 */
export abstract class TypedRequest extends Data {}
