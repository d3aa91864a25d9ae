import type { EnumBy } from '../enums/enum-cases.js';
import { definitionErrorAt, locateErrors } from '../errors/definition-error.js';
import type { Doubt } from '../errors/warning.js';
import { definedOnly } from '../values/objects.js';
import {
  type Condition,
  type Declarations,
  type Derivation,
  lineageOf,
  ownDeclarations,
  ownersOf,
  type PropertyDeclaration,
  type PropertyTraits,
  type Transform,
} from './declarations.js';
import type { Class, FieldType } from './field-type.js';
import { isHandedOver } from './handed-over.js';
import { findNamed } from './naming.js';
import type { Naming } from './options.js';
import type { KeyNotes, SourceNotes } from './origin.js';
import { checkOneVersion } from './other-copies.js';
import { HOW_TO_REFLECT, ownReflection, type ReflectedClass } from './reflected.js';
import type { AppliedRule, PathRule } from './rule.js';
import { toFieldType } from './t.js';

/** Reads what other libraries' decorators say of one class, without its ancestors. */
export interface ForeignReader {
  (target: Class): Declarations;
  /** Has the last word on a property, when all layers are merged. */
  settle?(property: MergedProperty): MergedProperty;
}

/** One thing that a class has said of a property. The audit reports each that the rule set does not claim. */
export type Statement = { readonly by: Class } & (
  | { readonly rule: AppliedRule }
  | { readonly trait: keyof PropertyTraits }
);

/** A property after all that its class and the ancestors say of it. */
export interface MergedProperty extends PropertyTraits, SourceNotes, Omit<KeyNotes, keyof PropertyTraits> {
  readonly name: string;
  /** The type is the one in the source, so its `?` and `| null` are known. */
  reflected?: boolean;
  /** It is ignored for how it is declared, such as `private`, and not by a decorator. */
  isOffLimits?: boolean;
  hasDefault?: boolean;
  /** A getter's, from the source. */
  returnType?: FieldType;
  /** Makes a default that comes from `origin`. A class's own defaults come from its constructor. */
  makeDefault?: (() => unknown) & { readonly reads?: readonly [target: Class, name: string] };
  /** The class that a mapped type, an intersection or an interface took the property from. */
  origin?: Class;
  /** That class's own option, which spells the name unless the route has one. */
  naming?: Naming;
  /** That class's own option `enums`, which holds unless the route has one. */
  originEnums?: EnumBy;
  partial?: Derivation['partial'];
  /** It has only class-transformer's decorators, which demand nothing of the input. */
  unchecked?: boolean;
  /** Where nothing tells its type, it has any. */
  mayBeUntyped?: boolean;
  /** A client cannot set it. The app can, and it is stored. */
  stripped?: boolean;
  /** The class whose prototype has the property's `design:type`. */
  declaredBy: Class;
  /** In the order of the classes, the oldest first. */
  statements: Statement[];
  rules: PathRule[];
  conditions: Condition[];
  transformsIn: Transform[];
  transformsOut: Transform[];
}

export interface MergedClass {
  readonly properties: Map<string, MergedProperty>;
  /** The transform has seen the class itself, not only an ancestor. */
  reflected: boolean;
  parameters?: ReflectedClass['parameters'];
  rest?: FieldType;
  /** The source's fields that a derived class leaves out. */
  readonly omitted: string[];
  readonly doubts: Doubt[];
  /** Properties without `@Expose` are no input, declared or not. */
  readonly exposedOnly?: boolean;
}

/** `higher` adds to `lower`, and what it replaces keeps its place in the order. */
export function overrideWith<T>(
  lower: readonly T[],
  higher: readonly T[],
  replaces: (added: T, old: T) => boolean,
): T[] {
  if (lower.length === 0 || higher.length === 0) return lower.concat(higher);
  const merged = lower.flatMap((old) => {
    const same = higher.filter((added) => replaces(added, old));
    return same.length > 0 ? same : [old];
  });
  return [...new Set([...merged, ...higher])];
}

export function overrideRules(lower: readonly PathRule[], higher: readonly PathRule[]): PathRule[] {
  return overrideWith(
    lower,
    higher,
    (added, old) => added.rule.replaces(old.rule) && added.path.join('.') === old.path.join('.'),
  );
}

export function emptyProperty(name: string, declaredBy: Class): MergedProperty {
  return { name, declaredBy, statements: [], rules: [], conditions: [], transformsIn: [], transformsOut: [] };
}

/** Whether no request gets the property. */
export const isAlwaysHidden = ({ hidden, shownTo }: PropertyTraits): boolean => Boolean(hidden) && !shownTo;

export const declaresFields = ({ reflected, properties }: MergedClass): boolean => reflected || properties.size > 0;

const inheritedMember = (target: Class, name: string): PropertyDescriptor | undefined =>
  lineageOf(target)
    .map((layer) => Object.getOwnPropertyDescriptor(layer.prototype, name))
    .findLast(Boolean);

export const hasGetter = (target: Class, name: string): boolean => inheritedMember(target, name)?.get !== undefined;

export function isComputed(target: Class, name: string): boolean {
  const descriptor = inheritedMember(target, name);
  return name !== 'constructor' && descriptor !== undefined && descriptor.set === undefined;
}

function propertyOf({ properties }: MergedClass, name: string, declaredBy: Class): MergedProperty {
  const property = properties.get(name) ?? emptyProperty(name, declaredBy);
  properties.set(name, Object.assign(property, { declaredBy }));
  return property;
}

function applyDerivation(
  merged: MergedClass,
  { source, keys, keep, partial }: Derivation,
  readForeign: ForeignReader,
): void {
  const from = mergeLayers(source, readForeign);
  const unknown = keys.find((key) => !from.properties.has(key));
  if (unknown !== undefined)
    throw definitionErrorAt(`${source.name}.${unknown}`, `There is no such field. ${HOW_TO_REFLECT}`);
  if (keep === 'others') merged.rest = from.rest;
  merged.omitted.push(...from.omitted);
  merged.doubts.push(...from.doubts);
  for (const [name, property] of from.properties) {
    if (keys.includes(name) !== (keep === 'listed')) {
      merged.omitted.push(name);
      continue;
    }
    merged.properties.set(
      name,
      partial ? { ...property, partial: property.partial === 'deep' ? 'deep' : partial, hasDefault: false } : property,
    );
  }
}

function applyReflection(merged: MergedClass, layer: Class, reflection: ReflectedClass): void {
  for (const [name, { type, ...details }] of reflection.fields) {
    const traits = {
      type: toFieldType(type),
      reflected: true,
      partial: false,
      optional: undefined,
      nullable: undefined,
      denies: undefined,
      doubts: undefined,
    };
    const property = propertyOf(merged, name, layer);
    // A subclass that declares the property again keeps its rules, and has the last word on its type.
    const origins = property.origins?.map(({ from, name, place }) => ({ from, name, place, value: 'narrower' }));
    Object.assign(property, traits, { origins }, details);
  }
  for (const name of reflection.ignored ?? []) {
    const property = propertyOf(merged, name, layer);
    if (!property.ignored) Object.assign(property, { ignored: true, isOffLimits: true });
    property.statements.push({ by: layer, trait: 'ignored' });
  }
  for (const [name, type] of reflection.getters ?? []) propertyOf(merged, name, layer).returnType = toFieldType(type);
  merged.parameters = reflection.parameters ?? merged.parameters;
  merged.rest = reflection.rest ?? merged.rest;
}

function addRules(property: MergedProperty, by: Class, rules: readonly PathRule[]): void {
  property.statements.push(...rules.map(({ rule }) => ({ by, rule })));
  property.rules = overrideRules(property.rules, rules);
}

function applyProperty(property: MergedProperty, declarations: readonly PropertyDeclaration[]): void {
  if (declarations.some(({ traits }) => traits.type))
    Object.assign(property, { reflected: false, optional: undefined, nullable: undefined });
  for (const { traits, conditions, transformsIn, transformsOut } of declarations) {
    // To class-validator, @IsOptional is a condition too, and a subclass's conditions replace its parent's.
    if (traits.skipsNullish !== undefined) {
      if (property.skipsNullish) Object.assign(property, { optional: undefined, nullable: undefined });
      property.conditions = conditions;
    }
    Object.assign(property, definedOnly(traits), traits.ignored && { isOffLimits: false });
    if (traits.hidden) property.shownTo = traits.shownTo;
    if (isHandedOver(property)) Object.assign(property, { hidden: true, shownTo: undefined });
    property.transformsIn.push(...transformsIn);
    property.transformsOut.push(...transformsOut);
  }
  // Decorators run from the bottom up, so the order written is the reverse.
  const written = declarations
    .flatMap(({ rules }) => rules)
    .sort((a, b) => a.position - b.position)
    .reverse();
  const rules = written.flatMap(({ read }) => read()).map((rule) => ({ path: rule.options.each ? ['*'] : [], rule }));
  addRules(property, property.declaredBy, rules);
}

function applyClassRules(merged: MergedClass, layer: Class, rules: readonly PathRule[]): void {
  if (rules.length === 0) return;
  const byProperty = new Map<MergedProperty, PathRule[]>();
  const inputs = [...merged.properties.values()].filter(({ ignored }) => !ignored);
  for (const { path, rule } of rules) {
    const [name = '', ...inside] = path;
    const property = findNamed(inputs, name);
    if (property === undefined) {
      const problem = `The rule "${rule}" is for an unknown field. Check the name, or declare the field with @Field(type).`;
      throw definitionErrorAt(`${layer.name}.${name}`, merged.reflected ? problem : `${problem} ${HOW_TO_REFLECT}`);
    }
    byProperty.set(property, [...(byProperty.get(property) ?? []), { path: inside, rule }]);
  }
  for (const [property, added] of byProperty) addRules(property, layer, added);
}

export function mergeLayers(target: Class, readForeign: ForeignReader): MergedClass {
  const merged: MergedClass = { properties: new Map(), reflected: false, omitted: [], doubts: [] };
  let exposedOnly = false;
  for (const layer of lineageOf(target)) {
    locateErrors(layer.name, () => checkOneVersion(ownersOf(layer)));
    const all = [locateErrors(layer.name, () => readForeign(layer)), ...ownDeclarations(layer)];
    for (const { derivation } of all) if (derivation) applyDerivation(merged, derivation, readForeign);
    const note = (place: string, { doubts }: { doubts: readonly Doubt[] }): void => {
      for (const { code, message } of doubts) merged.doubts.push({ code, message: `${place}: ${message}` });
    };
    for (const declarations of all) note(layer.name, declarations);

    const reflection = ownReflection(layer);
    merged.reflected = reflection !== undefined;
    if (reflection) applyReflection(merged, layer, reflection);
    note(layer.name, { doubts: reflection?.doubts ?? [] });

    for (const key of new Set(all.flatMap(({ properties }) => [...properties.keys()]))) {
      const name = typeof key === 'string' ? key : reflection?.parameters?.[key];
      if (!name)
        throw definitionErrorAt(
          layer.name,
          `A decorated constructor parameter must be a public property. ${HOW_TO_REFLECT}`,
        );
      const declarations = all.flatMap(({ properties }) => properties.get(key) ?? []);
      for (const declaration of declarations) note(`${layer.name}.${name}`, declaration);
      const property = propertyOf(merged, name, layer);
      // The readers of other libraries answer for their own records.
      for (const { properties } of all.slice(1))
        for (const trait of Object.keys(properties.get(key)?.traits ?? {}) as (keyof PropertyTraits)[])
          property.statements.push({ by: layer, trait });
      locateErrors(`${layer.name}.${name}`, () => applyProperty(property, declarations));
    }
    for (const rank of ['rules', 'validate'] as const) {
      applyClassRules(
        merged,
        layer,
        all.flatMap(({ rules }) => rules[rank].flatMap((read) => read(layer.name))),
      );
    }
    exposedOnly = all.some((declarations) => declarations.exposedOnly);
  }
  if (exposedOnly) {
    for (const property of merged.properties.values()) {
      if (!property.exposed && !property.derived)
        Object.assign(property, { ignored: true, hidden: true, shownTo: undefined });
    }
  }
  return Object.assign(merged, { exposedOnly });
}
