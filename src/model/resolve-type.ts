import { DefinitionError } from '../errors/definition-error.js';
import type { Literal } from '../kinds/named-values.js';
import { type FieldType, fieldType, isMoment, type ResolvedType } from './field-type.js';
import { typeDefinitions } from './type-definitions.js';

export interface Resolution {
  readonly type: ResolvedType;
  readonly optional: boolean;
  readonly nullable: boolean;
}

// A recursive type is found by meeting the same object again, so each type must resolve to one object.
let resolutions = new WeakMap<FieldType, Resolution>();

/** For when a class gets a definition, which changes what the types that name it resolve to. */
export function forgetResolutions(): void {
  resolutions = new WeakMap();
}

function asDefined(type: ResolvedType): ResolvedType {
  const definition = type.kind === 'class' && typeDefinitions.get(type.target);
  return definition ? { kind: 'instance', target: type.target, definition } : type;
}

const isNamedValue = ({ kind }: ResolvedType): boolean => kind === 'enum' || kind === 'literal';

/** Follows thunks, flattens unions and lifts `null` out of them, and gives a defined class its definition. */
export function resolveType(declared: FieldType): Resolution {
  const known = resolutions.get(declared);
  if (known) return known;

  let optional = false;
  let nullable = false;
  const members: ResolvedType[] = [];
  const literals: Literal[] = [];
  const seen = new Set<FieldType>();
  const collect = (type: FieldType): void => {
    if (seen.has(type)) return;
    seen.add(type);
    optional ||= type.optional === true;
    nullable ||= type.nullable === true;
    if (type.kind === 'lazy') collect(type.get());
    else if (type.kind === 'union') type.members.forEach(collect);
    else if (type.kind === 'literal') {
      nullable ||= type.values.includes(null);
      literals.push(...type.values.filter((value) => value !== null));
    } else members.push(asDefined(type));
  };
  collect(declared);

  if (literals.length > 0 || (members.length === 0 && nullable)) members.push({ kind: 'literal', values: literals });
  if (members.length === 0) throw new DefinitionError('A union or literal type needs at least one member.');
  // Named values go first: `string | Status` would otherwise never give a case.
  members.sort((a, b) => Number(isNamedValue(b)) - Number(isNamedValue(a)));
  const bare = (member: ResolvedType): FieldType =>
    Object.assign(fieldType(member), { optional: false, nullable: false });
  const type: ResolvedType =
    members.length > 1 ? { kind: 'union', members: members.map(bare) } : (members[0] as ResolvedType);

  const resolution = { type, optional, nullable };
  resolutions.set(declared, resolution);
  return resolution;
}

/** What the source calls a type, seen through what only makes it optional or nullable. */
export function nameOf(declared: FieldType, seen: readonly FieldType[] = []): string | undefined {
  if (declared.name !== undefined || seen.includes(declared)) return declared.name;
  const [inner, other] =
    declared.kind === 'lazy' ? [declared.get()] : declared.kind === 'union' ? declared.members : [];
  return inner && !other ? nameOf(inner, [...seen, declared]) : undefined;
}

/** A date, a day, or a type from `defineType` that is sent as one. */
export const travelsAsMoment = (type: ResolvedType): boolean =>
  type.kind === 'instance' && type.definition
    ? travelsAsMoment(resolveType(type.definition.wire).type)
    : isMoment(type.kind);

/** The types that a client may send for a type: those of a union's members, and of a defined type's wire. */
export function sentTypesOf(type: ResolvedType): ResolvedType[] {
  const inner =
    type.kind === 'union' ? type.members : type.kind === 'instance' && type.definition && [type.definition.wire];
  return inner ? inner.flatMap((each) => sentTypesOf(resolveType(each).type)) : [type];
}
