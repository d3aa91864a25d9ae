import { classOf } from '../model/field-type.js';
import type { WalkContext } from '../model/rule.js';
import type { Dictionary } from '../values/objects.js';
import type { ValidationArguments, ValidationMetadata, Validator } from './validator-store.js';

/** With `each`, class-validator shows its constraints and messages the whole list. */
export function valueShown({ each, propertyName }: ValidationMetadata, value: unknown, context: WalkContext): unknown {
  return each ? ((context.object as Dictionary)[propertyName] ?? value) : value;
}

/** For a built-in constraint, which does not look at the object. */
export function bareArguments(metadata: ValidationMetadata, value: unknown): ValidationArguments {
  const { target, propertyName: property, constraints } = metadata;
  return { targetName: target.name, property, object: {}, value, constraints: constraints as unknown[] };
}

/** For the app's code, which may spread these or assign to them. */
export function fullArguments(metadata: ValidationMetadata, value: unknown, context: WalkContext): ValidationArguments {
  const { object } = context;
  return {
    targetName: classOf(object).name,
    property: metadata.propertyName,
    object,
    value: valueShown(metadata, value, context),
    constraints: metadata.constraints as unknown[],
  };
}

function printConstraint(constraint: unknown): string {
  if (Array.isArray(constraint)) return constraint.join(', ');
  return String(typeof constraint === 'symbol' ? constraint.description : constraint);
}

/** In one pass, so that a submitted "$property" stays text. */
function fill(
  template: unknown,
  { property, targetName, value, constraints }: ValidationArguments,
): string | undefined {
  if (typeof template !== 'string' || template === '') return undefined;
  return template.replace(/\$(?:constraint([1-9]\d*)|value|property|target)/g, (token, index?: string) => {
    if (token === '$property') return property;
    if (token === '$target') return targetName;
    if (token === '$value') return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : token;
    return Number(index) <= constraints?.length ? printConstraint(constraints[Number(index) - 1]) : token;
  });
}

/** The message that the decorator was given, or else the constraint's default. */
export function messageOf(
  metadata: ValidationMetadata,
  validator: Validator | undefined,
  value: unknown,
  context: WalkContext,
): string | undefined {
  const args = fullArguments(metadata, value, context);
  const given = metadata.message || validator?.defaultMessage?.(args);
  return fill(typeof given === 'function' ? given(args) : given, args);
}

/** The same, without making the object where the message has no use for it. */
export function builtInMessage(
  metadata: ValidationMetadata,
  validator: Validator,
): (value: unknown, context: WalkContext) => string | undefined {
  const { message, each } = metadata;
  if (each || typeof message === 'function' || message?.includes('$target'))
    return (value, context) => messageOf(metadata, validator, value, context);
  return (value) => {
    const args = bareArguments(metadata, value);
    return fill(message || validator.defaultMessage?.(args), args);
  };
}
