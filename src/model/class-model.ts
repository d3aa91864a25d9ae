import { DefinitionError, definitionErrorAt, locateErrors } from '../errors/definition-error.js';
import type { Doubt } from '../errors/warning.js';
import { type Dictionary, extended } from '../values/objects.js';
import { lineageOf, ownDeclarations } from './declarations.js';
import type { Class, FieldType, ResolvedType } from './field-type.js';
import { TYPES_METHOD } from './generated-names.js';
import { typeOfProperty } from './implied-type.js';
import {
  declaresFields,
  emptyProperty,
  type ForeignReader,
  hasGetter,
  isAlwaysHidden,
  isComputed,
  type MergedClass,
  type MergedProperty,
  mergeLayers,
} from './merge-layers.js';
import type { Docs, StoredReading } from './origin.js';
import { nonInputDoubts, unreadDoubts, unresolvedDoubts } from './passed-over.js';
import { HOW_TO_REFLECT, ownReflection, type ReflectedClass } from './reflected.js';
import { resolveType } from './resolve-type.js';
import { t } from './t.js';
import { withOrigins } from './with-origins.js';

export interface FieldModel extends Readonly<MergedProperty> {
  readonly type: FieldType;
  /** The type comes from `@Field` or the source, and is not merely implied. */
  readonly isTypeStated?: boolean;
  /** The default of one instance. Each instance makes its own. */
  readonly sampleDefault?: unknown;
  /** A getter that class-validator's decorators check. It is no input. */
  readonly computed?: boolean;
}

export interface ClassModel {
  readonly target: Class;
  readonly fields: readonly FieldModel[];
  /** Properties, getters and methods that are written out but never read in. */
  readonly outputOnly: readonly MergedProperty[];
  /** The properties that are no fields, with all that was said of them. */
  readonly unread: readonly MergedProperty[];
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
  /** What reading the class had to pass over. */
  readonly doubts: readonly Doubt[];
  /** The class's own doc comment. */
  readonly docs?: Docs;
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

/** A derived class makes no instance of its source, where its defaults and any undeclared property would show. */
function sourceFields(target: Class, readForeign: ForeignReader, keepsUnknown: boolean): FieldModel[] {
  return lineageOf(target)
    .flatMap(ownDeclarations)
    .flatMap(({ derivation }) => (derivation ? modelOf(derivation.source, readForeign, keepsUnknown).fields : []));
}

const HOW_TO_KEEP = "To take its keys unchecked, set unknownKeys: 'keep' on the route or with @Validate.";

/** It names no place, so that the field which holds the class is put before it. */
function undescribedError(target: Class, name = target.name, place?: string): DefinitionError {
  const toReflect = place ? 'To have its types read, let it extend Data.' : HOW_TO_REFLECT;
  const sentences = [
    `The class ${name} declares no field. Say how its objects travel with defineType(${name}, { wire, in, out }).`,
    isPlainHolder(target) && `If it is your own, add @Field(type) to its properties. ${toReflect} ${HOW_TO_KEEP}`,
    place && `(${place})`,
  ];
  return new DefinitionError(sentences.filter(Boolean).join(' '));
}

export const isDataClass = (target: Class): boolean => '~standard' in target || TYPES_METHOD in target;

const lacksFields = (target: Class, merged: MergedClass, keepsUnknown: boolean): boolean =>
  !declaresFields(merged) && !isDataClass(target) && !(keepsUnknown && isPlainHolder(target));

/** For a class, or a mapped type over all of a package's class, that the transform has read. */
export function checkWrittenClass(type: ResolvedType, readForeign: ForeignReader, keepsUnknown: boolean): void {
  if (!('written' in type) || type.written === undefined) return;
  const { target, name, place } = type.written;
  if (lacksFields(target, mergeLayers(target, readForeign), keepsUnknown)) throw undescribedError(target, name, place);
}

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

function asStored(own: MergedProperty, readForeign: ForeignReader, reading: StoredReading): MergedProperty {
  // Earlier releases did not read `@Type` beside a cast, and stored whatever that gave.
  if (reading === 'as written' && own.cast?.in && own.nested && !own.type)
    return { ...own, element: undefined, nested: undefined };
  const property = reading === 'as written' ? own : withOrigins(own, readForeign);
  if (own.ignored || own.type === undefined) return property;
  if (property.ignored) return { ...own, optional: true };
  if (!own.isNewer) return property;
  const { type, nullable } = resolveType(property.type ?? own.type);
  const isFilledIn = nullable || property.nullable || type.kind === 'boolean';
  return isFilledIn ? property : { ...property, optional: true };
}

function completed(own: MergedProperty, readForeign: ForeignReader, reading?: StoredReading): MergedProperty {
  const property = reading ? asStored(own, readForeign, reading) : withOrigins(own, readForeign);
  const { name, isData, demanded, inputName = name, outputName = name } = property;
  if (!isData && !demanded) return property;
  const names = isData ? { inputName, outputName } : undefined;
  return { ...property, ...names, ...(demanded && { hasDefault: false, makeDefault: undefined }) };
}

/** With `keepsUnknown`, a class that is no data class may have properties that nothing declares. */
export function modelOf(
  target: Class,
  readForeign: ForeignReader,
  keepsUnknown = false,
  reading?: StoredReading,
): ClassModel {
  const merged = mergeLayers(target, readForeign);
  const mayBeOpen = keepsUnknown && !isDataClass(target);
  // This comes first, as a foreign class's constructor may need arguments.
  if (lacksFields(target, merged, keepsUnknown)) throw undescribedError(target);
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
  const properties = [...merged.properties.values()].map((property) =>
    locateErrors(`${target.name}.${property.name}`, () => {
      const whole = completed(property, readForeign, reading);
      return readForeign.settle?.(whole) ?? whole;
    }),
  );
  for (const property of properties) {
    const { name, ignored, exposed, derived, rules } = property;
    if (derived && !hasGetter(property.origin ?? property.declaredBy, name))
      throw definitionErrorAt(`${target.name}.${name}`, '@Computed is for a getter. A field is written without it.');
    if (derived && !hasGetter(target, name)) continue;
    const computed = derived || (!initialKeys.includes(name) && isComputed(target, name));
    const isWritten = derived ? !ignored || property.isOffLimits : (ignored || computed) && exposed;
    if (isWritten && !isAlwaysHidden(property)) outputOnly.push(property);
    if (ignored || (computed && rules.length === 0)) continue;
    const sampleDefault = property.makeDefault
      ? property.makeDefault()
      : initialKeys.includes(name)
        ? sample[name]
        : undefined;
    const type = computed
      ? t.unknown
      : locateErrors(`${target.name}.${name}`, () => typeOfProperty(property, sampleDefault));
    fields.push(
      extended(property, {
        optional: property.optional || (Boolean(property.partial) && wasOptional.includes(name)),
        type,
        isTypeStated: property.type !== undefined,
        computed,
        sampleDefault,
        hasDefault: property.hasDefault || sampleDefault !== undefined,
      }),
    );
  }
  // Two libraries' decorators are recorded apart; the instance knows the order in which the fields were written.
  if (fields.every(({ name }) => initialKeys.includes(name))) {
    fields.sort((a, b) => initialKeys.indexOf(a.name) - initialKeys.indexOf(b.name));
  }
  fields.sort((a, b) => Number(a.computed) - Number(b.computed));
  const ignored = properties.flatMap((property) => (property.ignored ? [property.name] : []));
  // An index signature must not let in, unchecked, what `OmitOf` took out.
  if (merged.rest) ignored.push(...merged.omitted.filter((name) => !merged.properties.has(name)));
  const { parameters, rest } = merged;
  const unread = mayBeOpen || merged.exposedOnly ? [] : unreadDoubts(target, merged);
  return {
    target,
    fields,
    outputOnly,
    unread: properties.filter(({ name }) => !fields.some((field) => field.name === name)),
    ignored,
    parameters,
    initialKeys,
    open,
    rest,
    doubts: [...merged.doubts, ...nonInputDoubts(target, merged), ...unresolvedDoubts(merged), ...unread],
    docs: ownReflection(target)?.docs,
  };
}

/** A key of an inline object. One that comes back as `ignored` is no input. */
export function inlineField(
  name: string,
  type: FieldType,
  declaredBy: Class,
  readForeign: ForeignReader,
  reading?: StoredReading,
): FieldModel {
  const own = Object.assign(emptyProperty(name, declaredBy), type.notes, { type });
  if (own.origins === undefined) return completed(own, readForeign) as FieldModel;
  const property = completed({ ...own, reflected: true }, readForeign, reading);
  return { ...property, type: typeOfProperty(property), isTypeStated: true, sampleDefault: property.makeDefault?.() };
}

/** Whether anything declares fields for the class. */
export function isDescribed(target: Class, readForeign: ForeignReader): boolean {
  return declaresFields(mergeLayers(target, readForeign));
}
