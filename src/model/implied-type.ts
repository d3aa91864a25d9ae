import { DefinitionError } from '../errors/definition-error.js';
import { lineageOf } from './declarations.js';
import { type Class, type FieldType, fieldType, type Kind } from './field-type.js';
import { isHandedOver, sentTypeOf } from './handed-over.js';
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
  return rules.length === 0 ? [] : [...new Set(rules.flatMap(({ path }) => path.slice(0, 1)))];
}

function impliedHere(rules: readonly PathRule[]): FieldType | undefined {
  const types = rules.flatMap(({ path, rule }) => {
    const type = path.length === 0 && (rule.definition.implies?.(...rule.args) ?? rule.definition.type);
    return type && kindOf(type) !== 'unknown' ? [type] : [];
  });
  return types.sort((a, b) => PRECEDENCE.indexOf(kindOf(a)) - PRECEDENCE.indexOf(kindOf(b)))[0];
}

/**
 * `@Type` decides, unless a rule narrows it: `@Type(() => Number) @IsInt()`. class-transformer makes no instance of text,
 * so `@Type(() => ObjectId) @IsMongoId()` is a string.
 */
function narrow(element: FieldType | undefined, implied: FieldType | undefined): FieldType | undefined {
  if (element === undefined || implied === undefined) return element ?? implied;
  const kind = kindOf(implied);
  const isNarrower = (kind === 'int' && element === t.number) || (kind === 'string' && kindOf(element) === 'class');
  return isNarrower || kind === 'enum' || kind === 'literal' ? implied : element;
}

function impliedBy(rules: readonly PathRule[], element?: FieldType, container?: unknown): FieldType | undefined {
  const own = impliedHere(rules);
  const keys = keysInside(rules);
  const isContainer = own === undefined || kindOf(own) === 'array' || kindOf(own) === 'record';
  const holdsItems = [Array, Set, Map].includes(container as never) || (own !== undefined && kindOf(own) === 'array');
  const inside = (key: string): FieldType => impliedBy(rulesInside(rules, key), element) ?? t.unknown;

  if (element === undefined && isContainer && keys.some((key) => key !== '*')) {
    return t.object(Object.fromEntries(keys.map((key) => [key, t.optional(inside(key))])));
  }
  if (!isContainer || !(holdsItems || keys.includes('*'))) return narrow(element, own);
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

function designTypeOf({ declaredBy, name, designType }: MergedProperty): unknown {
  return Reflect.getMetadata('design:type', declaredBy.prototype, name) ?? designType?.();
}

/** class-validator's `each` judges the value itself where that is no list. */
export const isForeignItemRule = ({ path, rule }: PathRule): boolean =>
  path.length === 1 && rule.options.each === true && rule.definition.foreign !== undefined;

export const onValueItself = (rules: readonly PathRule[]): PathRule[] =>
  rules.map((each) => (isForeignItemRule(each) ? { ...each, path: [] } : each));

/** The class that the compiler recorded for the property, where that says it is one value. */
function singleDesignType(designType: unknown): Class | undefined {
  const isVague = [Object, Array, Set, Map, Function, Symbol].includes(designType as never);
  const isOne = typeof designType === 'function' && !isVague && !lineageOf(designType as Class).includes(Array);
  return isOne ? (designType as Class) : undefined;
}

const isNesting = (type: FieldType | undefined): boolean =>
  type !== undefined && ['class', 'union'].includes(kindOf(type));

/** The rules that have a say in the type. */
function tellingRules({ rules, outsideGroups, element }: MergedProperty): readonly PathRule[] {
  // `@Type` is the same for one value and for a list, so an `each` outside the groups must still tell which.
  const tells = (each: PathRule): boolean =>
    !each.rule.definition.foreign?.inactive || (element !== undefined && isForeignItemRule(each));
  const active = outsideGroups ? rules : rules.filter(tells);
  const sure = active.filter(({ rule }) => !rule.definition.foreign?.conditional);
  return impliedHere(sure) ? active.filter((each) => each.path.length > 0 || sure.includes(each)) : active;
}

/** A compiler records `Object` for an interface and for a union, so `each` alone does not tell that there is a list. */
function oneOrList(rules: readonly PathRule[], hint: FieldType | undefined): FieldType {
  const one = impliedBy(onValueItself(rules), hint);
  if (one === undefined || impliedHere(rules)) return one ?? t.unknown;
  const either = t.union(one, t.array(one));
  // Nothing says that it is needed, unless a constraint does.
  return rules.every(({ rule }) => rule.definition.foreign?.failsAbsent === false) ? t.optional(either) : either;
}

function impliedType(property: MergedProperty, element?: FieldType, sample?: unknown): FieldType | undefined {
  const { cast, nested, transformsIn } = property;
  const designType = designTypeOf(property);
  const single = singleDesignType(designType);
  const hint = (element && saysNothing(element) ? undefined : element) ?? (nested && single && toFieldType(single));
  if (nested && hint === undefined) {
    throw new DefinitionError('@ValidateNested() does not know its class. Add @Type(() => Class) or @Field(Class).');
  }
  // Rules run before a cast, so they say nothing of its result.
  if (cast?.in && !isNesting(hint)) return undefined;
  const rules = cast?.in ? [] : tellingRules(property);
  const own = impliedHere(rules);
  // A property that a transform splits is often declared as the text that is sent.
  const isSingle = single && transformsIn.length === 0 && !(own && ['array', 'record'].includes(kindOf(own)));
  if (isSingle) return impliedBy(onValueItself(rules), hint);
  if (hint === undefined && !keysInside(rules).includes('*')) return impliedBy(rules);

  const inside = rules.filter(({ path }) => path.length > 0);
  const isListByEach = (nested === 'each' || inside.length > 0) && inside.every(isForeignItemRule);
  const isTold = Array.isArray(sample) || (own && (kindOf(own) === 'array' || !isNesting(hint)));
  if (isListByEach && !isTold && (designType === Object || (single && own && isNesting(hint))))
    return oneOrList(rules, hint);
  const isListed = nested === 'each' || (designType === Object && Array.isArray(sample));
  return impliedBy(rules, hint, designType === Set || designType === Map || !isListed ? designType : Array);
}

/** A property's type, from the first source that answers. */
export function typeOfProperty(property: MergedProperty, sampleDefault?: unknown): FieldType {
  if (isHandedOver(property)) return sentTypeOf(property);
  const { type, cast } = property;
  const element = property.element?.();
  if (type && !(cast?.type && saysNothing(type)))
    return property.reflected && element?.kind === 'union' ? withSubclasses(type, element) : type;
  const given = cast?.type && toFieldType(cast.type);
  if (given && !(saysNothing(given) && isNesting(element))) return given;
  if (given && kindOf(given) === 'array') return t.array(element as FieldType);

  // A transform may turn what @Type converted into anything.
  const isReplaced = property.transformsIn.length > 0 && element !== undefined && !isNesting(element);
  const implied = impliedType(property, isReplaced ? undefined : element, sampleDefault);
  if (implied) return implied;
  if (element && saysNothing(element) && !isReplaced) return element;
  if (property.constrained || isReplaced) return t.unknown;
  const single = singleDesignType(designTypeOf(property));
  if (single) return toFieldType(single);
  if (property.mayBeUntyped) return t.unknown;
  throw new DefinitionError(
    `Its type is not known. Add @Field(type), or @Ignore() if it is no input. ${HOW_TO_REFLECT}`,
  );
}

/** The type of a property that is only written out. A getter's is the one that it returns. */
export function typeOfOutput(property: MergedProperty): FieldType {
  const { type, returnType, element } = property;
  if (type ?? returnType) return (type ?? returnType) as FieldType;
  const item = element?.();
  // `@Type` names the class of the value, or of its items.
  if (item) return t.union(item, t.array(item));
  const single = singleDesignType(designTypeOf(property));
  if (single) return toFieldType(single);
  throw new DefinitionError(`Its type is not known. Add @Field(type). ${HOW_TO_REFLECT}`);
}
