import { hydrateAny } from '../data/data.js';
import { hydrate, readJson, unwrap } from '../data/hydrate.js';
import { DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import { isCalledByFindOperator } from '../guesses/find-operator.js';
import type { Class } from '../model/field-type.js';
import { isHandedOver } from '../model/handed-over.js';
import type { StoredReading } from '../model/origin.js';
import { storeShape } from '../output/stored-walk.js';
import { filledFields } from '../rule-set/loads.js';
import type { Shape } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { getOwn } from '../values/objects.js';
import { reviveShape } from './revive.js';

/** Null was to be stored by a column cast that is not `nullable`. */
export class NotNullableError extends TypeError {
  override readonly name = 'NotNullableError';

  constructor(target: Class) {
    super(
      `This ${target.name} column cannot be null. To allow it, use columnCast(${target.name}, { nullable: true }).`,
    );
  }
}

export interface ColumnCast<T, Null = never> {
  /** From an instance, an object or JSON text, to the JSON text to store. */
  to(value: undefined): undefined;
  to(value: unknown): string | Null;
  /** From the column's text, or from what a driver has already parsed of it. */
  from(stored: unknown): T | Null;
}

function hasNoFields({ name }: Class): never {
  throw definitionErrorAt(
    `columnCast(${name})`,
    'A class from defineType is stored as a field. Pass a class that has such a field.',
  );
}

/** JSON cannot hold a symbol, so input cannot pose as one. */
const isFindOperator = (value: unknown): boolean =>
  ['FindOperator', 'EqualOperator'].some((name) => getOwn(value, '@instanceof') === Symbol.for(name));

/** What was opened from a row is stored again as it was read, and so loses nothing. */
const openedBy = new WeakMap<object, StoredReading>();

/** Spreading an instance gives an object with property names, which may not be the input names. */
function usesPropertyNames({ fields }: Shape, value: unknown): boolean {
  const renamed = fields.filter(({ model, inputName }) => model.name !== inputName);
  const has = (key: string): boolean => getOwn(value, key) !== undefined;
  return renamed.some(({ model }) => has(model.name)) && !renamed.some(({ inputName }) => has(inputName));
}

/**
 * Keeps a data object in a text or JSON column. TypeORM takes the result as a column's `transformer`.
 *
 * @example
 * Column({ type: 'text', nullable: true, transformer: columnCast(Seo, { nullable: true }) })
 */
export function columnCast<T extends object>(target: Class<T>, options: { nullable: true }): ColumnCast<T, null>;
export function columnCast<T extends object>(target: Class<T>, options?: { nullable?: false }): ColumnCast<T>;
export function columnCast<T extends object>(target: Class<T>, options?: { nullable?: boolean }): ColumnCast<T, null>;
export function columnCast<T extends object>(target: Class<T>, { nullable = false } = {}): ColumnCast<T, null> {
  const shape = (reading?: StoredReading): Shape => {
    const ruleSet = ruleSetOf(target, undefined, undefined, reading);
    const held = filledFields(ruleSet).find(({ model }) => isHandedOver(model));
    if (held)
      throw definitionErrorAt(held.label, "A record or a server's value cannot be stored. Store a class without it.");
    return ruleSet.root.shape ?? hasNoFields(target);
  };
  const read = (stored: unknown, reading?: StoredReading): T =>
    unwrap(hydrate(target, reviveShape(shape(reading), stored), 'held', undefined, reading));
  const readings = new Set<StoredReading>(['with origins', 'as written']);

  /** A row does not say which release stored it, so the first reading that it fits is taken. */
  function open(stored: unknown): T {
    const unusable: StoredReading[] = [];
    const errors: unknown[] = [];
    for (const reading of readings) {
      try {
        const instance = read(stored, reading);
        for (const each of unusable) readings.delete(each);
        openedBy.set(instance, reading);
        return instance;
      } catch (error) {
        if (error instanceof DefinitionError) unusable.push(reading);
        else errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
    // A key that is no input has a type which no release could store.
    const instance = read(stored);
    readings.clear();
    return instance;
  }

  /** An ORM passes undefined for a column that is not being written or was not selected. */
  function unlessEmpty<Result>(given: unknown, convert: (value: unknown) => Result): Result | null | undefined {
    const value = unwrap(readJson(given));
    if (value === null && !nullable) throw new NotNullableError(target);
    return value === null || value === undefined ? value : convert(value);
  }

  function write(value: unknown): string {
    const reading = value instanceof target ? openedBy.get(value) : undefined;
    if (reading)
      return JSON.stringify(storeShape(shape(reading), unwrap(hydrate(target, value, 'held', undefined, reading))));
    const instance =
      usesPropertyNames(shape(), value) && !(value instanceof target) ? read(value) : unwrap(hydrateAny(target, value));
    return JSON.stringify(storeShape(shape(), instance));
  }

  function to(value: unknown): unknown {
    // TypeORM hands a transformer either the find operator or, as with the pattern of `Like`, what it holds.
    if (isFindOperator(value)) return value;
    try {
      return unlessEmpty(value, write);
    } catch (error) {
      const isOperand = (typeof value === 'string' || value === null) && !(error instanceof DefinitionError);
      if (isOperand && isCalledByFindOperator()) return value;
      throw error;
    }
  }

  // Every column of a left join that finds nothing is null.
  const from = (stored: unknown): unknown => (stored === null ? null : unlessEmpty(stored, open));

  return { to, from } as ColumnCast<T, null>;
}
