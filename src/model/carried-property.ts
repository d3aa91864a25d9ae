import { DefinitionError } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { getOwn } from '../values/objects.js';
import { classOptionsOf } from './declarations.js';
import { type Class, type FieldType, fieldType } from './field-type.js';
import { hooksOf } from './hooks.js';
import { typeOfProperty } from './implied-type.js';
import { declaresFields, emptyProperty, isComputed, type MergedClass, type MergedProperty } from './merge-layers.js';
import type { Origin } from './origin.js';
import { resolveType } from './resolve-type.js';
import { restatedType } from './restated-type.js';
import type { PathRule } from './rule.js';
import { t } from './t.js';

interface Source {
  readonly target: Class;
  readonly merged: MergedClass;
  readonly declared: MergedProperty | undefined;
}

export function cannotKeep({ place }: Origin, problem: string): never {
  throw new DefinitionError(`${problem} Declare a class with these keys and their rules. (${place})`);
}

/** A hook is written for an instance with all its fields. A part of the class does without, as `PickOf` does. */
function checkHooks(target: Class, origin: Origin): void {
  const hook = (['after', 'prepare'] as const).find((name) => hooksOf(target)[name]);
  if (hook === undefined) return;
  const problem = `Its type is made from ${target.name}, whose \`${hook}\` hook runs only for a class.`;
  if (origin.isWhole)
    throw new DefinitionError(`${problem} Declare a class that extends ${target.name}. (${origin.place})`);
  report(
    'hook-not-run',
    `${origin.place}: ${problem} Use a class from PickOf, OmitOf or PartialOf, and give it the hooks that it needs.`,
  );
}

function defaultMaker(target: Class, name: string): (() => unknown) | undefined {
  // A schema asks which property it reads.
  const make = Object.assign((): unknown => getOwn(new target(), name), { reads: [target, name] });
  try {
    return make() === undefined ? undefined : make;
  } catch {
    // A constructor that needs its arguments shows no default, so the key is as required as its type says.
    return undefined;
  }
}

export const isSwitched = ({ conditions, activity }: MergedProperty): boolean =>
  conditions.length > 0 || Boolean(activity);

export const converts = ({ cast, cleaners = [], transformsIn, transformsOut }: MergedProperty): boolean =>
  cast !== undefined || cleaners.length + transformsIn.length + transformsOut.length > 0;

const looksAround = (property: MergedProperty): boolean =>
  isSwitched(property) ||
  property.rules.some(({ rule: { definition, args } }) => definition.references?.(...args).length);

/** `Required` and `NonNullable` overrule what allowed absence or null. */
function rulesThatStay(rules: readonly PathRule[], { optional, nullable }: Origin): PathRule[] {
  const isOverruled = (name: string): boolean =>
    (optional === 'removed' && /^(?:sometimes$|required_|present_)/.test(name)) ||
    (nullable === 'removed' && name === 'nullable');
  return rules.filter(({ path, rule }) => path.length > 0 || !isOverruled(rule.name));
}

/** The source's type is all that a class with the transform has, while decorators may know better. */
function valueType(source: MergedProperty, written: FieldType, origin: Origin, label: string): FieldType {
  // `@Type(() => String)` says less than `'asc' | 'desc'`, but a class in `@Type` has rules that an interface lacks.
  const namesClass = source.element && ['class', 'union'].includes(resolveType(source.element()).type.kind);
  if (!source.reflected && (source.type || namesClass)) {
    const stated = typeOfProperty(source);
    const lose = (): never =>
      cannotKeep(origin, `Its type changes that of ${label}, whose declared type cannot be kept.`);
    return origin.value ? restatedType(stated, written, lose) : stated;
  }
  const { type } = resolveType(written);
  const saysNothing =
    type.kind === 'unknown' || (type.kind === 'array' && resolveType(type.item).type.kind === 'unknown');
  const isImplied =
    !source.reflected &&
    (source.element || source.rules.some(({ rule }) => rule.definition.type ?? rule.definition.implies));
  return saysNothing && isImplied && !source.cast ? typeOfProperty(source) : written;
}

function withPresence(
  source: MergedProperty,
  declared: FieldType,
  origin: Origin,
  makeDefault?: () => unknown,
): Partial<MergedProperty> {
  const resolved = resolveType(declared);
  const partial =
    origin.optional === 'added' || origin.optional === 'kept' ? source.partial || origin.optional === 'added' : false;
  const wasOptional = Boolean(source.optional || (source.partial && source.type && resolveType(source.type).optional));
  const isRequired = origin.optional === 'removed';
  // As in `PartialOf`, a key that was required still cannot be blank when it is sent.
  const optional = partial
    ? wasOptional || makeDefault !== undefined
    : !isRequired && (origin.optional === 'kept' || Boolean(source.optional));
  const mayStayNull = origin.nullable !== 'removed' && !(isRequired && source.constrained);
  const nullable =
    origin.nullable === 'added' ||
    origin.nullable === 'kept' ||
    (mayStayNull && (resolved.nullable || Boolean(source.nullable)));
  const hasDefault = !partial && makeDefault !== undefined && origin.value !== 'narrower';
  return {
    type: { ...fieldType(resolved.type), optional, nullable },
    optional: undefined,
    nullable: undefined,
    partial,
    hasDefault,
    makeDefault: hasDefault ? makeDefault : undefined,
  };
}

/** What one origin says of the key. Undefined where its class declares nothing. */
export function carriedFrom(
  origin: Origin,
  key: string,
  written: FieldType,
  { target, merged, declared }: Source,
): MergedProperty | undefined {
  const name = origin.name ?? key;
  const label = `${target.name}.${name}`;
  const source = declared ?? emptyProperty(name, target);
  const bare = { ...emptyProperty(key, target), type: written, reflected: true };
  if (origin.isAccessor && (declared === undefined || source.derived || isComputed(target, name))) {
    if (source.rules.length > 0 && !source.ignored)
      cannotKeep(origin, `The rules of the getter ${label} run only for an instance.`);
    return {
      ...bare,
      type: t.optional(t.unknown),
      ignored: true,
      derived: source.derived,
      origin: source.derived ? target : undefined,
    };
  }
  if (source.ignored || (merged.exposedOnly && !declared))
    return { ...bare, type: t.optional(t.unknown), ignored: true };
  if (!declaresFields(merged)) return undefined;

  const { naming, enums } = classOptionsOf(target);
  // A mapped type that renames the key has the last word on it.
  const own = origin.name === undefined ? source : bare;
  const names = {
    origin: target,
    naming: naming ?? source.naming,
    inputName: own.inputName,
    outputName: own.outputName,
    hidden: source.hidden,
    shownTo: source.shownTo,
  };
  if (origin.value === 'unrelated') return { ...bare, ...names };

  checkHooks(target, origin);
  if (origin.value === 'other') {
    if (source.rules.length > 0 || converts(source))
      cannotKeep(origin, `Its type makes ${label} another sort of value, which its rules and casts do not fit.`);
    return { ...bare, ...names };
  }
  if (origin.name !== undefined && looksAround(source))
    cannotKeep(origin, `Its type renames ${label}, whose rules look at other fields by name.`);
  const type = valueType(source, written, origin, label);
  const presence = withPresence(source, type, origin, source.makeDefault ?? defaultMaker(target, name));
  const rules = rulesThatStay(source.rules, origin);
  return {
    ...source,
    ...names,
    ...presence,
    // These speak of the type that the source has.
    denies: undefined,
    doubts: undefined,
    name: key,
    rules,
    originEnums: enums ?? source.originEnums,
    reflected: source.reflected ?? source.type === undefined,
  };
}
