import { classOf, isNumeric, type Kind, type ResolvedType } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import { AppliedRule, type Check, type ForeignTraits, type RuleDefinition, type WalkContext } from '../model/rule.js';
import { isAsyncFunction, isThenable } from '../wire/objects.js';
import { BUILT_INS, type BuiltIn } from './built-in-constraints.js';
import type { ConstraintMetadata, ValidationArguments, ValidationMetadata, Validator } from './validator-store.js';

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

function argumentsFor(metadata: ValidationMetadata, value: unknown, context?: WalkContext): ValidationArguments {
  return {
    // With `each`, class-validator shows its constraints and messages the whole list.
    value: metadata.each && context ? context.parent : value,
    constraints: metadata.constraints as unknown[],
    property: metadata.propertyName,
    // Getters, since making the object reads every field, and few constraints look at it.
    get targetName() {
      return context ? classOf(context.object).name : metadata.target.name;
    },
    get object() {
      return context?.object ?? {};
    },
  };
}

function messageFor(metadata: ValidationMetadata, validator: () => Validator): RuleDefinition['message'] {
  return (value, context) => {
    const args = argumentsFor(metadata, value, context);
    const given = metadata.message || validator().defaultMessage?.(args);
    const template = typeof given === 'function' ? given(args) : given;
    // One pass, so that a submitted "$property" stays text.
    const message = template?.replace(/\$(?:constraint(\d+)|value|property|target)/g, (token, index?: string) => {
      if (token === '$property') return args.property;
      if (token === '$target') return args.targetName;
      if (token === '$value')
        return ['string', 'number', 'boolean'].includes(typeof args.value) ? String(args.value) : token;
      if (Number(index) > (args.constraints?.length ?? 0)) return token;
      const constraint = args.constraints[Number(index) - 1];
      return Array.isArray(constraint) ? constraint.join(', ') : String(constraint);
    });
    return message || undefined;
  };
}

/** A custom constraint may take a built-in's name. The built-ins all have `$property` in their message. */
function builtInFor(metadata: ValidationMetadata, constraint: ConstraintMetadata): BuiltIn | undefined {
  const builtIn = BUILT_INS.get(metadata.name ?? '');
  if (builtIn === undefined || constraint.async) return undefined;
  try {
    return new constraint.target().defaultMessage?.(argumentsFor(metadata, '')).includes('$property')
      ? builtIn
      : undefined;
  } catch {
    return undefined;
  }
}

/** A constraint judges the converted value, and a schema the one that was sent. For these kinds they are the same. */
const PLAIN_KINDS: readonly Kind[] = ['string', 'number', 'int', 'boolean', 'literal', 'array', 'unknown'];

function builtInDefinition(builtIn: BuiltIn, metadata: ValidationMetadata, validator: Validator): RuleDefinition {
  const constraints = (metadata.constraints ?? []) as never[];
  const args = argumentsFor(metadata, undefined);
  const ask = (value: unknown): boolean => {
    try {
      const subject = metadata.name === 'arrayUnique' && Array.isArray(value) ? IndexedList.from(value) : value;
      return Boolean(validator.validate(subject, args));
    } catch {
      // Some throw on odd input, such as @IsEmail on half a surrogate pair.
      return false;
    }
  };
  const surely = builtIn.surely?.(...constraints);
  const implied = builtIn.implies?.(...constraints);
  const impliedKind = implied && resolveType(implied).type.kind;
  const sameAs = builtIn.sameAs?.(...constraints);

  return {
    check: () => (surely ? (value) => surely(value) || ask(value) : ask),
    message: messageFor(metadata, () => validator),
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
      identity: `class-validator ${metadata.name}`,
      failsAbsent: !metadata.each && !ask(undefined),
      wordsAbsence: !metadata.each && (metadata.name === 'isDefined' || metadata.name === 'isNotEmpty'),
      checksType: sameAs !== undefined,
    },
  };
}

function customDefinition(metadata: ValidationMetadata, constraint: ConstraintMetadata): RuleDefinition {
  const check: Check = (value, context) => {
    try {
      const result = constraint.instance.validate(value, argumentsFor(metadata, value, context));
      return isThenable(result) ? Promise.resolve(result).then(Boolean) : Boolean(result);
    } catch (error) {
      // Leaving a field out must not be a way to get a 500.
      if (error instanceof TypeError && (value === undefined || value === null)) return false;
      throw error;
    }
  };
  return {
    check: () => check,
    message: messageFor(metadata, () => constraint.instance),
    async: constraint.async || isAsyncFunction(constraint.target.prototype.validate),
    foreign: {
      identity: constraint.name ? `class-validator ${constraint.name}` : constraint.target,
    },
  };
}

/** With the option `validateIf`, a constraint applies only sometimes, so nothing may be concluded from it. */
function conditional(definition: RuleDefinition, { validateIf, each }: ValidationMetadata): RuleDefinition {
  if (validateIf === undefined) return definition;
  const check = definition.check?.() as Check;
  return {
    implies: definition.implies,
    async: definition.async,
    message: definition.message,
    check: () => (value, context) =>
      !holds(validateIf, context.object, each ? context.parent : value) || check(value, context),
    foreign: {
      ...(definition.foreign as ForeignTraits),
      failsAbsent: undefined,
      wordsAbsence: false,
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
  const foreign = { ...(definition.foreign as ForeignTraits), inactive };
  const params = (): Record<string, unknown> =>
    builtIn && metadata.constraints?.length ? { constraints: metadata.constraints } : {};
  return new AppliedRule(
    constraint.name || metadata.type,
    metadata.constraints ?? [],
    { ...definition, params, foreign },
    { each: metadata.each },
  );
}
