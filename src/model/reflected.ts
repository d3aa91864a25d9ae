import { type EnumObject, enumCases } from '../enums/enum-cases.js';
import { DefinitionError } from '../errors/definition-error.js';
import { type Doubt, report } from '../errors/warning.js';
import { extended, mapValues } from '../values/objects.js';
import { remembering } from '../values/remember.js';
import { type Class, type FieldType, fieldType } from './field-type.js';
import { CLASS_REGISTRY, TYPES_METHOD, UNREAD_METHOD } from './generated-names.js';
import type { Docs, KeyNotes, SourceNotes } from './origin.js';
import { resolveType } from './resolve-type.js';
import { lazy, type TypeInput, t, toFieldType } from './t.js';
import { type Template, templateType } from './template-pattern.js';
import { typeDefinitions } from './type-definitions.js';

interface ReflectedField extends KeyNotes, SourceNotes {
  readonly type: TypeInput;
  readonly hasDefault?: boolean;
  /** What its initialiser is. Code from an earlier `build` does not say. */
  readonly initial?: 'constant' | 'computed';
}

export interface ReflectedClass {
  readonly fields: readonly (readonly [name: string, field: ReflectedField])[];
  /** The types of the getters that are written out. */
  readonly getters?: readonly (readonly [name: string, type: TypeInput])[];
  /** Private and protected properties. */
  readonly ignored?: readonly string[];
  /** The constructor's parameters: a property's name, or null. */
  readonly parameters?: readonly (string | null)[];
  /** A record type, from an index signature. */
  readonly rest?: FieldType;
  /** The class's own constructor does nothing but define its properties. */
  readonly plain?: boolean;
  readonly docs?: Docs;
  /** What its merged interfaces pass over. */
  readonly doubts?: readonly Doubt[];
}

const noted = (type: TypeInput, notes: KeyNotes): FieldType => Object.assign(t.union(toFieldType(type)), { notes });

const invalid = (problem: string): FieldType =>
  toFieldType(() => {
    throw new DefinitionError(problem);
  });

/** What generated code calls. Built apps hold those calls, so it only ever grows. */
export const builder: object = {
  ...t,
  never: fieldType({ kind: 'never' }),
  /** The types that one file's classes share. */
  shared: (define: (calls: object) => readonly FieldType[]): readonly FieldType[] => sharedBy(define),
  /** Compiled to ES5, an arrow with statements could not be told from a class. */
  later: (get: () => TypeInput): FieldType => lazy(() => toFieldType(get())),
  /** An interface or an alias. */
  named: (name: string, get: () => TypeInput): FieldType =>
    Object.assign(
      lazy(() => extended(toFieldType(get()), { name }) as FieldType),
      { name },
    ),
  /** A type that passes something over. */
  doubted: (type: TypeInput, doubts: readonly Doubt[]): FieldType =>
    fieldType({
      kind: 'lazy',
      get() {
        for (const { code, message } of doubts) report(code, message);
        return toFieldType(type);
      },
    }),
  pureEnum: (cases: EnumObject): FieldType => fieldType({ kind: 'enum', cases: enumCases(cases, 'name', true) }),
  countedEnum: (cases: EnumObject): FieldType =>
    fieldType({ kind: 'enum', cases: { ...enumCases(cases), mayBePure: true } }),
  described: (type: TypeInput, description: string): FieldType => noted(type, { description }),
  noted,
  templates: (templates: readonly Template[]): FieldType => lazy(() => templateType(templates)),
  restObject: (fields: Record<string, TypeInput>, rest: FieldType): FieldType =>
    fieldType({ kind: 'object', fields: mapValues(fields, toFieldType), rest }),
  formerObject: (fields: Record<string, TypeInput>, former: Record<string, FieldType>): FieldType =>
    fieldType({ kind: 'object', fields: mapValues(fields, toFieldType), former }),
  /** A union's member that some of its keys choose. */
  demanding: (member: TypeInput, keys: readonly string[]): FieldType =>
    lazy(() => {
      const { type } = resolveType(toFieldType(member));
      if (type.kind !== 'object') return toFieldType(member);
      const fields = Object.entries(type.fields).map(([key, field]) => [
        key,
        keys.includes(key) ? noted(field, { ...field.notes, demanded: true }) : field,
      ]);
      return fieldType({ ...type, fields: Object.fromEntries(fields) });
    }),
  /** A class that is no data class. */
  foreign: (get: () => TypeInput, name: string, place: string): FieldType =>
    lazy(() => {
      const type = toFieldType(get());
      return type.kind === 'class' ? { ...type, written: { target: type.target, name, place } } : type;
    }),
  /** A mapped type over all of a class. It is not remembered, as `defineType` may come later. */
  definedOr: (whole: TypeInput, inline: TypeInput, isPackaged: boolean): FieldType =>
    fieldType({
      kind: 'lazy',
      get() {
        const { type } = resolveType(toFieldType(whole));
        if (type.kind !== 'class') return toFieldType(whole);
        const apart = resolveType(toFieldType(inline)).type;
        return fieldType(isPackaged && apart.kind === 'object' ? { ...apart, written: type.written } : apart);
      },
    }),
  restTuple: (items: TypeInput[], rest: TypeInput): FieldType =>
    fieldType({ kind: 'tuple', items: items.map(toFieldType), rest: toFieldType(rest) }),
  /** A generic class with its type arguments filled in. */
  generic(target: Class | FieldType, fields: () => ReflectedClass['fields']): TypeInput {
    if (typeof target !== 'function') return target;
    const filled = Object.defineProperty(class extends target {}, 'name', { value: target.name });
    Object.assign(filled, { [TYPES_METHOD]: () => ({ fields: fields(), plain: true }) });
    return fieldType({ kind: 'lazy', get: () => toFieldType(typeDefinitions.has(target) ? target : filled) });
  },
  registered(id: string, problem: string): TypeInput {
    const registry = (globalThis as { [CLASS_REGISTRY]?: Record<string, TypeInput> })[CLASS_REGISTRY];
    return registry?.[id] ?? invalid(problem);
  },
  invalid,
};

const sharedBy = remembering((define: (calls: object) => readonly FieldType[]): readonly FieldType[] =>
  define(builder),
);

const reflections = new WeakMap<Class, ReflectedClass>();

export function ownReflection(target: Class): ReflectedClass | undefined {
  if (!Object.hasOwn(target, TYPES_METHOD)) return undefined;
  if (!reflections.has(target)) reflections.set(target, Reflect.get(target, TYPES_METHOD).call(target, builder));
  return reflections.get(target);
}

/** The properties that leave no trace in a class whose types the transform did not read. */
export const ownUnread = (target: Class): readonly (readonly [name: string, place: string])[] =>
  Object.hasOwn(target, UNREAD_METHOD) ? Reflect.get(target, UNREAD_METHOD)() : [];

export const HOW_TO_TRANSFORM =
  'turn the transform on: `node --import typed-requests/register`, `typed-requests build`, or the plugin for Vite, esbuild, Rollup, webpack, Bun or Jest.';

export const HOW_TO_REFLECT = `To read types from the source, extend Data or TypedRequest and ${HOW_TO_TRANSFORM}`;
