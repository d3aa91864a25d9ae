import { DefinitionError } from '../errors/definition-error.js';
import { isIsOptional } from '../guesses/is-optional.js';
import {
  type Condition,
  type Declarations,
  lineageOf,
  ownDeclarations,
  type PropertyDeclaration,
  type PropertyTraits,
} from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { groupsOf, type Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { constraintRule, holds, nestedWording } from './constraint-rule.js';
import { constraintsOf, nameOf, ownValidations, type ValidationMetadata } from './validator-store.js';

/** class-validator's own choice of decorators by `groups`, `strictGroups` and `always`. */
function isActive({ always, groups: own = [] }: ValidationMetadata, options: Options): boolean {
  if (always ?? (own.length === 0 && options.always)) return true;
  const groups = groupsOf(options);
  if (groups?.length) return own.some((group) => groups.includes(group));
  return !(options.strictGroups && own.length > 0);
}

const isConstraint = ({ type }: ValidationMetadata): boolean => type === 'customValidation' || type === 'isDefined';

const isCheck = (metadata: ValidationMetadata): boolean =>
  isConstraint(metadata) || metadata.type === 'nestedValidation';

/** The records of a class, its ancestors and the classes that `PartialOf` and its like have made them from. */
function allValidations(target: Class): ValidationMetadata[] {
  return lineageOf(target).flatMap((layer) => [
    ...ownDeclarations(layer).flatMap(({ derivation }) => (derivation ? allValidations(derivation.source) : [])),
    ...ownValidations(layer),
  ]);
}

/** When a property is checked at all: never if its groups leave it no decorator, and not while each `validateIf` is false. */
function activityOf({ target, propertyName }: ValidationMetadata, options: Options): PropertyTraits {
  const checks = allValidations(target as Class).filter(
    (each) => each.propertyName === propertyName && isCheck(each) && isActive(each, options),
  );
  const isReplaced = (old: ValidationMetadata, index: number): boolean =>
    nameOf(old) !== undefined &&
    checks
      .slice(index)
      .some((added) => added.target !== old.target && nameOf(added) === nameOf(old) && !added.each === !old.each);
  const conditions = checks.filter((each, index) => !isReplaced(each, index)).map(({ validateIf }) => validateIf);
  const activity: Condition = (object, value) => conditions.some((each) => holds(each as Condition, object, value));
  return { activity: conditions.includes(undefined) ? null : activity, outsideGroups: checks.length === 0 };
}

function readCondition({ traits, conditions }: PropertyDeclaration, metadata: ValidationMetadata): void {
  traits.skipsNullish ??= false;
  if (isIsOptional(metadata)) Object.assign(traits, { optional: true, nullable: true, skipsNullish: true });
  else conditions.push((object, value) => holds(metadata.constraints?.[0] as Condition, object, value));
}

function rulesOf(metadata: ValidationMetadata, inactive: boolean): () => AppliedRule[] {
  const constraints = constraintsOf(metadata);
  if (constraints.length === 0) {
    throw new DefinitionError(
      `${metadata.constraintCls?.name} on ${metadata.propertyName} would never run. Add @ValidatorConstraint() to it.`,
    );
  }
  return () => constraints.map((constraint) => constraintRule(metadata, constraint, inactive));
}

// `@ValidateNested` puts this in its record where it is given no message.
const NESTED_DEFAULT = /^(?:each value in )?nested property \$property must be either object or array$/;

export function readValidator(
  declarations: Declarations,
  validations: readonly ValidationMetadata[],
  options: Options,
): void {
  for (const [index, metadata] of validations.entries()) {
    const property = declarations.property(metadata.propertyName);
    const { traits, rules } = property;
    const active = isActive(metadata, options);
    const position = index + 0.5;
    traits.constrained = true;
    if (active) traits.isListed = true;
    if (isCheck(metadata) && traits.activity === undefined) Object.assign(traits, activityOf(metadata, options));
    if (metadata.type === 'conditionalValidation') traits.hasCondition = true;

    if (isConstraint(metadata)) rules.push({ position, read: rulesOf(metadata, !active) });
    else if (metadata.type === 'conditionalValidation' && active) readCondition(property, metadata);
    else if (metadata.type === 'nestedValidation') {
      traits.nested = metadata.each ? 'each' : 'one';
      if (metadata.message && !NESTED_DEFAULT.test(String(metadata.message)))
        rules.push({ position, read: () => [nestedWording(metadata)] });
    }
  }
}
