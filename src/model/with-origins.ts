import { DefinitionError } from '../errors/definition-error.js';
import { definedOnly } from '../values/objects.js';
import { cannotKeep, carriedFrom, converts, isSwitched } from './carried-property.js';
import { type Class, type FieldType, fieldType, isFieldType } from './field-type.js';
import { type ForeignReader, type MergedProperty, mergeLayers, overrideRules } from './merge-layers.js';
import type { Origin } from './origin.js';
import { type Resolution, resolveType } from './resolve-type.js';
import type { PathRule } from './rule.js';

/** What two properties that meet in one key cannot say differently. */
const SINGLE_TRAITS = ['inputName', 'outputName', 'cast', 'source', 'separator', 'enums'] as const;

function classOf({ from }: Origin): Class {
  const target = from();
  if (isFieldType(target)) resolveType(target);
  if (typeof target !== 'function')
    throw new DefinitionError(
      'Its type is made from a class that is not loaded yet. Import that class before the route is registered.',
    );
  return target as Class;
}

/** In `A & B`, the rules of both hold. */
function intersect(first: MergedProperty, second: MergedProperty, origin: Origin): MergedProperty {
  const isSame = (a: PathRule, b: PathRule): boolean =>
    a.rule === b.rule ||
    (a.rule.replaces(b.rule) &&
      `${a.path} ${a.rule}` === `${b.path} ${b.rule}` &&
      first.declaredBy === second.declaredBy);
  const rules = [...first.rules, ...second.rules.filter((rule) => !first.rules.some((each) => isSame(each, rule)))];
  const [hider, other = hider] = [first, second].filter(({ hidden }) => hidden);
  const shownTo = hider?.shownTo === other?.shownTo ? hider?.shownTo : undefined;
  const shared = { rules, ignored: first.ignored || second.ignored, hidden: hider?.hidden, shownTo };
  // Both inherit one property.
  if (first.declaredBy === second.declaredBy) return { ...first, ...shared };

  const differs = SINGLE_TRAITS.some((trait) => first[trait] && second[trait] && first[trait] !== second[trait]);
  const switchesOther =
    (isSwitched(first) && second.rules.length > 0) || (isSwitched(second) && first.rules.length > 0);
  if (differs || switchesOther || (converts(first) && converts(second))) {
    cannotKeep(
      origin,
      `${first.origin?.name} and ${second.origin?.name} both declare it, with names, casts or conditions that cannot both hold.`,
    );
  }
  const [weaker, stronger] = converts(first) || isSwitched(first) ? [second, first] : [first, second];
  const [a, b] = [weaker.type, stronger.type].map((type) => resolveType(type as FieldType)) as [Resolution, Resolution];
  const core = weaker.reflected ? b.type : a.type;
  const type = { ...fieldType(core), optional: a.optional && b.optional, nullable: a.nullable && b.nullable };
  const partial = weaker.partial || stronger.partial;
  const makeDefault = partial ? undefined : (stronger.makeDefault ?? weaker.makeDefault);
  return {
    ...weaker,
    ...definedOnly(stronger),
    ...shared,
    type,
    partial,
    makeDefault,
    hasDefault: makeDefault !== undefined,
  };
}

/** A key with all that the properties it was made from say of it. What its own class says comes last. */
export function withOrigins(own: MergedProperty, readForeign: ForeignReader): MergedProperty {
  const { origins = [], name, type } = own;
  if (origins.length === 0 || type === undefined || own.ignored) return own;
  const all = origins.flatMap((origin) => {
    const target = classOf(origin);
    const merged = mergeLayers(target, readForeign);
    const found = merged.properties.get(origin.name ?? name);
    const property = carriedFrom(origin, name, type, {
      target,
      merged,
      declared: found && withOrigins(found, readForeign),
    });
    return property ? [{ property, origin }] : [];
  });
  const [first, ...others] = all;
  if (first === undefined) return own;
  const carried = others.reduce((sum, { property, origin }) => intersect(sum, property, origin), first.property);
  const hasOwnDefault = own.hasDefault || own.partial;
  return {
    ...carried,
    ...definedOnly(own),
    origins: undefined,
    reflected: own.reflected && carried.reflected,
    type: own.reflected ? carried.type : type,
    partial: own.partial || carried.partial,
    hasDefault: hasOwnDefault ? own.hasDefault : carried.hasDefault,
    makeDefault: hasOwnDefault ? undefined : carried.makeDefault,
    rules: overrideRules(carried.rules, own.rules),
    conditions: own.conditions.length > 0 ? own.conditions : carried.conditions,
    transformsIn: [...carried.transformsIn, ...own.transformsIn],
    transformsOut: [...carried.transformsOut, ...own.transformsOut],
  };
}
