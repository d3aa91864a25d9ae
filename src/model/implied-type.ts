import { DefinitionError } from '../errors/definition-error.js';
import { type Class, type FieldType, fieldType, isList, type Kind } from './field-type.js';
import type { MergedProperty } from './merge-layers.js';
import { HOW_TO_REFLECT } from './reflected.js';
import { resolveType } from './resolve-type.js';
import type { PathRule } from './rule.js';
import { t, toFieldType } from './t.js';

/** Where rules imply several types, the first of these wins: `string|numeric` is text, `numeric|integer` an Int. */
const PRECEDENCE: readonly Kind[] = [
  'enum',
  'literal',
  'string',
  'int',
  'number',
  'date',
  'boolean',
  'file',
  'array',
  'record',
];

const kindOf = (type: FieldType): Kind => resolveType(type).type.kind;

export function rulesInside(rules: readonly PathRule[], key: string): PathRule[] {
  return rules.filter(({ path }) => path[0] === key).map(({ path, rule }) => ({ path: path.slice(1), rule }));
}

export function keysInside(rules: readonly PathRule[]): string[] {
  return [...new Set(rules.flatMap(({ path }) => path.slice(0, 1)))];
}

function impliedHere(rules: readonly PathRule[]): FieldType | undefined {
  const types = rules.flatMap(({ path, rule }) => {
    const type = path.length === 0 && (rule.definition.implies?.(...rule.args) ?? rule.definition.type);
    return type && kindOf(type) !== 'unknown' ? [type] : [];
  });
  return types.sort((a, b) => PRECEDENCE.indexOf(kindOf(a)) - PRECEDENCE.indexOf(kindOf(b)))[0];
}

/** `@Type` decides, unless a rule narrows it: `@Type(() => Number) @IsInt()`. */
function narrow(element: FieldType | undefined, implied: FieldType | undefined): FieldType | undefined {
  if (element === undefined || implied === undefined) return element ?? implied;
  return ['enum', 'literal'].includes(kindOf(implied)) || (kindOf(implied) === 'int' && element === t.number)
    ? implied
    : element;
}

function impliedBy(rules: readonly PathRule[], element?: FieldType, container?: unknown): FieldType | undefined {
  const own = impliedHere(rules);
  const keys = keysInside(rules);
  const isContainer = own === undefined || kindOf(own) === 'array' || kindOf(own) === 'record';
  const isCollection = [Array, Set, Map].includes(container as never) || (own !== undefined && kindOf(own) === 'array');
  const inside = (key: string): FieldType => impliedBy(rulesInside(rules, key), element) ?? t.unknown;

  if (element === undefined && isContainer && keys.some((key) => key !== '*')) {
    return t.object(Object.fromEntries(keys.map((key) => [key, t.optional(inside(key))])));
  }
  if (!isContainer || !(isCollection || keys.includes('*'))) return narrow(element, own);
  if (container === Set) return t.set(inside('*'));
  if (container === Map) return t.map(inside('*'));
  return own !== undefined && kindOf(own) === 'record' ? t.record(inside('*')) : t.array(inside('*'));
}

/** The source says `Photo`, and `@Type` lists the subclasses that can stand there. */
function withSubclasses(declared: FieldType, subclasses: FieldType): FieldType {
  const { type, optional, nullable } = resolveType(declared);
  const inner = 'item' in type ? fieldType({ ...type, item: withSubclasses(type.item, subclasses) }) : subclasses;
  return { ...inner, optional, nullable };
}

function saysNothing(declared: FieldType): boolean {
  const { type } = resolveType(declared);
  return type.kind === 'unknown' || (type.kind === 'array' && kindOf(type.item) === 'unknown');
}

function designTypeOf({ declaredBy, name }: MergedProperty): unknown {
  return Reflect.getMetadata('design:type', declaredBy.prototype, name);
}

/** A property's type, from the first source that answers. */
export function typeOfProperty(property: MergedProperty): FieldType {
  const { type, cast, nested, rules } = property;
  const element = property.element?.();
  if (type && !(cast?.type && saysNothing(type)))
    return property.reflected && element?.kind === 'union' ? withSubclasses(type, element) : type;
  if (cast?.type) return toFieldType(cast.type);

  const designType = designTypeOf(property);
  const designed =
    typeof designType === 'function' && ![Object, Array, Set, Map, Function, Symbol].includes(designType as never);
  // A transform may turn what @Type converted into anything. Rules run before a cast, so they say nothing of its result.
  const isReplaced =
    property.transformsIn.length > 0 && element !== undefined && !['class', 'union'].includes(kindOf(element));
  const hint = isReplaced
    ? undefined
    : (element ?? (nested && designed ? toFieldType(designType as Class) : undefined));
  if (nested && hint === undefined) {
    throw new DefinitionError('@ValidateNested() does not know its class. Add @Type(() => Class) or @Field(Class).');
  }
  const container = hint && (designType === Set || designType === Map || nested !== 'each' ? designType : Array);
  const hasItemRules = keysInside(rules).includes('*');
  const implied = cast?.in ? undefined : impliedBy(rules, hint, container ?? (hasItemRules ? designType : undefined));

  if (implied) return implied;
  if (property.constrained || isReplaced) return t.unknown;
  if (designed) return toFieldType(designType as Class);
  throw new DefinitionError(
    `Its type is not known. Add @Field(type), or @Ignore() if it is no input. ${HOW_TO_REFLECT}`,
  );
}

/** Moves the rules that are meant for each item of a list there. */
export function placeItemRules(rules: readonly PathRule[], kind: Kind): readonly PathRule[] {
  if (!isList(kind)) return rules;
  return rules.map((each) =>
    each.path.length === 0 && each.rule.definition.itemwise ? { ...each, path: ['*'] } : each,
  );
}
