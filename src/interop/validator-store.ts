import type { Class } from '../model/field-type.js';
import { isPlainObject } from '../values/objects.js';

export interface ValidationArguments {
  value: unknown;
  constraints: unknown[];
  targetName: string;
  object: object;
  property: string;
}

export interface Validator {
  validate(value: unknown, args: ValidationArguments): unknown;
  defaultMessage?(args: ValidationArguments): string;
}

export interface ConstraintMetadata {
  readonly target: new () => Validator;
  readonly name?: string;
  readonly async?: boolean;
  /** Asks the container of `useContainer`. */
  readonly instance: Validator;
}

export interface ValidationMetadata {
  readonly type: string;
  readonly name?: string;
  readonly target: { name: string };
  readonly propertyName: string;
  readonly constraintCls: new () => Validator;
  readonly constraints?: unknown[];
  readonly message?: string | ((args: ValidationArguments) => string);
  readonly groups?: string[];
  readonly always?: boolean;
  readonly each?: boolean;
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

interface ValidatorStore {
  /** One list for all classes, where class-validator 0.13 has made the store. */
  readonly validationMetadatas: Map<object, ValidationMetadata[]> | ValidationMetadata[];
  getTargetValidatorConstraints(target: object): ConstraintMetadata[];
}

/** Every copy of class-validator shares this global. Reading it spares apps that do not use the library its load time. */
export function validatorStore(): ValidatorStore | undefined {
  return (globalThis as { classValidatorMetadataStorage?: ValidatorStore }).classValidatorMetadataStorage;
}

const indexes = new WeakMap<object, { count: number; byClass: Map<object, ValidationMetadata[]> }>();

function validationsByClass(): ReadonlyMap<object, readonly ValidationMetadata[]> | undefined {
  const all = validatorStore()?.validationMetadatas;
  if (!Array.isArray(all)) return all;
  const { count, byClass } = indexes.get(all) ?? { count: 0, byClass: new Map() };
  for (const record of all.slice(count)) byClass.set(record.target, [...(byClass.get(record.target) ?? []), record]);
  indexes.set(all, { count: all.length, byClass });
  return byClass;
}

/** In the order in which the decorators ran. */
export function ownValidations(target: object): readonly ValidationMetadata[] {
  return validationsByClass()?.get(target) ?? [];
}

/** Helpers such as NestJS's PartialType copy records into plain objects, which say nothing of their origin. */
export const isCopy = (record: ValidationMetadata): boolean => isPlainObject(record);

export const validatedClasses = (): Class[] => [...(validationsByClass()?.keys() ?? [])] as Class[];

/** A copy shares its original's list of arguments, or else the class that a built-in decorator made for its constraint. */
export function classesCopiedFrom(target: object, property: string, among?: readonly Class[]): Class[] {
  const recordsOf = (owner: object, copied: boolean): unknown[] =>
    ownValidations(owner).flatMap(
      (each) =>
        (each.propertyName === property && isCopy(each) === copied && (each.constraints ?? each.constraintCls)) || [],
    );
  const copies = recordsOf(target, true);
  if (copies.length === 0) return [];
  const isSource = (owner: Class): boolean => recordsOf(owner, false).some((each) => copies.includes(each));
  return (among ?? validatedClasses()).filter((owner) => owner !== target && isSource(owner));
}

/** In class-validator 0.13, only the constraint has the name. */
export const nameOf = (record: ValidationMetadata): string | undefined =>
  'name' in record ? record.name : constraintsOf(record)[0]?.name;

export function constraintCount(target: object): number {
  return ownValidations(target).length;
}

export function constraintsOf({ constraintCls }: ValidationMetadata): readonly ConstraintMetadata[] {
  return validatorStore()?.getTargetValidatorConstraints(constraintCls) ?? [];
}
