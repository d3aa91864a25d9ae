import { isNumeric, type Kind, type ResolvedType } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import { AppliedRule, type Check, type ForeignTraits, type RuleDefinition } from '../model/rule.js';
import { ignoreRejection, isAsyncFunction, isThenable } from '../values/objects.js';
import { BUILT_INS, type BuiltIn } from './built-in-constraints.js';
import { bareArguments, builtInMessage, fullArguments, messageOf, valueShown } from './constraint-message.js';
import {
  type ConstraintMetadata,
  nameOf,
  type ValidationArguments,
  type ValidationMetadata,
  type Validator,
} from './validator-store.js';

/** `@ArrayUnique` calls `indexOf` for each item. With this list, that takes linear time in all. */
class IndexedList extends Array<unknown> {
  #firstIndexes: Map<unknown, number> | undefined;

  override indexOf(item: unknown): number {
    if (this.#firstIndexes === undefined) {
      this.#firstIndexes = new Map();
      for (let index = this.length - 1; index >= 0; index--) this.#firstIndexes.set(this[index], index);
    }
    return this.#firstIndexes.get(item) ?? -1;
  }
}

/**
 * A custom constraint may take a built-in's name, and even its message. A built-in answers at once, and never looks at
 * the object.
 */
function builtInFor(metadata: ValidationMetadata, constraint: ConstraintMetadata): BuiltIn | undefined {
  const builtIn = BUILT_INS.get(nameOf(metadata) ?? '');
  if (builtIn === undefined || constraint.async) return undefined;
  let isCustom = false;
  const args = Object.defineProperty(bareArguments(metadata, ''), 'object', {
    get() {
      isCustom = true;
      return {};
    },
  });
  try {
    const validator = new constraint.target();
    const message = validator.defaultMessage?.(args);
    if (!message?.includes('$property') || !message.includes(builtIn.says ?? '')) return undefined;
    for (const sample of ['a', 1]) if (tryValidator(validator, sample, args) === undefined) return undefined;
  } catch {
    return undefined;
  }
  return isCustom ? undefined : builtIn;
}

/** Undefined for a promise, which no built-in gives. */
function tryValidator(validator: Validator, value: unknown, args: ValidationArguments): boolean | undefined {
  try {
    const result = validator.validate(value, args);
    if (!isThenable(result)) return Boolean(result);
    ignoreRejection(result);
    return undefined;
  } catch {
    // Some throw on odd input, such as @IsEmail on half a surrogate pair.
    return false;
  }
}

/** A constraint judges the converted value, and a schema the one that was sent. For these kinds they are the same. */
const PLAIN_KINDS: readonly Kind[] = ['string', 'number', 'int', 'boolean', 'literal', 'array', 'unknown'];

function builtInDefinition(builtIn: BuiltIn, metadata: ValidationMetadata, validator: Validator): RuleDefinition {
  const constraints = (metadata.constraints ?? []) as never[];
  const name = nameOf(metadata);
  const args = bareArguments(metadata, undefined);
  const ask = (value: unknown): boolean => {
    const subject = name === 'arrayUnique' && Array.isArray(value) ? IndexedList.from(value) : value;
    return tryValidator(validator, subject, args) === true;
  };
  const implied = builtIn.implies?.(...constraints);
  const impliedKind = implied && resolveType(implied).type.kind;
  const sameAs = builtIn.sameAs?.(...constraints);

  return {
    check: () => builtIn.quick?.(ask, ...constraints) ?? ask,
    message: builtInMessage(metadata, validator),
    implies: implied && (() => implied),
    stage: builtIn.stage,
    onType({ kind }: ResolvedType) {
      if (sameAs?.includes(kind)) return 'same';
      return impliedKind === kind || (impliedKind === 'int' && kind === 'number') ? 'narrower' : undefined;
    },
    schema({ kind, type }) {
      const isSentAsHeld =
        type.kind === 'enum'
          ? type.cases.all.every((each) => each[type.cases.by] === each.member)
          : PLAIN_KINDS.includes(kind);
      const fits = impliedKind === undefined || impliedKind === kind || (isNumeric(impliedKind) && isNumeric(kind));
      return isSentAsHeld && fits ? builtIn.schema?.(...constraints) : undefined;
    },
    foreign: {
      identity: `class-validator ${name}`,
      failsAbsent: !ask(undefined),
      wordsAbsence: name === 'isDefined' || name === 'isNotEmpty',
      checksType: sameAs !== undefined,
    },
  };
}

function customDefinition(metadata: ValidationMetadata, constraint: ConstraintMetadata): RuleDefinition {
  // A constraint may note the cause on itself for `defaultMessage`, so a failure is worded before the next call.
  const messages = new WeakMap<object, Map<string, string | undefined>>();
  const check: Check = (value, context) => {
    const { instance } = constraint;
    const conclude = (result: unknown): boolean => {
      if (result) return true;
      const byPath = messages.get(context.object) ?? new Map<string, string | undefined>();
      messages.set(context.object, byPath.set(context.path, messageOf(metadata, instance, value, context)));
      return false;
    };
    // Leaving a field out must not be a way to get a 500.
    const recover = (error: unknown): boolean => {
      if (error instanceof TypeError && (value === undefined || value === null)) return false;
      throw error;
    };
    let result: unknown;
    try {
      result = instance.validate(value, fullArguments(metadata, value, context));
    } catch (error) {
      return recover(error);
    }
    return isThenable(result) ? Promise.resolve(result).then(conclude, recover) : conclude(result);
  };
  return {
    check: () => check,
    message: (value, context) =>
      messages.get(context.object)?.get(context.path) ?? messageOf(metadata, constraint.instance, value, context),
    async: constraint.async || isAsyncFunction(constraint.target.prototype.validate),
    foreign: {
      identity: constraint.name ? `class-validator ${constraint.name}` : constraint.target,
    },
  };
}

/** With the option `validateIf`, a constraint applies only sometimes, so nothing may be concluded from it. */
function conditional(definition: RuleDefinition, metadata: ValidationMetadata): RuleDefinition {
  const { validateIf } = metadata;
  if (validateIf === undefined) return definition;
  const check = definition.check?.() as Check;
  return {
    implies: definition.implies,
    async: definition.async,
    message: definition.message,
    check: () => (value, context) =>
      !holds(validateIf, context.object, valueShown(metadata, value, context)) || check(value, context),
    foreign: {
      ...(definition.foreign as ForeignTraits),
      failsAbsent: undefined,
      wordsAbsence: false,
      conditional: true,
    },
  };
}

/** A condition that throws, as `o.address.city` does without an address, cannot switch rules off. */
export function holds(condition: (object: object, value: unknown) => boolean, object: object, value: unknown): boolean {
  try {
    return Boolean(condition(object, value));
  } catch (error) {
    if (error instanceof TypeError) return true;
    throw error;
  }
}

export function constraintRule(
  metadata: ValidationMetadata,
  constraint: ConstraintMetadata,
  inactive: boolean,
): AppliedRule {
  const builtIn = builtInFor(metadata, constraint);
  const plain = builtIn
    ? builtInDefinition(builtIn, metadata, new constraint.target())
    : customDefinition(metadata, constraint);
  const definition = conditional(plain, metadata);
  const traits = definition.foreign as ForeignTraits;
  // One that `groups` switch off does not replace the parent's.
  const identity = inactive ? metadata : traits.identity;
  const foreign = { ...traits, identity, inactive, hasOwnMessage: Boolean(metadata.message) };
  const params = (): Record<string, unknown> =>
    builtIn && metadata.constraints?.length ? { constraints: metadata.constraints } : {};
  return new AppliedRule(
    constraint.name || metadata.type,
    metadata.constraints ?? [],
    { ...definition, params, foreign },
    { each: metadata.each },
  );
}

/** `@ValidateNested({ message })` checks nothing by itself. It words a value that is no object. */
export function nestedWording(metadata: ValidationMetadata): AppliedRule {
  return new AppliedRule(metadata.type, [], {
    stage: 'marker',
    itemwise: true,
    onType: ({ kind }) => (kind === 'class' || kind === 'union' ? 'same' : undefined),
    message: (value, context) => messageOf(metadata, undefined, value, context),
    foreign: { identity: `class-validator ${metadata.type}`, failsAbsent: false },
  });
}
