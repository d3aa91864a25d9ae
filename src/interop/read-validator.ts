import { DefinitionError } from '../errors/definition-error.js';
import type { Condition, Declarations } from '../model/declarations.js';
import type { Options } from '../model/options.js';
import { constraintRule, holds } from './constraint-rule.js';
import { constraintsOf, type ValidationMetadata } from './validator-store.js';

/** class-validator's own choice of decorators by `groups`, `strictGroups` and `always`. */
function isActive({ always, groups: own = [] }: ValidationMetadata, options: Options): boolean {
  if (always ?? (own.length === 0 && options.always)) return true;
  if (options.groups?.length) return own.some((group) => options.groups?.includes(group));
  return !(options.strictGroups && own.length > 0);
}

const isConstraint = ({ type }: ValidationMetadata): boolean => type === 'customValidation' || type === 'isDefined';

/** When a property is checked at all: never if its groups leave it no decorator, and not while each `validateIf` is false. */
function activityOf(all: readonly ValidationMetadata[], options: Options): Condition | undefined {
  const checks = all.filter((metadata) => isConstraint(metadata) || metadata.type === 'nestedValidation');
  const active = checks.filter((metadata) => isActive(metadata, options));
  if (checks.length === 0 || active.some(({ validateIf }) => validateIf === undefined)) return undefined;
  return (object, value) => active.some(({ validateIf }) => holds(validateIf as Condition, object, value));
}

export function readValidator(
  declarations: Declarations,
  validations: readonly ValidationMetadata[],
  options: Options,
): void {
  for (const [index, metadata] of validations.entries()) {
    const { traits, rules, conditions } = declarations.property(metadata.propertyName);
    const active = isActive(metadata, options);
    traits.constrained = true;

    if (metadata.type === 'nestedValidation') traits.nested = metadata.each ? 'each' : 'one';
    else if (metadata.type === 'conditionalValidation' && active) {
      if (metadata.name === 'isOptional') Object.assign(traits, { optional: true, nullable: true });
      else conditions.push((object, value) => holds(metadata.constraints?.[0] as Condition, object, value));
    } else if (isConstraint(metadata)) {
      const constraints = constraintsOf(metadata);
      if (constraints.length === 0) {
        throw new DefinitionError(
          `${metadata.constraintCls?.name} on ${metadata.propertyName} would never run. Add @ValidatorConstraint() to it.`,
        );
      }
      rules.push({
        position: index + 0.5,
        read: () => constraints.map((constraint) => constraintRule(metadata, constraint, !active)),
      });
    }
  }
  for (const [name, { traits }] of declarations.properties) {
    traits.activity =
      activityOf(
        validations.filter(({ propertyName }) => propertyName === name),
        options,
      ) ?? null;
  }
}
