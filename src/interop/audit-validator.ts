import type { Doubt } from '../errors/warning.js';
import { type Declarations, ownDeclarations, type PropertyDeclaration } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { doubtsOf, hasStatic, idle, onStatic, unclaimedIn } from './unclaimed.js';
import {
  classesCopiedFrom,
  isCopy,
  nameOf,
  ownValidations,
  type ValidationMetadata,
  validatedClasses,
} from './validator-store.js';

// A message that is never shown loses nothing.
const COMMON = ['type', 'name', 'target', 'propertyName', 'groups', 'always', 'message'];
const OF_CONSTRAINTS = [...COMMON, 'constraintCls', 'constraints', 'each', 'validateIf'];

/** The types of record that `readValidator` reads, with their keys that act. */
const CLAIMED = new Map([
  ['customValidation', OF_CONSTRAINTS],
  ['isDefined', OF_CONSTRAINTS],
  ['nestedValidation', [...COMMON, 'each', 'validateIf']],
  ['conditionalValidation', [...COMMON, 'constraints']],
  ['whitelistValidation', COMMON],
]);

function doubtsAbout(metadata: ValidationMetadata): Doubt[] {
  const claimed = CLAIMED.get(metadata.type);
  if (claimed) return unclaimedIn(metadata, claimed, `class-validator's ${nameOf(metadata) ?? metadata.type}`);
  return metadata.type === 'promiseValidation'
    ? [idle('@ValidatePromise has no effect, as no value is awaited. Remove it, and declare the value that is sent.')]
    : [idle(`class-validator's record "${metadata.type}" is of no known type, so it has no effect. Use a constraint.`)];
}

// The constraints imply these as well, or they only describe.
const HARMLESS = ['type', 'optional', 'nullable', 'description', 'examples', 'deprecated'];

/** NestJS's mapped types copy only the records of the two libraries. */
function doubtsAboutCopies(target: Class, validations: readonly ValidationMetadata[]): Doubt[] {
  if (!validations.some(isCopy)) return [];
  const names = new Set(validations.filter(isCopy).map(({ propertyName }) => propertyName));
  const mixed = validatedClasses().filter((each) => ownDeclarations(each).length > 0);
  const saysMore = (ours: PropertyDeclaration | undefined): boolean =>
    Boolean(ours?.rules.length) ||
    Object.entries(ours?.traits ?? {}).some(([key, value]) => !HARMLESS.includes(key) && [value].flat().some(Boolean));
  return [...names].flatMap((name) =>
    classesCopiedFrom(target, name, mixed)
      .filter((source) => ownDeclarations(source).some(({ properties }) => saysMore(properties.get(name))))
      .map((source) =>
        idle(
          `It was mapped from ${source.name} without the typed-requests decorators of "${name}". Use PartialOf, PickOf or OmitOf.`,
        ),
      ),
  );
}

export function auditValidator(
  declarations: Declarations,
  target: Class,
  validations: readonly ValidationMetadata[],
): void {
  // A decorator of a static member is recorded for the class's own constructor, which is `Function`.
  for (const { propertyName } of ownValidations(target.constructor))
    if (hasStatic(target, propertyName)) declarations.doubts.push(onStatic(propertyName));
  declarations.doubts.push(...doubtsAboutCopies(target, validations));
  for (const metadata of validations) doubtsOf(declarations, metadata.propertyName).push(...doubtsAbout(metadata));
}
