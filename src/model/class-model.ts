import { DefinitionError, definitionErrorAt, locateErrors } from '../errors/definition-error.js';
import type { Dictionary } from '../wire/objects.js';
import { lineageOf, ownDeclarations } from './declarations.js';
import type { Class, FieldType } from './field-type.js';
import { TYPES_METHOD } from './generated-names.js';
import { typeOfProperty } from './implied-type.js';
import {
  emptyProperty,
  type ForeignReader,
  type MergedClass,
  type MergedProperty,
  mergeLayers,
} from './merge-layers.js';
import { HOW_TO_REFLECT, type ReflectedClass } from './reflected.js';
import { t } from './t.js';

export interface FieldModel extends Readonly<MergedProperty> {
  readonly type: FieldType;
  /** The type comes from `@Field` or the source, and is not merely implied. */
  readonly isTypeStated?: boolean;
  /** The default of one instance. Each instance makes its own. */
  readonly sampleDefault?: unknown;
  /** A getter that class-validator's decorators check. It is no input. */
  readonly computed?: boolean;
  /** Makes the default of an inline object's key. A class's defaults come from its constructor. */
  readonly makeDefault?: () => unknown;
}

export interface ClassModel {
  readonly target: Class;
  readonly fields: readonly FieldModel[];
  /** Properties, getters and methods that are written out but never read in. */
  readonly outputOnly: readonly MergedProperty[];
  /** Properties that are no input. */
  readonly ignored: readonly string[];
  /** Constructor parameters that are fields. */
  readonly parameters: ReflectedClass['parameters'];
  /** The keys that a new instance has before anything is assigned. */
  readonly initialKeys: readonly string[];
  /** A record type for the keys that no field names, from an index signature. */
  readonly rest?: FieldType;
  /** Properties with no declaration and no value, which `unknownKeys: 'keep'` fills from the input. */
  readonly open?: readonly string[];
}

function sampleOf(target: Class, merged: MergedClass): Dictionary {
  try {
    return new target() as Dictionary;
  } catch (error) {
    // A constructor may rely on its parameter properties. The transform has then listed the defaults.
    if (merged.parameters?.some(Boolean))
      return Object.fromEntries([...merged.properties.keys()].map((key) => [key, undefined]));
    throw definitionErrorAt(target.name, `Its constructor must work without arguments, but threw: ${error}`);
  }
}

/** Whether copying keys onto a new instance can make a sound object, which it cannot for a `Decimal` or a `RegExp`. */
function isPlainHolder(target: Class): boolean {
  try {
    return Object.prototype.toString.call(new target()) === '[object Object]';
  } catch {
    return false;
  }
}

function isComputed(target: Class, name: string): boolean {
  const descriptor = lineageOf(target)
    .map((layer) => Object.getOwnPropertyDescriptor(layer.prototype, name))
    .findLast(Boolean);
  return name !== 'constructor' && descriptor !== undefined && descriptor.set === undefined;
}

/** A derived class makes no instance of its source, where its defaults and any undeclared property would show. */
function sourceFields(target: Class, readForeign: ForeignReader, keepsUnknown: boolean): FieldModel[] {
  return lineageOf(target)
    .flatMap(ownDeclarations)
    .flatMap(({ derivation }) => (derivation ? modelOf(derivation.source, readForeign, keepsUnknown).fields : []));
}

const HOW_TO_KEEP = "To take its keys unchecked, set unknownKeys: 'keep' on the route or with @Validate.";

/** It names no place, so that the field which holds the class is put before it. */
export function undescribedError(name: string): DefinitionError {
  return new DefinitionError(
    `The class ${name} declares no field. Say how its objects travel with defineType(${name}, { wire, in, out }), or add @Field(type) to its properties. ${HOW_TO_KEEP} ${HOW_TO_REFLECT}`,
  );
}

const isDataClass = (target: Class): boolean => '~standard' in target || TYPES_METHOD in target;

function checkDeclared(target: Class, merged: MergedClass, bare: string | undefined): void {
  const fixes = isDataClass(target) ? HOW_TO_REFLECT : `${HOW_TO_KEEP} ${HOW_TO_REFLECT}`;
  if (bare !== undefined) {
    const problem = `This property has no declaration. Add @Field(type), or @Ignore() if it is no input. ${fixes}`;
    throw definitionErrorAt(`${target.name}.${bare}`, problem);
  }
  if (!declaresFields(merged)) {
    throw definitionErrorAt(target.name, `The class declares no field. Add @Field(type) to its properties. ${fixes}`);
  }
}

const declaresFields = ({ reflected, properties }: MergedClass): boolean => reflected || properties.size > 0;

/** With `keepsUnknown`, a class that is no data class may have properties that nothing declares. */
export function modelOf(target: Class, readForeign: ForeignReader, keepsUnknown = false): ClassModel {
  const merged = mergeLayers(target, readForeign);
  const mayBeOpen = keepsUnknown && !isDataClass(target);
  // This comes first, as a foreign class's constructor may need arguments.
  if (!declaresFields(merged) && !isDataClass(target) && !(mayBeOpen && isPlainHolder(target)))
    throw undescribedError(target.name);
  const wasOptional = sourceFields(target, readForeign, keepsUnknown).flatMap((field) =>
    field.hasDefault || field.optional ? [field.name] : [],
  );
  const sample = sampleOf(target, merged);
  const initialKeys = Object.keys(sample);
  const bare = merged.exposedOnly ? [] : initialKeys.filter((key) => !merged.properties.has(key));
  if (!mayBeOpen) checkDeclared(target, merged, bare[0]);
  const open = mayBeOpen ? bare.filter((key) => sample[key] === undefined) : undefined;

  const fields: FieldModel[] = [];
  const outputOnly: MergedProperty[] = [];
  for (const property of merged.properties.values()) {
    const { name, ignored, exposed, hidden, rules } = property;
    const computed = !initialKeys.includes(name) && isComputed(target, name);
    if ((ignored || computed) && exposed && !hidden) outputOnly.push(property);
    if (ignored || (computed && rules.length === 0)) continue;
    const sampleDefault = initialKeys.includes(name) ? sample[name] : undefined;
    const type = computed ? t.unknown : locateErrors(`${target.name}.${name}`, () => typeOfProperty(property));
    fields.push({
      ...property,
      optional: property.optional || (Boolean(property.partial) && wasOptional.includes(name)),
      type,
      isTypeStated: property.type !== undefined,
      computed,
      sampleDefault,
      hasDefault: property.hasDefault || sampleDefault !== undefined,
    });
  }
  // Two libraries' decorators are recorded apart; the instance knows the order in which the fields were written.
  if (fields.every(({ name }) => initialKeys.includes(name))) {
    fields.sort((a, b) => initialKeys.indexOf(a.name) - initialKeys.indexOf(b.name));
  }
  fields.sort((a, b) => Number(a.computed) - Number(b.computed));
  const ignored = [...merged.properties.values()].flatMap((property) => (property.ignored ? [property.name] : []));
  return { target, fields, outputOnly, ignored, parameters: merged.parameters, initialKeys, open };
}

export function inlineField(name: string, type: FieldType, declaredBy: Class, _readForeign: ForeignReader): FieldModel {
  return { ...emptyProperty(name, declaredBy), type, description: type.description };
}

/** Whether anything declares fields for the class. */
export function isDescribed(target: Class, readForeign: ForeignReader): boolean {
  return declaresFields(mergeLayers(target, readForeign));
}
