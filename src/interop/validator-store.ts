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
  readonly validationMetadatas: Map<object, ValidationMetadata[]>;
  getTargetValidatorConstraints(target: object): ConstraintMetadata[];
}

/** Every copy of class-validator shares this global. Reading it spares apps that do not use the library its load time. */
export function validatorStore(): ValidatorStore | undefined {
  return (globalThis as { classValidatorMetadataStorage?: ValidatorStore }).classValidatorMetadataStorage;
}

/** In the order in which the decorators ran. */
export function ownValidations(target: object): readonly ValidationMetadata[] {
  return validatorStore()?.validationMetadatas.get(target) ?? [];
}

export function constraintCount(target: object): number {
  return ownValidations(target).length;
}

export function constraintsOf({ constraintCls }: ValidationMetadata): readonly ConstraintMetadata[] {
  return validatorStore()?.getTargetValidatorConstraints(constraintCls) ?? [];
}
